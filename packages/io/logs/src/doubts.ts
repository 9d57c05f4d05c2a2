import type { Run } from '@tensekit/kernel';
import type { EventTable } from '@tensekit/models';
import { InputError, type Formula } from '@tensekit/syntax';
import type { Log } from './log';
import { partsOf } from './needs';
import type { Values } from './numbers';

const COMPACT_DATE =
  /^(?:19|20)\d\d(?:0[1-9]|1[0-2])(?:0[1-9]|[12]\d|3[01])(?:(?:[01]\d|2[0-3])[0-5]\d(?:[0-5]\d(?:\d{3})?)?)?$/;

/** Refuses to compare numbers that can be read in two ways. */
export function refuseDoubtfulNumbers(table: EventTable, values: Values, formula: Formula): void {
  const doubtful = values.doubtfulKeys();
  if (!doubtful.size) return;
  for (const about of partsOf(formula)) {
    const { left, relation, right } = about;
    if (
      !left ||
      !right ||
      (right.kind !== 'number' && (relation === '=' || relation === '!=' || right.kind === 'text'))
    )
      continue;
    for (const column of [table.column(left.text), right.kind === 'number' ? undefined : table.column(right.text)]) {
      const key = column?.codes.find((code) => doubtful.has(code));
      if (!column || !key) continue;
      throw new InputError({
        code: 'ambiguous-number',
        message: `the column ${JSON.stringify(column.name)} holds ${JSON.stringify(values.text(key))}, and it is not clear what marks decimals`,
        hint: 'say so with --decimal comma or --decimal point',
        about,
      });
    }
  }
}

/** Says what was assumed of numeric times, where the formula's meaning depends on it. */
export function warnOfTimeUnit({ times, settings }: Log, formula: Formula, run: Run): void {
  if (times.kind !== 'number' || settings.timeUnit || settings.timeFormat) return;
  const timed = partsOf(formula).filter(({ bound, duration }) => bound ?? duration);
  const withUnit = timed.find(({ bound, duration }) => bound?.lower.unit ?? bound?.upper?.unit ?? duration?.unit);
  const warn = (message: string, hint: string): void =>
    run.warn({ code: 'assumed-time-unit', message, hint, about: withUnit ?? timed[0] });
  if (!timed.length) return;
  if (COMPACT_DATE.test(times.first)) {
    warn(
      `the time ${times.first} looks like a date, but is read as a number`,
      'if it is one, describe it, as in --time-format %Y%m%d%H%M%S',
    );
  } else if (times.unit && times.unit !== 's') {
    warn(
      `by their size, the times are Unix times in ${times.unit}, and so are bare numbers in the formula`,
      `--time-unit ${times.unit} confirms it`,
    );
  } else if (!times.unit && withUnit) {
    warn('the times are plain numbers, and are taken as seconds', 'give their unit with --time-unit');
  }
}
