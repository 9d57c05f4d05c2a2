/**
 * The robustness of LTL and MTL at each event of a finite log: one array of doubles for each subformula. Margins are
 * computed exactly and then rounded, and taking the least or the greatest adds no error to that.
 */
import { finishSync, type Run, type Work } from '@tensekit/kernel';
import { compileMargin, inInputUnit, packedTruthOf, type Bits, type Word } from '@tensekit/models';
import { subformulas, testOf, TRUE, type Bound, type Formula } from '@tensekit/syntax';
import { sweepTest } from '@tensekit/windows';
import { bitAt } from './bits';
import { eventsOf, type Events } from './events';
import { bitsOnWord } from './pointwise';
import { windowOf, type Window } from './ticks';

/**
 * For a range of ranks that only moves up: the best of `min(goal[j], keep[from], …, keep[j - 1])`. Ranks below the
 * pivot hold that value, and the least `keep`, from there to the pivot; those beyond it are folded as they enter.
 */
class UntilRange {
  private readonly best: Float64Array;
  private readonly least: Float64Array;
  private pivot = 0;
  private end = 0;
  private bestBeyond = -Infinity;
  private leastBeyond = Infinity;

  constructor(
    private readonly keep: Float64Array,
    private readonly goal: Float64Array,
  ) {
    this.best = new Float64Array(keep.length);
    this.least = new Float64Array(keep.length);
  }

  bestIn(from: number, to: number): number {
    if (from >= to) return -Infinity;
    this.move(from, to);
    return Math.max(this.best[from], Math.min(this.least[from], this.bestBeyond));
  }

  leastIn(from: number, to: number): number {
    if (from >= to) return Infinity;
    this.move(from, to);
    return Math.min(this.least[from], this.leastBeyond);
  }

  private move(from: number, to: number): void {
    const { keep, goal, best, least } = this;
    if (from >= this.pivot) {
      this.pivot = this.end = to;
      this.bestBeyond = -Infinity;
      this.leastBeyond = Infinity;
      for (let rank = to - 1, later = -Infinity, kept = Infinity; rank >= from; rank--) {
        best[rank] = later = Math.max(goal[rank], Math.min(keep[rank], later));
        least[rank] = kept = Math.min(keep[rank], kept);
      }
    }
    for (; this.end < to; this.end++) {
      this.bestBeyond = Math.max(this.bestBeyond, Math.min(this.leastBeyond, goal[this.end]));
      this.leastBeyond = Math.min(this.leastBeyond, keep[this.end]);
    }
  }
}

/** The events in the order in which an operator meets them. */
interface Way {
  readonly offsets: readonly number[];
  distance(from: number, to: number): number;
}

function wayOf({ ticks, offsets, length }: Events, forward: boolean): Way {
  const ends = Array.from(offsets);
  const distance: Way['distance'] = forward
    ? (from, to): number => ticks[to] - ticks[from]
    : (from, to): number => ticks[length - 1 - from] - ticks[length - 1 - to];
  return {
    offsets: forward ? ends : ends.map((end) => length - end).reverse(),
    distance: ticks.length ? distance : () => 0,
  };
}

function until(
  keep: Float64Array,
  goal: Float64Array,
  way: Way,
  { least, most }: Window,
  skipped: number,
): Float64Array {
  const out = new Float64Array(goal.length);
  const [waiting, inTime] = [new UntilRange(keep, goal), new UntilRange(keep, goal)];
  for (let k = 1, near = 0, far = 0; k < way.offsets.length; k++) {
    const end = way.offsets[k];
    for (let rank = way.offsets[k - 1]; rank < end; rank++) {
      for (near = Math.max(near, rank + skipped); near < end && way.distance(rank, near) < least;) near++;
      for (far = Math.max(far, rank); far < end && way.distance(rank, far) <= most;) far++;
      out[rank] = Math.min(waiting.leastIn(rank + skipped, near), inTime.bestIn(near, far));
    }
  }
  return out;
}

