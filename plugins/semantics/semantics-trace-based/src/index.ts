// The trace-based semantics of Bozzelli, Molinari, Montanari, Peron and Sala, "Interval vs. Point Temporal Logic Model
// Checking". The intervals are the stretches [i, j] of one infinite path, and a model satisfies a formula if each
// [0, j] of each fair initial path does. On a lasso that is decided exactly, as truth repeats with the loop.
import {
  chosenTrack,
  definedOnSteps,
  firstEnd,
  judgesPath,
  LineJudgement,
  sequenceOfPath,
  sequenceOfWord,
  systemOf,
  unfold,
  type IntervalSemantics,
} from '@tensekit/intervals';
import {
  definePlugin,
  type Account,
  type Evidence,
  type Model,
  type Plugin,
  type Question,
  type Run,
  type Work,
} from '@tensekit/kernel';
import { isKripke, isPath, isWord, type Kripke, type Path, type Word } from '@tensekit/models';

/** A model that branches has infinitely many paths. The lassos within this many tracks are tried. */
const MAX_TRACKS = 200;

function judgementOn(question: Question<Model>, path: Path | undefined, run: Run): LineJudgement | undefined {
  const { model } = question;
  const unfolding = unfold(question);
  const sequence = isWord(model)
    ? sequenceOfWord(model, path?.end)
    : isKripke(model) && path && sequenceOfPath(model, path);
  return unfolding && sequence ? new LineJudgement(question, unfolding, sequence, run) : undefined;
}

function* evaluate(question: Question<Model>, run: Run): Work<boolean | undefined> {
  const { system, track } = yield* systemOf(question, false, run);
  const holdsOn = (path?: Path): boolean | undefined => {
    const judgement = judgementOn(question, path, run);
    return track ? judgement?.holdsUpTo(track.states.length - 1) : judgement && judgement.firstFailure() === undefined;
  };
  if (isWord(question.model)) return holdsOn();
  if (track && !system.has(track)) return undefined;
  const stems = track ? [track.states] : system.initial().map((state) => [state]);
  return system.everyPath(stems, true, MAX_TRACKS, holdsOn);
}

function confirm(question: Question<Model>, evidence: Evidence, run: Run): boolean | undefined {
  if (!isPath(evidence) || evidence.loop === undefined || !judgesPath(question, false, evidence, run)) return false;
  const track = chosenTrack(question.model as Kripke | Word, question.options, false, run);
  const { end } = evidence;
  if (end === undefined || (track && end !== track.states.length - 1)) return false;
  const judgement = judgementOn(question, evidence, run);
  return judgement && !judgement.holdsUpTo(end);
}

function explain(question: Question<Model>, evidence: Evidence | undefined, run: Run): Account | undefined {
  const path = isPath(evidence) ? evidence : undefined;
  if (path && !judgesPath(question, false, path, run)) return undefined;
  const judgement = judgementOn(question, path, run);
  const end = path?.end ?? judgement?.firstFailure() ?? firstEnd(question);
  return judgement?.account(end, path !== undefined && judgement.holdsUpTo(end));
}

const semantics: IntervalSemantics = {
  id: 'trace-based',
  title: 'Intervals are stretches of one infinite path: one past and one future',
  logics: ['hs'],
  evaluate,
  confirm,
  explain,
  before: (pasts) => pasts.own(),
  after: (futures) => futures.own(),
};

export const traceBased = (): Plugin =>
  definePlugin({ name: '@tensekit/semantics-trace-based', semantics: [definedOnSteps(semantics)] });
