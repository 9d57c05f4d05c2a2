// What the semantics plugins have in common: which intervals are judged, and how a counterexample is confirmed.
import {
  flagOption,
  type Account,
  type Evidence,
  type Model,
  type Question,
  type Run,
  type Semantics,
  type Work,
} from '@tensekit/kernel';
import { comparedValues, isKripke, isPath, isWord, startsInitially, truthAlong, valuesAlong } from '@tensekit/models';
import type { Kripke, Path, Word } from '@tensekit/models';
import { fold, type Formula } from '@tensekit/syntax';
import { IntervalJudge } from './judge';
import { Line, type Sequence, type Span } from './line';
import { Unfolding } from './moves';
import { asKripke, chosenTrack, counts, FairSystem } from './system';

/** The two ways in which a procedure can find what lies on one side of a point. */
export interface Sides<T> {
  /** Over every track of the model that could lie there. */
  any(): T;
  /** Over the one path that the point is on. */
  own(): T;
}

/** A semantics of HS. Besides defining truth, it tells the automata procedure what an interval can see. */
export interface IntervalSemantics extends Semantics {
  /** Whether the intervals judged are whole finite words or tracks, and nothing lies beyond their end. */
  readonly finite?: boolean;
  before<T>(pasts: Sides<T>): T;
  after<T>(futures: Sides<T>): T;
}

export const isIntervalSemantics = (semantics: Semantics | undefined): semantics is IntervalSemantics =>
  semantics !== undefined && 'before' in semantics && 'after' in semantics;

/** The judge recurses, a few calls for each move. */
const MAX_DEPTH = 600;
const MAX_COLUMNS = 24;
/** A timeline judges every subformula, which is too slow beyond this many states or points. */
const MAX_TIMELINE_INPUT = 500;

/** The question's formula in moves; nothing if it is too deep to judge. */
export function unfold({ formula, options }: Pick<Question, 'formula' | 'options'>): Unfolding | undefined {
  const moves = fold<number>(
    formula,
    (node, depths) => depths.reduce((a, b) => Math.max(a, b), 0) + (node.args.length ? (node.count ?? 1) : 0),
  );
  if (moves > MAX_DEPTH) return undefined;
  const unfolding = new Unfolding(formula, flagOption(options, 'strict'));
  return unfolding.of(formula).depth > 2 * MAX_DEPTH ? undefined : unfolding;
}

/** The last index of the shortest interval that is judged. */
export const firstEnd = ({ options }: Question): number => (flagOption(options, 'strict') ? 1 : 0);

/** The ends of the intervals [0, end] that a timeline shows. */
export function columnEnds(question: Question, end: number, inputSize: number): number[] {
  const first = Math.max(firstEnd(question), end - MAX_COLUMNS + 1);
  return inputSize > MAX_TIMELINE_INPUT ? [] : Array.from({ length: end - first + 1 }, (_, i) => first + i);
}

/** The question's Kripke structure, with the track that it asks about, if any. */
export function* systemOf(
  { model, options }: Question<Model>,
  anywhere: boolean,
  run: Run,
): Work<{ system: FairSystem; track?: Path }> {
  if (!isKripke(model) && !isWord(model)) throw new Error(`HS is not defined on a ${model.kind}`);
  const track = chosenTrack(model, options, anywhere, run);
  return { system: yield* FairSystem.of(asKripke(model), run), track };
}

const beginsWith = ({ states, loop }: Path, track: Path): boolean =>
  (loop !== undefined || states.length === track.states.length) &&
  track.states.every((state, i) => state === states[i]);

/** Whether evidence is a fair path of the system that is initial or, if a track was asked about, begins with it. */
export function isJudgedPath(system: FairSystem, track: Path | undefined, evidence: Evidence): evidence is Path {
  if (!isPath(evidence) || !system.has(evidence)) return false;
  return track ? beginsWith(evidence, track) : system.graph.initial.includes(evidence.states[0]);
}

/** The same, but step by step. It cannot tell if a track has no fair lasso to show, in a model too large to list. */
export function judgesPath(
  { model, options }: Question<Model>,
  anywhere: boolean,
  evidence: Evidence,
  run: Run,
): boolean | undefined {
  if (!isKripke(model) && !isWord(model)) throw new Error(`HS is not defined on a ${model.kind}`);
  const track = chosenTrack(model, options, anywhere, run);
  if (!isPath(evidence)) return false;
  const kripke = asKripke(model);
  return (
    (track ? beginsWith(evidence, track) : startsInitially(kripke, evidence, run)) && counts(kripke, evidence, run)
  );
}

export function sequenceOfPath(model: Kripke, path: Path): Sequence {
  const name = (index: number): string | undefined => {
    const view = model.describeState(path.states[index]);
    return typeof view === 'string' ? view : undefined;
  };
  return {
    length: path.states.length,
    loop: path.loop,
    focus: path.end,
    name,
    truth: (atom) => truthAlong(model, path, atom),
    values: (atom, index) => valuesAlong(model, path, atom, index),
  };
}

export function sequenceOfWord(word: Word, focus?: number): Sequence {
  const row = (event: number): number => word.row(event);
  return {
    length: word.length,
    loop: word.loop?.start,
    focus,
    row,
    name: (event) => `row ${row(event)}`,
    truth: (atom) => word.truth(atom),
    values: (atom, event) => comparedValues(word, atom, event),
  };
}

/** A formula on one finite or looping sequence. */
export class LineJudgement {
  private readonly line: Line;
  private readonly judge: IntervalJudge<Span>;
  private readonly formula: Formula;

  constructor(
    private readonly question: Question,
    private readonly unfolding: Unfolding,
    private readonly sequence: Sequence,
    run: Run,
  ) {
    this.line = new Line(sequence, run);
    this.judge = new IntervalJudge(this.line, unfolding, run);
    this.formula = question.formula;
  }

  /** Whether the formula holds on [0, end], or that interval is too short to be judged. */
  holdsUpTo(end: number): boolean {
    return end < firstEnd(this.question) || this.judge.holds(this.formula, [0, end]);
  }

  /** The least `end` for which the formula fails on [0, end]. */
  firstFailure(): number | undefined {
    const intervals = this.line.startingAt(0, firstEnd(this.question), this.unfolding.of(this.formula));
    for (const [, end] of intervals) if (!this.holdsUpTo(end)) return end;
    return undefined;
  }

  /** On an example, a box that holds shows an interval that puts it to the test. */
  account(end: number, isExample = false): Account<Span> {
    this.judge.showsInstances = isExample;
    const columns = columnEnds(this.question, end, this.sequence.length).map((last): Span => [0, last]);
    return { judge: this.judge, start: [0, end], columns };
  }
}
