import type { Finding, Violation } from '@tensekit/kernel';
import { isBreach, type Word } from '@tensekit/models';
import { claimsOf } from './claims';
import { range } from './text';

export interface ExcerptRow extends Violation {
  readonly role: 'broken' | 'cited' | 'context';
  /** How many events of the same case lie between the row before and this one. */
  readonly skipped: number;
}

/** Neighbouring events of one case. */
export type Excerpt = readonly ExcerptRow[];

const ROWS_EACH_SIDE = 3;

/** The event of each row. Cases and sorting may have moved rows, which takes one pass over the log to undo. */
function eventsOf(log: Word, rows: readonly number[]): Map<number, number> {
  const inPlace = (row: number): boolean => row <= log.length && log.row(row - 1) === row;
  const events = new Map(rows.filter(inPlace).map((row) => [row, row - 1]));
  const wanted = new Set(rows);
  for (let event = 0; event < log.length && events.size < wanted.size; event++) {
    if (wanted.has(log.row(event))) events.set(log.row(event), event);
  }
  return events;
}

function caseAround({ cases, length }: Word, event: number): readonly [number, number] {
  if (!cases) return [0, length];
  const next = cases.offsets.findIndex((offset) => offset > event);
  return [cases.offsets[next - 1], cases.offsets[next]];
}

/** The events to show: those near each centre in its case, with runs that touch joined. */
function runsAround(log: Word, centres: readonly number[], cited: readonly number[]): number[][] {
  const runs: { start: number; events: Set<number> }[] = [];
  for (const centre of centres) {
    const [start, end] = caseAround(log, centre);
    const near = range(Math.max(start, centre - ROWS_EACH_SIDE), Math.min(end, centre + ROWS_EACH_SIDE + 1));
    const touched = runs.find((run) => run.start === start && near.some((event) => run.events.has(event)));
    const besides = runs.length ? [] : cited.filter((event) => event >= start && event < end);
    if (touched) near.forEach((event) => touched.events.add(event));
    else runs.push({ start, events: new Set([...near, ...besides]) });
  }
  return runs.map(({ events }) => [...events].sort((a, b) => a - b));
}

/**
 * The rows around the first `most` violations, with those that the explanation cites. A property that is not judged
 * by the row gets the start of its first failing case.
 */
export function excerptsOf(log: Word, { result, evidence }: Finding, most: number): Excerpt[] {
  const broken = result.violations?.rows ?? [];
  const reasons = claimsOf(result.explanation).slice(broken.length ? 1 : 0);
  const cited = reasons.flatMap(({ at }) => at.row ?? []);
  const events = eventsOf(log, [...broken.slice(0, most), ...cited]);
  const locate = (rows: readonly number[]): number[] => rows.flatMap((row) => events.get(row) ?? []);
  const caseStart = log.cases?.offsets[(isBreach(evidence) && evidence.caseIndex) || 0] ?? 0;
  const centres = broken.length ? locate(broken.slice(0, most)) : [caseStart, ...locate(cited)];
  const runs = runsAround(log, centres, locate(cited));
  // Quoting a row reads a stretch of the file again, so rows are quoted in the file's order.
  const inOrder = runs.flat().sort((a, b) => log.row(a) - log.row(b));
  const quotes = new Map(inOrder.map((event) => [log.row(event), log.describe(event)]));
  for (const sample of result.violations?.samples ?? []) quotes.set(sample.row, sample);
  return runs.map((run) =>
    run.map((event, index) => {
      const row = log.row(event);
      const role = broken.includes(row) ? 'broken' : cited.includes(row) ? 'cited' : 'context';
      return { ...quotes.get(row), row, role, skipped: index && event - run[index - 1] - 1 };
    }),
  );
}
