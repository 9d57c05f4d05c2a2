import type { Formula } from '@tensekit/syntax';
import { call, type Call } from './calls';
import { Memo } from './memo';

/** Remembers what has been found for each pair of a subformula and a subject, such as a track or a state. */
export class Findings<S, V> {
  private readonly tables = new Memo<Formula, Memo<S, V>>();

  *obtain(formula: Formula, subject: S, find: () => Call<V>): Call<V> {
    const table = this.tables.obtain(formula, () => new Memo());
    if (!table.has(subject)) table.set(subject, yield* call(find()));
    return table.get(subject) as V;
  }
}
