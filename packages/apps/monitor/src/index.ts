import type { Checker, MonitorEvent, MonitorJob } from '@tensekit/kernel';
import { Observable, type OperatorFunction } from 'rxjs';
import { RowSource } from './row-source';

/**
 * Monitors the rows of an Observable as `tense monitor` does the lines of JSON Lines, and takes the same options.
 * Nested fields are named `a.b`, a `Date` is a time, and a `bigint` keeps every digit.
 *
 * Violations come as soon as they are certain, but never during the `next` that brought the row. When the rows complete,
 * what is open is settled, and the results follow. An error of the rows is passed on after the violations of the rows
 * before it, and settles nothing. The checker needs the format `jsonl` and a monitor; the toolkit has both.
 */
export function monitorRows(checker: Checker, job: MonitorJob): OperatorFunction<object, MonitorEvent> {
  return (rows) =>
    new Observable((subscriber) => {
      const source = new RowSource();
      checker.monitor(source, { ...job, format: 'jsonl' }).subscribe(subscriber);
      subscriber.add(() => source.cancel());
      return rows.subscribe(source);
    });
}
