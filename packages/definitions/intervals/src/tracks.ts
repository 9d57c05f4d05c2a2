// Intervals as the tracks of a Kripke structure, with a future that branches.
//
// A track has infinitely many extensions, but a formula tells only finitely many kinds apart. The `signature` of an
// interval records what the formula can still learn from it: two intervals that end in the same state and have the
// same signature agree on the formula, and go on agreeing when both get the same further states. So a search of the
// extensions may drop each whose kind it has met, and it ends. This is the idea of Molinari's descriptors.
import type { Place, Run } from '@tensekit/kernel';
import { valuesAt } from '@tensekit/models';
import { isConnective, memoise, subformulas, type Formula } from '@tensekit/syntax';
import { ENTRY_COST, LOOK_UP_COST, type Holds, type IntervalStructure } from './judge';
import { moveOf, type Move } from './moves';
import type { FairSystem } from './system';

const MAX_LABEL = 80;

/** A node of the tree of all tracks met so far. Equal tracks are one object. */
export interface Track {
  readonly id: number;
  readonly last: number;
  readonly length: number;
  /** The track without its last state. */
  readonly shorter?: Track;
}

/** The points of a track from the index `from` to its end. What lies before `from` is the way that led here. */
export interface Stretch {
  readonly track: Track;
  readonly from: number;
}

export abstract class Tracks implements IntervalStructure<Stretch> {
  /** The counterexample, by whose indices places are named. */
  shown: readonly number[] = [];
  private readonly tracks = new Map<string, Track>();
  private readonly signatures = new Map<string, number>();
  private readonly numbers = new Map<string, number>();

  constructor(
    protected readonly system: FairSystem,
    protected readonly run: Run,
  ) {}

  /** The intervals that end at this one's first point (`Ai`), or that extend it to the left (`Ei`). */
  protected abstract leftOf(
    move: 'Ai' | 'Ei',
    interval: Stretch,
    operand: Formula,
    holds: Holds<Stretch>,
  ): Iterable<Stretch>;

  /** The same for two stretches only if they are one interval. */
  protected abstract identity(interval: Stretch): string;

  /** What the formula can learn of the way that led to a track's end, on intervals that start there or later. */
  protected abstract memory(formula: Formula, track: Track, holds: Holds<Stretch>): string;

  /** The track that goes on from another, or from nothing, through these states. */
  extend(track: Track | undefined, states: readonly number[]): Track {
    let longer = track;
    for (const last of states) {
      const key = `${longer?.id} ${last}`;
      const shorter = longer;
      longer = this.tracks.get(key);
      this.run.tick(longer ? LOOK_UP_COST : ENTRY_COST);
      if (!longer)
        this.tracks.set(key, (longer = { id: this.tracks.size, last, length: (shorter?.length ?? 0) + 1, shorter }));
    }
    return longer as Track;
  }

  length({ track, from }: Stretch): number {
    return track.length - from;
  }

  gap(atom: Formula, interval: Stretch): number | undefined {
    const truth = this.system.truth(atom);
    const offset = this.statesOf(interval).findIndex((state) => !truth[state]);
    return offset < 0 ? undefined : offset;
  }

  *related(move: Move, interval: Stretch, operand: Formula, holds: Holds<Stretch>): Iterable<Stretch> {
    const { track, from } = interval;
    if (move === 'Ai' || move === 'Ei') yield* this.leftOf(move, interval, operand, holds);
    if (move === 'A') yield* this.growing([{ track, from: track.length - 1 }], operand, holds);
    if (move === 'Bi') yield* this.growing(this.oneLonger(interval), operand, holds);
    if (move === 'B' || move === 'B=') {
      for (let prefix = move === 'B' ? track.shorter : track; prefix && prefix.length > from; prefix = prefix.shorter) {
        yield { track: prefix, from };
      }
    }
    if (move === 'E' || move === 'E=') {
      for (let start = track.length - 1; start >= (move === 'E' ? from + 1 : from); start--)
        yield { track, from: start };
    }
  }

  /** The given intervals and their extensions to the right, shortest first: one of each kind that the formula knows. */
  *growing(seeds: Iterable<Stretch>, formula: Formula, holds: Holds<Stretch>): Generator<Stretch> {
    const kinds = new Set<string>();
    const rounds = [seeds];
    for (const round of rounds) {
      for (const interval of round) {
        // Finding its kind can cost far more than the answer, so an interval is offered first.
        yield interval;
        const kind = this.kind(formula, interval, holds);
        if (!kinds.has(kind)) rounds.push(this.oneLonger(interval));
        kinds.add(kind);
      }
    }
  }

