import { Stop, type Run } from '@tensekit/kernel';
import {
  add,
  divide,
  floor,
  fold,
  make,
  multiply,
  rational,
  subtract,
  withArgs,
  type Duration,
  type Formula,
  type Rational,
} from '@tensekit/syntax';
import { roundsBeyond, searchOf, settlingRounds, type Period } from '@tensekit/timed';

/**
 * How far to unroll a lasso. Truth is computed up to the end of the first round that repeats, looking into the
 * rounds beyond, and that round is then copied over them.
 */
export interface Unrolling {
  /** An equal formula for this lasso, whose bounds reach no further than they must. */
  readonly formula: Formula;
  readonly settling: number;
  readonly rounds: number;
}

const MAX_UNROLLED_EVENTS = 2 ** 30;

/** Moves each window that starts far ahead back by whole periods, until it starts just after `near`. */
function pullWindowsIn(formula: Formula, near: Rational, period: Rational): Formula {
  return fold<Formula>(formula, (node, args) => {
    const { bound } = node;
    const spare = bound && node.op === 'U' ? floor(divide(subtract(bound.lower.value, near), period)) : 0n;
    if (!bound || spare <= 0n) return withArgs(node, args);
    const moved = ({ value }: Duration): Duration => ({ value: subtract(value, multiply(rational(spare), period)) });
    const pulled = { ...bound, lower: moved(bound.lower), upper: bound.upper && moved(bound.upper) };
    return make('U', args, { strict: node.strict, bound: pulled });
  });
}

/** The most rounds that an engine looks ahead before it next copies the repeating round. */
function lookahead(formula: Formula, settling: number, period: Period | undefined): number {
  let furthest = 0;
  fold<number>(formula, (node, operands) => {
    const inner = operands.reduce((most, rounds, k) => (node.args[k].free.length ? Math.max(most, rounds) : most), 0);
    // A scan above free clocks starts afresh as each of them expires.
    const scans = node.free.length ? (node.free.length + 1) * (settling + 3) : 0;
    const sweep = roundsBeyond(node.op === 'U' ? node.bound?.lower : undefined, period) + 3;
    const rounds = inner + (searchOf(node)?.direction === 1 ? Math.max(scans, sweep) : 0);
    furthest = Math.max(furthest, rounds);
    return rounds;
  });
  return furthest;
}

/** `lead` is the time from the input's start to the loop's. */
export function planUnrolling(core: Formula, timing: { period: Period; lead: Rational } | undefined): Unrolling {
  const settling = settlingRounds(core, timing?.period);
  let formula = core;
  if (timing && settling < MAX_UNROLLED_EVENTS) {
    const { length } = timing.period;
    formula = pullWindowsIn(core, add(timing.lead, multiply(rational(settling + 3), length)), length);
  }
  return { formula, settling, rounds: settling + 1 + lookahead(formula, settling, timing?.period) };
}

export function reserveUnrolled(events: number, run: Run): void {
  if (events > MAX_UNROLLED_EVENTS) {
    throw new Stop('the loop would have to be unrolled to over a billion events before the formula settles');
  }
  run.reserve(events * 32);
}
