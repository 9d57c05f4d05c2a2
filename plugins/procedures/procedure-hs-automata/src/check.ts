import { joinWalks, liveDfaStates, type Walk } from '@tensekit/automata';
import { asKripke, badTrack, chosenTrack } from '@tensekit/intervals';
import { settle, type Delegate, type Outcome, type Question, type Run, type Work } from '@tensekit/kernel';
import {
  convertedSupport,
  isWord,
  statesWhere,
  type Breach,
  type Kripke,
  type Path,
  type Word,
} from '@tensekit/models';
import { unlessStopped } from '@tensekit/path-search';
import {
  arenaOfModel,
  arenaOfWord,
  boardOf,
  pathInModel,
  tracerOf,
  walkThrough,
  type ModelArena,
  type Reader,
} from '@tensekit/refinement';
import { compile, judgedFormula, semanticsOf } from './compile';
import { rejectedAlong, shortestRejected } from './search';
import { hasMoreToShow, NO_EXAMPLE, show, type Shown } from './showing';

const MAX_LISTED_CASES = 100;

/** The counterexample as the semantics wants it: a track or, where intervals see their own future, a whole path. */
function counterexample(subject: ModelArena, track: Walk, isLasso: boolean): Path {
  const { arena, graph } = subject;
  const last = track.states.slice(-1);
  if (isLasso) {
    const lasso = joinWalks(track, arena.pathFrom(last) as Walk);
    return { ...pathInModel(subject, lasso, track.states.length), end: track.states.length - 1 };
  }
  const { fairness, ends } = arena.stage;
  const mayBeUnfair = fairness.justice.length + fairness.compassion.length > 0 || arena.stage.graph.size < graph.size;
  const onward = mayBeUnfair && !ends ? arena.pathFrom(last) : undefined;
  return { ...pathInModel(subject, track), ...(onward && { onward: pathInModel(subject, onward) }) };
}

/** The outcome with an example, or with a counterexample that has its sub-witnesses. */
function* shownOutcome(
  question: Question<Kripke>,
  holds: boolean,
  isLasso: boolean,
  run: Run,
): Work<Outcome | undefined> {
  const subject = yield* arenaOfModel(question.model, false, question.options, run);
  const { model, graph, arena } = subject;
  const shown = yield* show(question, semanticsOf(question), holds, {
    board: boardOf(arena),
    tracer: tracerOf(arena),
    colouringOf: (atom) => arena.rootColouring(statesWhere(model, graph, atom, run)),
    shortestRejected: (reader) => settle(shortestRejected(arena, reader)?.states.slice()),
  });
  const pathOf = (track: Shown<number>): Path => ({
    ...counterexample(subject, walkThrough(arena, track.points), isLasso),
    ...convertedSupport(track, pathOf),
  });
  if (!holds) return shown && { verdict: 'fails', evidence: pathOf(shown) };
  return shown ? { verdict: 'holds', instance: pathOf(shown) } : { verdict: 'holds', notes: [NO_EXAMPLE] };
}

function* checkStructure(question: Question<Kripke | Word>, run: Run, checker: Delegate): Work<Outcome> {
  const { options } = question;
  const semantics = semanticsOf(question);
  const seesAnyPast = semantics.before({ any: () => true, own: () => false });
  const seesOwnFuture = semantics.after({ any: () => false, own: () => true });
  const track = chosenTrack(question.model, options, seesAnyPast, run)?.states;
  const subject = yield* arenaOfModel(asKripke(question.model), semantics.finite === true, options, run);
  const { model, graph, arena } = subject;
  const allStates = (): Int32Array => new Int32Array(arena.stage.graph.size).map((_, state) => state);
  if (track && !allStates().some((state) => arena.rootOf(state) === track.at(-1)))
    throw badTrack('--track extends to no fair path');
  if (!track && !arena.stage.graph.initial.length) return { verdict: 'holds' };

  const reader = yield* compile(
    { ...question, formula: judgedFormula(question) },
    arena,
    (atom) => arena.rootColouring(statesWhere(model, graph, atom, run)),
    checker,
  );
  const rejected = track
    ? rejectedAlong(arena, reader, seesAnyPast ? allStates() : arena.stage.graph.initial, track)
    : shortestRejected(arena, reader);
  if (!track && !semantics.finite && !isWord(question.model) && hasMoreToShow(question, semantics, !rejected)) {
    const outcome = yield* unlessStopped(
      shownOutcome({ ...question, model }, !rejected, seesOwnFuture, run),
      undefined,
    );
    if (outcome) return outcome;
  }
  if (!rejected) return { verdict: 'holds' };
  const evidence = counterexample(subject, rejected, seesOwnFuture && !semantics.finite);
  const notes = isWord(question.model) ? [`it fails on the interval [0,${rejected.edges.length}]`] : undefined;
  return { verdict: 'fails', evidence, ...(notes && { notes }) };
}

/** For a stretch of events that the automaton rejects, the first offset at which nothing could save it any more. */
function rejection({ dfa }: Reader, live: Uint8Array, colours: Int32Array): number | undefined {
  let state = 0;
  for (let event = 0; event < colours.length; event++) {
    state = dfa.next[state * dfa.letters + colours[event]];
    if (!live[state]) return event;
  }
  return dfa.accepting[state] ? undefined : colours.length - 1;
}

function* checkFiniteWord(question: Question<Word>, run: Run, checker: Delegate): Work<Outcome> {
  const { model: word, options } = question;
  chosenTrack(word, options, false, run);
  const arena = arenaOfWord(word, options, run);
  const reader = yield* compile(question, arena, (atom) => arena.rootColouring(word.truth(atom, run)), checker);
  const [colours, live] = [arena.coloursOf(reader.colouring), liveDfaStates(reader.dfa)];
  const bounds = word.cases?.offsets ?? [0, word.length];
  const ids: string[] = [];
  let failing = 0;
  let evidence: Breach | undefined;
  for (let caseIndex = 0; caseIndex + 1 < bounds.length; caseIndex++) {
    run.tick();
    const event = rejection(reader, live, colours.subarray(bounds[caseIndex], bounds[caseIndex + 1]));
    if (event === undefined) continue;
    evidence ??= { kind: 'breach', event, ...(word.cases && { caseIndex }) };
    if (++failing <= MAX_LISTED_CASES && word.cases) ids.push(word.cases.id(caseIndex));
  }
  const cases = word.cases && { total: word.cases.count, failing, ids };
  return { verdict: evidence ? 'fails' : 'holds', ...(evidence && { evidence }), ...(cases && { cases }) };
}

export function check(question: Question<Kripke | Word>, run: Run, checker: Delegate): Work<Outcome> {
  const { model } = question;
  return isWord(model) && !model.loop
    ? checkFiniteWord({ ...question, formula: judgedFormula(question), model }, run, checker)
    : checkStructure(question, run, checker);
}