  key(diamond: Formula, interval: Stretch, holds: Holds<Stretch>): string {
    const { track } = interval;
    const move = moveOf(diamond);
    if (move === 'A') return `${track.last} ${this.memory(diamond, track, holds)}`;
    return move === 'Bi' ? this.kind(diamond, interval, holds) : this.identity(interval);
  }

  place(interval: Stretch): Place {
    const { track, from } = interval;
    const states = this.statesOf(interval);
    const names = states.length <= 6 ? states.flatMap((state) => this.system.name(state) ?? []).join(' ') : '';
    const onPath = this.statesOf({ track, from: 0 }).every((state, i) => state === this.shown[i]);
    if (onPath)
      return { label: `[${from},${track.length - 1}]${names && ` (${names})`}`, interval: [from, track.length - 1] };
    const described = states.map((state) => this.system.describe(state));
    const spelled = names || described.join(' → ');
    const counted = `another track of ${states.length} state${states.length === 1 ? '' : 's'}`;
    return { label: spelled.length <= MAX_LABEL ? `the track ${spelled}` : counted, states: described };
  }

  namePoint(interval: Stretch, offset: number): string {
    const name = this.system.name(this.statesOf(interval)[offset]);
    if (this.place(interval).interval) return `point ${interval.from + offset}${name ? ` (${name})` : ''}`;
    return name ?? `its state ${offset + 1}`;
  }

  valuesAt(atom: Formula, interval: Stretch, offset: number): string | undefined {
    return valuesAt(this.system.model, atom, this.statesOf(interval)[offset]);
  }

  /** What a move to the left finds on the way that led to the interval. */
  protected *alongOwnPast(move: 'Ai' | 'Ei', { track, from }: Stretch): Generator<Stretch> {
    let end = track;
    while (move === 'Ai' && end.shorter && end.length > from + 1) end = end.shorter;
    for (let start = move === 'Ai' ? from : from - 1; start >= 0; start--) yield { track: end, from: start };
  }

  protected statesOf({ track, from }: Stretch): number[] {
    const states: number[] = [];
    for (let at: Track | undefined = track; at && at.length > from; at = at.shorter) states.push(at.last);
    this.run.tick(states.length >> 1);
    return states.reverse();
  }

  /** The operands of the moves to the left anywhere in a formula. */
  protected readonly pastOperands = memoise((formula) =>
    subformulas(formula).flatMap((node) => (moveOf(node) === 'Ai' || moveOf(node) === 'Ei' ? node.args : [])),
  );

  /** The set of the signatures of some intervals. */
  protected signaturesOf(formula: Formula, intervals: Iterable<Stretch>, holds: Holds<Stretch>): string {
    const signatures = new Set(Array.from(intervals, (interval) => this.signature(formula, interval, holds)));
    return [...signatures].sort((a, b) => a - b).join();
  }

  private *oneLonger({ track, from }: Stretch): Generator<Stretch> {
    for (const state of this.system.successors(track.last)) yield { track: this.extend(track, [state]), from };
  }

  protected kind(formula: Formula, interval: Stretch, holds: Holds<Stretch>): string {
    const { track } = interval;
    return `${track.last} ${this.signature(formula, interval, holds)} ${this.memory(formula, track, holds)}`;
  }

  private signature(formula: Formula, interval: Stretch, holds: Holds<Stretch>): number {
    this.run.tick(LOOK_UP_COST);
    const key = `${formula.id} ${this.identity(interval)}`;
    const known = this.signatures.get(key);
    if (known !== undefined) return known;
    this.run.tick(ENTRY_COST);
    const text = this.describe(formula, interval, holds);
    const number = this.numbers.get(text) ?? this.numbers.size;
    this.numbers.set(text, number);
    this.signatures.set(key, number);
    return number;
  }

  private describe(formula: Formula, interval: Stretch, holds: Holds<Stretch>): string {
    const move = moveOf(formula);
    const [operand] = formula.args;
    if (isConnective(formula) || move === 'Bi')
      return formula.args.map((part) => this.signature(part, interval, holds)).join();
    if (formula.op === 'length') return String(Math.min(this.length(interval), (formula.count ?? 0) + 1));
    if (move === 'A') return '';
    if (move === 'B' || move === 'B=')
      return holds(formula, interval) ? 'for good' : String(this.signature(operand, interval, holds));
    if (move === undefined || move === 'Ai') return String(holds(formula, interval));
    return this.signaturesOf(operand, this.related(move, interval, operand, holds), holds);
  }
}
