// Aggregates over one span's related spans, taken one by one.
import { Amount, compileExpression, compileIdentity, type TermSource } from '@tensekit/models';
import type { Aggregate } from '@tensekit/syntax';
import type { Predicate } from './booleans';
import type { Visitor } from './visits';

/** What it returns is overwritten by the next call. */
export type Valuation = (span: number) => Amount;

export function foldByVisits(
  { fn, value }: Aggregate,
  filter: Predicate,
  visitor: Visitor,
  source: TermSource<number>,
): Valuation {
  const [total, divisor, seen] = [new Amount(), new Amount(), new Set<string>()];
  const identityOf = value && fn === 'distinct' ? compileIdentity(value, source) : undefined;
  const valueOf = value && !identityOf ? compileExpression(value, source) : undefined;
  const sign = fn === 'max' ? 1 : fn === 'min' ? -1 : 0;
  let count = 0;
  function take(other: number): boolean {
    if (!filter(other)) return false;
    const identity = identityOf?.(other);
    if (identity !== undefined) seen.add(identity);
    const next = valueOf?.(other);
    if (next && !next.type) return false;
    if (next && (!count || sign * next.compare(total) > 0)) total.copy(next);
    else if (next && !sign) total.sum(total, next);
    count++;
    return false;
  }
  return (span) => {
    count = 0;
    if (seen.size) seen.clear();
    visitor(span, take);
    if (!valueOf) return total.set('number', identityOf ? seen.size : count, 1);
    if (!count) return fn === 'sum' ? total.set('number', 0, 1) : total.clear();
    return fn === 'avg' ? total.quotient(total, divisor.set('number', count, 1)) : total;
  };
}
