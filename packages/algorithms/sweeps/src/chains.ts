/**
 * Chains of eventualities under a deadline, such as `let x. F (a & F (b & x <= 5))`, and their mirrors in the past.
 * Of the ways to complete a chain at one event, the one that starts latest is best, and one sweep carries that start.
 */
import { allOf, rational, type Formula, type Rational } from '@tensekit/syntax';
import { constraintOf, searchOf, type Direction } from '@tensekit/timed';
import { both, lastSet, type Bits } from './bits';
import { cover } from './sweeps';
import type { Tick } from './ticks';
import type { Track } from './track';

export interface Chain {
  readonly direction: Direction;
  /** What must hold at the binder, and then at each step. */
  readonly conditions: readonly Formula[];
  /** For each step, whether it leaves out the place of the one before. */
  readonly strict: readonly boolean[];
  /** The distance within which the last step must come. */
  readonly deadline: Rational;
  readonly deadlineOpen: boolean;
}

function deadlineOf(node: Formula, direction: Direction): Pick<Chain, 'deadline' | 'deadlineOpen'> | undefined {
  const constraint = constraintOf(node);
  if (constraint?.relation[0] !== (direction > 0 ? '<' : '>')) return undefined;
  const { n, d } = constraint.duration.value;
  return { deadline: rational(n * BigInt(direction), d), deadlineOpen: constraint.relation.length === 1 };
}

/** Undefined unless the formula, in core form, is a closed chain. */
export function chainOf(binder: Formula): Chain | undefined {
  if (binder.op !== 'let' || binder.free.length) return undefined;
  const conditions: Formula[] = [];
  const strict: boolean[] = [];
  let direction: Direction | undefined;
  for (let body = binder.args[0]; ;) {
    const parts = body.op === 'and' ? body.args : [body];
    const [rest, ...others] = parts.filter((part) => part.free.length);
    if (!rest || others.length) return undefined;
    conditions.push(allOf(parts.filter((part) => part !== rest)));
    const search = searchOf(rest);
    if (!search) {
      const deadline = direction && deadlineOf(rest, direction);
      return direction && deadline && { direction, conditions, strict, ...deadline };
    }
    if (search.keep?.op !== 'true' || search.direction !== (direction ??= search.direction)) return undefined;
    strict.push(rest.strict === true);
    body = search.goal;
  }
}

/** The chain's truth on the track, given that of its conditions, with its deadline in ticks. */
export function sweepChain({ strict }: Chain, conditions: readonly Bits[], track: Track, deadline: Tick): Bits {
  const last = strict.length;
  // For each step, how far its condition has been searched, and its latest event up to there.
  const searched = new Int32Array(last);
  const latest = new Int32Array(last).fill(-1);
  function latestStart(witness: number): number {
    let end = witness + 1;
    for (let step = last - 1; step > 0; step--) {
      if (strict[step]) end--;
      latest[step] = Math.max(latest[step], lastSet(conditions[step], searched[step], end));
      searched[step] = Math.max(0, end);
      end = latest[step] + 1;
    }
    return strict[0] ? end - 1 : end;
  }
  return both(conditions[0], cover(conditions[last], track, deadline, latestStart));
}
