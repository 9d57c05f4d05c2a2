import type { Run, Survey, SurveyedField } from '@tensekit/kernel';
import type { CodedColumn, EventTable } from '../words/event-table';
import { formatTime, timeAt } from '../words/time';
import { surveyOfValues, type Tally } from './values';

const MAX_ATOMS = 1000;

/** `counts` has a zero for each key, before and after. */
function* tallyOf({ lexicon }: EventTable, { codes }: CodedColumn, counts: Int32Array, run: Run): Tally {
  for (let event = 0; event < codes.length; event++) counts[codes[event]]++;
  for (let event = 0; event < codes.length; event++) {
    const key = codes[event];
    run.tick();
    if (key && counts[key]) yield [lexicon.text(key), counts[key]];
    counts[key] = 0;
  }
}

function timeRange(table: EventTable): [string, string] | undefined {
  const { times, length } = table;
  if (!times) return undefined;
  let [first, last] = [0, 0];
  for (let event = 1; event < length; event++) {
    if (times.ticks[event] < times.ticks[first]) first = event;
    if (times.ticks[event] > times.ticks[last]) last = event;
  }
  const shown = (event: number): string => table.quote(event).time ?? formatTime(timeAt(times, event), times);
  return [shown(first), shown(last)];
}

/** The columns, labels and time range of a word. */
export function surveyOfTable(table: EventTable, run: Run): Survey {
  const range = timeRange(table);
  const roles = Object.entries(table.summary?.columns ?? {});
  const columns = table.columnNames().flatMap((name) => table.column(name) ?? []);
  const counts = new Int32Array(table.lexicon.size);
  const fields = columns.map((column): SurveyedField => {
    const field = surveyOfValues(column.name, tallyOf(table, column, counts, run));
    const role = roles.find(([, names]) => names === column.name)?.[0];
    if (role !== 'time') return { ...field, ...(role && { role }) };
    return { ...field, role, range, common: [], type: field.type === 'number' ? 'number' : 'date-time' };
  });
  const others = new Set(fields.flatMap(({ name, type }) => (type === 'boolean' ? [] : name)));
  const events = fields.find(({ role }) => role === 'event')?.common?.map(({ value }) => value) ?? [];
  const atoms = new Set(events);
  for (const name of table.labelNames()) if (!others.has(name) && atoms.add(name).size === MAX_ATOMS) break;
  return { noun: 'column', fields, atoms: [...atoms], ...(range && { facts: { from: range[0], to: range[1] } }) };
}
