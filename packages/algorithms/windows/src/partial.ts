import type { Amount } from '@tensekit/models';
import type { Aggregate } from '@tensekit/syntax';

/** Writes to `out` the sum, the least or the greatest of two values, the earlier first. It passes over a missing one. */
export type Combine = (out: Amount, earlier: Amount, later: Amount) => Amount;

export function combinerOf(fn: Aggregate['fn']): Combine {
  const sign = fn === 'min' ? -1 : fn === 'max' ? 1 : 0;
  return (out, a, b) => {
    if (!a.type || !b.type) return out.copy(a.type ? a : b);
    return sign ? out.copy(sign * b.compare(a) > 0 ? b : a) : out.sum(a, b);
  };
}

/** Turns the combination of so many values into the aggregate's result, in place. `spare` is overwritten. */
export function finish(fn: Aggregate['fn'], total: Amount, count: number, spare: Amount): Amount {
  if (fn === 'avg') return total.quotient(total, spare.set('number', count, 1));
  return fn === 'sum' && !total.type ? total.set('number', 0, 1) : total;
}
