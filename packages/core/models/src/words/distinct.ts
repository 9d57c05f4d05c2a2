import type { CodedColumn, EventTable } from './event-table';
import { IN_SECONDS } from './quantities';
import type { ValueScale } from './word';

/** Suggestions and warnings come from so many names or values at most. */
export const MAX_CANDIDATES = 10_000;

/** The first distinct values of a column. */
export function distinctValues({ lexicon }: EventTable, { codes }: CodedColumn): string[] {
  const seen = new Uint8Array(lexicon.size).fill(1, 0, 1);
  const values: string[] = [];
  for (let event = 0; event < codes.length && values.length < MAX_CANDIDATES; event++) {
    const key = codes[event];
    if (seen[key]) continue;
    seen[key] = 1;
    values.push(lexicon.text(key));
  }
  return values;
}

export function scaleOf(table: EventTable): ValueScale {
  return { unitSeconds: (table.times ?? IN_SECONDS).unitSeconds, instantOf: table.instantOf?.bind(table) };
}
