import type { Work } from '@tensekit/kernel';
import { TRUE, type Formula } from '@tensekit/syntax';
import { searchOf, type Direction } from '@tensekit/timed';
import { bitsOfTest } from '@tensekit/windows';
import type { Axis } from './axis';
import { alike, bitAt, both, changesOf, complement, either, emptyBits, repeatBits, setRange, type Bits } from './bits';
import { sweepChain } from './chains';
import { Evaluator, type Plan } from './evaluator';
import type { Events } from './events';
import { step, until } from './sweeps';
import { firstAbove, ticksUpTo, windowOf, type Tick } from './ticks';
import { Track } from './track';

/** Of an unrolled lasso, in events: where the loop starts, its length, and the rounds that the formula needs to settle. */
interface Loop {
  readonly start: number;
  readonly period: number;
  readonly settling: number;
}

const LARGE = 2 ** 16;

function combined(operands: readonly Bits[], combine: typeof both, out: Bits): Bits {
  combine(operands[0], operands[1] ?? operands[0], out);
  for (let k = 2; k < operands.length; k++) combine(out, operands[k], out);
  return out;
}

/** The pointwise engine: a bit vector for each closed subformula. */
export class WordEvaluator extends Evaluator<Bits> {
  protected readonly isLarge: boolean;
  private readonly tracks = new Map<Direction, Track>();
  /** Beyond this event, a lasso's truth is copied from the round before. */
  private readonly computed: number;

  constructor(
    plan: Plan,
    private readonly events: Events,
    private readonly loop?: Loop,
  ) {
    super(plan);
    this.isLarge = events.length > LARGE;
    this.computed = loop ? loop.start + (loop.settling + 1) * loop.period : events.length;
  }

  axisOf(caseIndex: number): Axis {
    const { loop } = this;
    const { ticks, offsets } = this.events;
    const [first, end] = [offsets[caseIndex], offsets[caseIndex + 1]];
    return {
      first,
      last: end - 1,
      loop: loop && { start: loop.start, patience: (loop.settling + 2) * loop.period },
      firstBeyond: (event, distance) => firstAbove(ticks, ticks[event] + distance, event, first, end),
      changes: this.changes,
    };
  }

  protected apply(node: Formula, operands: readonly Bits[], spent: readonly Formula[]): Bits {
    const { length } = this.events;
    this.plan.run.tick(length * Math.max(1, operands.length));
    // The first operand's array may take the result, unless it is an atom's, which belongs to the word.
    const [first] = node.args;
    const out = (): Bits =>
      first.args.length && spent.includes(first) && !node.args.includes(first, 2) ? operands[0] : emptyBits(length);
    switch (node.op) {
      case 'true':
      case 'false':
        return emptyBits(length).fill(node === TRUE ? -1 : 0);
      case 'not':
        return complement(operands[0], out());
      case 'and':
        return combined(operands, both, out());
      case 'or':
        return combined(operands, either, out());
      case 'iff':
        return alike(operands[0], operands[1], out());
      default:
        return operands.length ? this.repeated(this.sweep(node, operands)) : this.events.truth(node);
    }
  }

  protected *scan(node: Formula): Work<Bits> {
    const { length, offsets } = this.events;
    const bits = emptyBits(length);
    const mark = (from: number, end: number): void => setRange(bits, from, end);
    for (let index = 0; index + 1 < offsets.length; index++) {
      const axis = this.axisOf(index);
      yield* this.plan.scannerOf(node, axis).tabulate(axis, Math.min(offsets[index + 1], this.computed), mark);
    }
    return this.repeated(bits);
  }

  protected changesOf(truth: Bits): ArrayLike<Tick> {
    return changesOf(truth);
  }

  protected valueAt(truth: Bits, event: number): boolean {
    return bitAt(truth, event) === 1;
  }

  private sweep(node: Formula, operands: readonly Bits[]): Bits {
    const { grid, word } = this.events;
    if (node.test && word) return bitsOfTest(word, node, operands, this.plan.run);
    const chain = this.plan.chainOf(node);
    const search = searchOf(node);
    const direction = chain?.direction ?? search?.direction;
    if (!direction) throw new RangeError(`there is no sweep for ${node.op}`);
    const track = this.tracks.get(direction) ?? new Track(this.events, direction);
    this.tracks.set(direction, track);
    const ranked = (k: number): Bits => track.turned(operands[k], false);
    if (chain) {
      const deadline = ticksUpTo(chain.deadline, chain.deadlineOpen, grid);
      return track.turned(sweepChain(chain, [...operands.keys()].map(ranked), track, deadline), true);
    }
    const window = windowOf(node.bound, grid);
    if (search?.step) return track.turned(step(ranked(0), track, window), true);
    const keep = search?.keep === TRUE ? undefined : ranked(0);
    return track.turned(until(keep, ranked(1), track, window, node.strict === true), true);
  }

  private repeated(bits: Bits): Bits {
    return this.loop ? repeatBits(bits, this.computed, this.events.length, this.loop.period) : bits;
  }
}
