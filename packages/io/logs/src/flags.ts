import {
  badOption,
  bytesOption,
  choiceOption,
  flagOption,
  textOption,
  type Flag,
  type Options,
} from '@tensekit/kernel';
import type { TimeUnit } from '@tensekit/syntax';

const flag = (id: string, value: string | undefined, title: string): Flag => ({
  id,
  title,
  ...(value && { value }),
  commands: ['check', 'monitor'],
  reading: true,
});

/** The flags that every log format takes. */
export const logFlags: readonly Flag[] = [
  flag('time', 'COL[,COL]', 'the column of times, or those of date and time; "none" to ignore times'),
  flag('timeFormat', 'FORMAT', 'how times are written, as for strftime: "%d/%m/%Y %H:%M"'),
  flag('timeUnit', 'UNIT', 'what numeric times count: ns, us, ms, s, m, h or d'),
  flag('dateOrder', 'ORDER', 'how to read a date such as 01/02/2024: dmy, mdy or ymd'),
  flag('zone', 'ZONE', 'the zone of times without an offset, such as Europe/Berlin (UTC)'),
  flag('year', 'YEAR', 'the year of the first record, where dates have none'),
  flag('event', 'COL', 'the column whose values are atoms, or "none"'),
  flag('case', 'COL', 'the column that splits the log into cases, or "none"'),
  flag('data', 'COL', 'the column that ~ compares'),
  {
    ...flag('extract', 'NAME=COL:REGEX', 'add a column that holds the first match, or its first group'),
    repeats: true,
  },
  { ...flag('sort', undefined, 'sort the rows by time, keeping their numbers'), commands: ['check'] },
  flag('skipBadRows', undefined, 'report rows that cannot be read, and pass over them'),
  flag('decimal', 'MARK', 'the decimal mark in numbers: "point" or "comma"; the other then groups digits'),
  flag('encoding', 'NAME', 'the encoding of a log without a byte-order mark, such as windows-1250'),
  flag('maxRowLength', 'SIZE', 'the longest row of a log (16M)'),
];

export type DateOrder = 'dmy' | 'mdy' | 'ymd';

export interface LogSettings {
  readonly time?: string;
  readonly timeFormat?: string;
  readonly timeUnit?: TimeUnit;
  readonly dateOrder?: DateOrder;
  readonly zone?: string;
  readonly year?: number;
  readonly event?: string;
  readonly case?: string;
  readonly data?: string;
  readonly sort: boolean;
  /** Whether the reader of a stream puts its rows in order itself. */
  readonly allowsStragglers: boolean;
  readonly skipBadRows: boolean;
  readonly decimal?: 'point' | 'comma';
  readonly maxRowLength: number;
}

function yearOf({ year }: Options): number | undefined {
  if (year === undefined || year === null) return undefined;
  if (/^\d{4}$/.test(String(year))) return Number(year);
  throw badOption('year', 'a year of four digits', year);
}

export function settingsOf(options: Options): LogSettings {
  return {
    time: Array.isArray(options.time) ? options.time.join(',') : textOption(options, 'time'),
    timeFormat: textOption(options, 'timeFormat'),
    timeUnit: choiceOption(options, 'timeUnit', ['ns', 'us', 'ms', 's', 'm', 'h', 'd']),
    dateOrder: choiceOption(options, 'dateOrder', ['dmy', 'mdy', 'ymd']),
    zone: textOption(options, 'zone'),
    year: yearOf(options),
    event: textOption(options, 'event'),
    case: textOption(options, 'case'),
    data: textOption(options, 'data'),
    sort: flagOption(options, 'sort'),
    allowsStragglers: options.lateness !== undefined,
    skipBadRows: flagOption(options, 'skipBadRows'),
    decimal: choiceOption(options, 'decimal', ['point', 'comma']),
    maxRowLength: bytesOption(options, 'maxRowLength') ?? 16 * 2 ** 20,
  };
}