function next(goal: Float64Array, way: Way, { least, most }: Window): Float64Array {
  const out = new Float64Array(goal.length).fill(-Infinity);
  for (let k = 1; k < way.offsets.length; k++) {
    for (let rank = way.offsets[k - 1]; rank + 1 < way.offsets[k]; rank++) {
      const gap = way.distance(rank, rank + 1);
      if (gap >= least && gap <= most) out[rank] = goal[rank + 1];
    }
  }
  return out;
}

class Margins {
  private readonly events: Events;

  constructor(
    private readonly word: Word,
    private readonly run: Run,
  ) {
    this.events = eventsOf(word);
  }

  of(node: Formula, operands: readonly Float64Array[]): Float64Array {
    const { word, run } = this;
    const [first] = operands;
    run.reserve(48 * word.length);
    run.tick(word.length);
    if (testOf(node)) return this.ofTest(node);
    if (node.op === 'true' || node.op === 'false')
      return new Float64Array(word.length).fill(node === TRUE ? Infinity : -Infinity);
    if (!first) return this.ofBits(packedTruthOf(word, node));
    if (node.op === 'not') return first.map((value) => -value);
    if (node.op !== 'and' && node.op !== 'or') return this.ofSearch(node, operands);
    const pick = node.op === 'and' ? Math.min : Math.max;
    return operands.reduce((a, b) => a.map((value, event) => pick(value, b[event])));
  }

  private ofBits(bits: Bits): Float64Array {
    return new Float64Array(this.word.length).map((_, event) => (bitAt(bits, event) ? Infinity : -Infinity));
  }

  private ofTest(node: Formula): Float64Array {
    const { word, run } = this;
    const out = new Float64Array(word.length);
    const operands = node.args.map((filter) => finishSync(bitsOnWord(word, filter, run)));
    sweepTest({ word, node, operands, run }, (source) => {
      const margin = compileMargin(node, source);
      return (event) => void (out[event] = margin(event));
    });
    return out;
  }

  private ofSearch({ op, strict, bound }: Formula, operands: readonly Float64Array[]): Float64Array {
    const forward = op === 'U' || op === 'X';
    const [a, b] = operands.map((values) => (forward ? values : values.toReversed()));
    const way = wayOf(this.events, forward);
    const window = windowOf(bound && this.inUnit(bound), this.events.grid);
    const out = b ? until(a, b, way, window, strict ? 1 : 0) : next(a, way, window);
    return forward ? out : out.reverse();
  }

  private inUnit(bound: Bound): Bound {
    const { times } = this.word;
    const bare = (end: Bound['lower']): Bound['lower'] => (times ? { value: inInputUnit(end, times) } : end);
    return { ...bound, lower: bare(bound.lower), upper: bound.upper && bare(bound.upper) };
  }
}

/** The robustness at each event of some closed formulas, which are in the form that `asSearches` gives. */
export function* marginsOnWord(word: Word, formulas: readonly Formula[], run: Run): Work<Float64Array[]> {
  const margins = new Margins(word, run);
  const operandsOf = (node: Formula): readonly Formula[] => (node.test ? [] : node.args);
  const readers = new Map(formulas.map((formula) => [formula, Infinity]));
  const nodes = [...new Set(formulas.flatMap(subformulas))];
  for (const node of nodes.toReversed())
    if (readers.has(node)) for (const arg of operandsOf(node)) readers.set(arg, (readers.get(arg) ?? 0) + 1);
  const values = new Map<Formula, Float64Array>();
  for (const node of nodes.filter((one) => readers.has(one))) {
    values.set(
      node,
      margins.of(
        node,
        operandsOf(node).map((arg) => values.get(arg) as Float64Array),
      ),
    );
    for (const arg of operandsOf(node)) {
      readers.set(arg, (readers.get(arg) ?? 0) - 1);
      if (!readers.get(arg)) values.delete(arg);
    }
    yield;
  }
  return formulas.map((formula) => values.get(formula) as Float64Array);
}
