import type { Run } from '@tensekit/kernel';
import type { EventTable } from '@tensekit/models';
import {
  aggregatesOf,
  columnsRead,
  InputError,
  isTerm,
  rightSidesOf,
  testOf,
  type Duration,
  type Formula,
} from '@tensekit/syntax';
import type { Log } from './log';
import { expressionsIn, partsOf } from './needs';
import type { Values } from './numbers';

const COMPACT_DATE =
  /^(?:19|20)\d\d(?:0[1-9]|1[0-2])(?:0[1-9]|[12]\d|3[01])(?:(?:[01]\d|2[0-3])[0-5]\d(?:[0-5]\d(?:\d{3})?)?)?$/;

/** The names whose values a node may take for numbers. */
function readAsNumbers(node: Formula): string[] {
  const test = testOf(node);
  if (!test || test.kind === 'matches' || test.kind === 'contains') return [];
  const sides = rightSidesOf(test);
  const isOrder = test.kind === 'compare' && test.relation !== '=' && test.relation !== '!=';
  const numeric = [test.left, ...sides].some((side) => side.kind === 'number' || !isTerm(side));
  const { columns, others } = columnsRead(node);
  return numeric || (isOrder && sides[0].kind !== 'text') ? [...columns, ...others] : [];
}

/** Refuses to compare numbers that can be read in two ways. */
export function refuseDoubtfulNumbers(table: EventTable, values: Values, formula: Formula): void {
  const doubtful = values.doubtfulKeys();
  if (!doubtful.size) return;
  for (const about of partsOf(formula)) {
    for (const column of readAsNumbers(about).map((name) => table.column(name))) {
      const key = column?.measure ? undefined : column?.codes.find((code) => doubtful.has(code));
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

function constantsOf({ bound, duration, test }: Formula): Duration[] {
  const bounds = [bound, ...aggregatesOf(test).map((aggregate) => aggregate.bound)];
  return [duration, ...bounds.flatMap((each) => [each?.lower, each?.upper])].filter(
    (constant) => constant !== undefined,
  );
}

/** Says what was assumed of numeric times, where the formula's meaning depends on it. */
export function warnOfTimeUnit({ times, settings }: Log, formula: Formula, run: Run): void {
  if (times.kind !== 'number' || settings.timeUnit || settings.timeFormat) return;
  const timed = partsOf(formula).filter((node) => constantsOf(node).length);
  const withUnit = timed.find((node) => constantsOf(node).some(({ unit }) => unit));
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

/** Says which year was assumed, where the formula's meaning depends on it. */
export function warnOfYear({ times, roles }: Log, formula: Formula, run: Run): void {
  if (!times.assumesYear) return;
  const comparesWithDate = (node: Formula): boolean => {
    const texts = expressionsIn(node).flatMap((term) => ('text' in term ? term.text : []));
    return texts.includes(roles.time[0].name) && texts.some((text) => /^\d{4}\b/.test(text));
  };
  const about = partsOf(formula).find(comparesWithDate);
  const timed = times.zone && partsOf(formula).find(({ bound, duration }) => bound ?? duration);
  if (!about && !timed) return;
  run.warn({
    code: 'assumed-year',
    message: `the dates have no year, so ${times.chronicle.state.year} is assumed${about ? '' : ' for the changes of the clocks'}`,
    hint: '--year gives the year of the first record',
    about: about ?? timed,
  });
}
