import type { Bookmark } from '@tensekit/kernel';
import { RowBlock } from './block';
import type { Log } from './log';
import type { Pump } from './pump';
import type { StreamWatch } from './stream-watch';
import type { TimeState } from './time/reader';

/** A place in a log, as version 1 of the checkpoint has it. docs/running/checkpoints.md describes the fields. */
export interface LogBookmark extends Bookmark {
  /** The rows before it, bad ones included, and the line that it is at. */
  readonly rows: number;
  readonly line: number;
  readonly skippedRows: number;
  /** What the format has learnt, such as a header. */
  readonly layout?: unknown;
  /** The columns in use that have come, each with the line that had it first, and whether it holds booleans. */
  readonly columns: readonly { readonly name: string; readonly since: number; readonly booleans?: boolean }[];
  readonly timeColumns: readonly string[];
  readonly times: TimeState;
  /** The atoms that have been found among the events, and those that have been taken as columns. */
  readonly events: readonly string[];
  readonly switches: readonly string[];
  /** The atoms and values that the formulas name, and that have not come. */
  readonly unseen: readonly string[];
}

export function bookmarkOf(log: Log, pump: Pump, watch: StreamWatch): LogBookmark {
  const seen = log.columns.wanted().filter(({ since }) => since < Infinity);
  return {
    offset: pump.consumed,
    rows: pump.collector.rowCount,
    line: pump.scanner.line ?? 1,
    skippedRows: 0,
    layout: pump.scanner.state?.(),
    columns: seen.map((field) => ({
      name: field.name,
      since: field.since,
      booleans: log.booleans.startsAsBoolean(field),
    })),
    timeColumns: log.roles.time.map(({ name }) => name),
    times: log.times.state(),
    events: [...log.eventsSeen],
    switches: [...log.booleansTaken],
    unseen: watch.unseenNames(),
  };
}

export function resumeAt(bookmark: LogBookmark, log: Log, pump: Pump, watch: StreamWatch): void {
  const { columns, roles } = log;
  pump.resume(bookmark.offset, bookmark.rows, bookmark.line);
  for (const { name, since, booleans } of bookmark.columns) {
    columns.demand(name);
    const slot = columns.declare(name, since);
    const field = columns.find(name);
    if (!field || !slot || booleans === undefined) continue;
    // A column's first value decides whether it holds booleans.
    const first = new RowBlock();
    first.clear(true);
    first.put(slot, first.count++, booleans ? 'true' : 'text');
    log.booleans.observe(first, field);
  }
  roles.time = bookmark.timeColumns.flatMap((name) => columns.find(name) ?? []);
  columns.seeksTimes = false;
  log.times.restore(bookmark.times);
  for (const name of bookmark.events) log.eventsSeen.add(name);
  for (const name of bookmark.switches) log.booleansTaken.add(name);
  watch.expectOnly(bookmark.unseen);
}
