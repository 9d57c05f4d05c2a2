// HS on finite words. The intervals are the stretches [i, j] of the word, and the word satisfies a formula if its
// whole interval does. A log stands for each of its cases, and a Kripke structure for each of its initial tracks.
import {
  chosenTrack,
  definedOnSteps,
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
import { breachedWord, casesOf, isBreach, isExplainable, isKripke, isPath, isWord } from '@tensekit/models';

type Sequence = ReturnType<typeof sequenceOfWord>;

/** A Kripke structure has infinitely many tracks. So many of the shortest are tried. */
const MAX_TRACKS = 200;

function holdsOn(question: Question, sequence: Sequence, run: Run): boolean | undefined {
  const unfolding = unfold(question);
  return unfolding && new LineJudgement(question, unfolding, sequence, run).holdsUpTo(sequence.length - 1);
}

/** The case or the track that the evidence is about; without any, the input, if it is one word or track. */
function sequenceOf(
  { model, options }: Question<Model>,
  evidence: Evidence | undefined,
  run: Run,
): Sequence | undefined {
  if (isKripke(model)) {
    const path = isPath(evidence) ? evidence : chosenTrack(model, options, false, run);
    return path && sequenceOfPath(model, path);
  }
  if (!isWord(model)) return undefined;
  if (isBreach(evidence)) return sequenceOfWord(breachedWord(model, evidence), evidence.event);
  return model.cases || !isExplainable(model, undefined) ? undefined : sequenceOfWord(model);
}

function* evaluate(question: Question<Model>, run: Run): Work<boolean | undefined> {
  if (isWord(question.model)) {
    for (const word of casesOf(question.model)) {
      const holds = holdsOn(question, sequenceOfWord(word), run);
      if (!holds) return holds;
    }
    return true;
  }
  const { system, track } = yield* systemOf(question, false, run);
  if (track) return system.has(track) ? holdsOn(question, sequenceOfPath(system.model, track), run) : undefined;
  const stems = system.initial().map((state) => [state]);
  return system.everyPath(stems, false, MAX_TRACKS, (path) =>
    holdsOn(question, sequenceOfPath(system.model, path), run),
  );
}

function confirm(question: Question<Model>, evidence: Evidence, run: Run): boolean | undefined {
  if (isKripke(question.model)) {
    const counts = isPath(evidence) && evidence.loop === undefined && judgesPath(question, false, evidence, run);
    if (!counts) return counts;
  }
  const sequence = sequenceOf(question, evidence, run);
  const holds = sequence && holdsOn(question, sequence, run);
  return holds === undefined ? undefined : !holds;
}

function explain(question: Question<Model>, evidence: Evidence | undefined, run: Run): Account | undefined {
  const [unfolding, sequence] = [unfold(question), sequenceOf(question, evidence, run)];
  return unfolding && sequence && new LineJudgement(question, unfolding, sequence, run).account(sequence.length - 1);
}

const semantics: IntervalSemantics = {
  id: 'finite',
  title: 'A finite word or track is one whole interval, with nothing before or after it',
  logics: ['hs'],
  finite: true,
  evaluate,
  confirm,
  explain,
  before: (pasts) => pasts.own(),
  after: (futures) => futures.own(),
};

export const finiteIntervals = (): Plugin =>
  definePlugin({ name: '@tensekit/semantics-finite-intervals', semantics: [definedOnSteps(semantics)] });
