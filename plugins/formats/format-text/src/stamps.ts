// The ways in which programs write the time. Each is a regular expression whose named groups are the parts of a date.
import { fullYear, monthNamed, parseUnixTime, type DateOrder, type DateParser, type DateParts } from '@tensekit/logs';

const { raw } = String;

/** Only names that have one meaning, or one by far the likeliest. */
const ZONE_OFFSETS: Readonly<Record<string, string | undefined>> = {
  ...{ WET: '+0', WEST: '+1', BST: '+1', CET: '+1', CEST: '+2', EET: '+2', EEST: '+3', MSK: '+3' },
  ...{ EST: '-5', EDT: '-4', CST: '-6', CDT: '-5', MST: '-7', MDT: '-6', PST: '-8', PDT: '-7' },
  ...{ HKT: '+8', SGT: '+8', JST: '+9', KST: '+9', AEST: '+10', AEDT: '+11', NZST: '+12', NZDT: '+13', IST: '+05:30' },
};
/** These also stand for China and Israel or Ireland, so `--zone` overrules them. */
export const DOUBTFUL_ZONE = /\d (CST|IST)\b/;

const ZONE_NAME = raw`(?:${Object.keys(ZONE_OFFSETS).join('|')})\b`;
const ZONE = raw`(?:(?<z>Z|[+-]\d\d(?::?\d\d)?(?!\d)| [+-][01]\d:?[034][05]\b| ?(?:UTC|GMT)(?:[+-]\d\d?(?::?\d\d)?)?\b| ${ZONE_NAME})(?: (?:UTC\b|${ZONE_NAME}))?)?`;
const CLOCK = raw`(?<h>\d\d?):(?<mi>\d\d):(?<s>\d\d)(?:[.,](?<f>\d{1,12})|:(?<ms>\d{3}))?(?: ?(?<half>[AP]M)\b)?`;
const MONTH = raw`(?<mo>(?:[Jj]an|[Ff]eb|[Mm]ar|[Aa]pr|[Mm]ay|[Jj]un|[Jj]ul|[Aa]ug|[Ss]ep|[Oo]ct|[Nn]ov|[Dd]ec)[a-z]{0,6}|JAN|FEB|MAR|APR|MAY|JUN|JUL|AUG|SEP|OCT|NOV|DEC)`;
const WEEKDAY = '(?:(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun)[a-z]{0,6},? +)';
const [YEAR, DAY] = [raw`(?<y>(?:19|20)\d\d)`, raw`(?<d>\d\d?)`];
const [MM, DD] = [raw`(?<mo>0[1-9]|1[0-2])`, raw`(?<d>[0-2]\d|3[01])`];
const HHMMSS = raw`(?<h>[0-2]\d)(?<mi>[0-5]\d)(?<s>[0-5]\d)(?:[.,](?<f>\d{1,12}))?`;

/** What a stamp gives: a full date, a date without a year, only a time of day, or a number. */
export type Reach = 'year' | 'date' | 'clock' | 'number';

export interface Stamp {
  readonly reach: Reach;
  readonly pattern: string;
}

/** The richer of two that start alike comes first. The ids are stored in checkpoints. */
export const STAMPS = {
  iso: { reach: 'year', pattern: raw`${YEAR}[-/.](?<mo>\d\d?)[-/.]${DAY}(?:[T_:@|-]|,? +| - |\t)${CLOCK}${ZONE}` },
  dotted: {
    reach: 'year',
    pattern: raw`${YEAR}[-.]${MM}[-.]${DD}[-T _](?<h>\d\d)[.-](?<mi>\d\d)[.-](?<s>\d\d)(?:\.(?<f>\d{1,12}))?`,
  },
  minute: { reach: 'year', pattern: raw`${YEAR}[-/]${MM}[-/]${DD}[T ](?<h>\d\d):(?<mi>\d\d)${ZONE}` },
  ctime: {
    reach: 'year',
    pattern: raw`(?:${WEEKDAY}|(?=.{15,32} \d{4}[\]:]))${MONTH} +${DAY} ${CLOCK}${ZONE} ${YEAR}`,
  },
  syslog: { reach: 'date', pattern: raw`${WEEKDAY}?${MONTH}[ /]+${DAY} ${CLOCK}` },
  web: { reach: 'year', pattern: raw`${WEEKDAY}?${DAY}[-/ ]${MONTH}[-/ ]${YEAR}[: ] ?${CLOCK}${ZONE}` },
  named: { reach: 'year', pattern: raw`${WEEKDAY}?${MONTH} +${DAY},? ${YEAR},? (?:@ |at )?${CLOCK}${ZONE}` },
  'year-name': { reach: 'year', pattern: raw`${YEAR}[-/ ]${MONTH}[-/ ] ?${DAY} ${CLOCK}${ZONE}` },
  'day-name': { reach: 'date', pattern: raw`${WEEKDAY}?${DAY}[-/ ]${MONTH} ${CLOCK}` },
  'year-last': { reach: 'year', pattern: raw`(?<a>\d\d?)[-/.](?<b>\d\d?)[-/.]${YEAR}(?:,? +|[-:]| - )${CLOCK}${ZONE}` },
  short: { reach: 'year', pattern: raw`(?<a>\d\d?)[-/.](?<b>\d\d?)[-/.](?<c>\d\d),?[ -]${CLOCK}${ZONE}` },
  joined: {
    reach: 'year',
    pattern: raw`${YEAR}${MM}${DD}[-T_ ](?<h>\d\d?):(?<mi>\d\d?):(?<s>\d\d?)(?:[.,](?<f>\d{1,12})|:(?<ms>\d{1,3}))?${ZONE}`,
  },
  compact: { reach: 'year', pattern: raw`${YEAR}${MM}${DD}[-T_ .]${HHMMSS}${ZONE}` },
  hdfs: { reach: 'year', pattern: raw`(?<y>\d\d)${MM}${DD} +(?<h>[0-2]?\d):?(?<mi>[0-5]\d):?(?<s>[0-5]\d)` },
  'month-day': { reach: 'date', pattern: raw`(?<a>\d\d)[-/.](?<b>\d\d)[ -]${CLOCK}` },
  glog: { reach: 'date', pattern: raw`${MM}${DD} ${CLOCK}` },
  clock: { reach: 'clock', pattern: CLOCK + ZONE },
  unix: { reach: 'year', pattern: raw`1\d{9}(?:\.\d{1,9}|\d{9}|\d{6}|\d{3})?` },
  uptime: { reach: 'number', pattern: raw`(?<=\[ *)\d+\.\d{3,9}(?=\])` },
} as const satisfies Record<string, Stamp>;

export type StampId = keyof typeof STAMPS;
export const STAMP_IDS = Object.keys(STAMPS) as StampId[];

/** A stamp's pattern without its groups. A time inside a longer word is none. */
export const patternOf = (id: StampId): string => raw`${STAMPS[id].pattern.replace(/\(\?<\w+>/g, '(?:')}(?!\w|[.:]\d)`;

const LONG_TEXT = '\n'.repeat(1001);

/** V8 compiles a pattern twice, the first time slowly, unless it first meets a long text. These patterns are large. */
export function compiled(source: string, flags = ''): RegExp {
  const pattern = new RegExp(source, flags);
  pattern.test(LONG_TEXT);
  pattern.lastIndex = 0;
  return pattern;
}

const wholeStamps = new Map<StampId, RegExp>();

/** The stamp's groups, if the text is such a stamp. */
export function groupsOf(id: StampId, text: string): Readonly<Record<string, string | undefined>> | undefined {
  if (!wholeStamps.has(id))
    wholeStamps.set(id, compiled(`^(?:${STAMPS[id].pattern.replace('(?=.{15,32} \\d{4}[\\]:])', '')})$`));
  return wholeStamps.get(id)?.exec(text)?.groups;
}

export interface StampHabits {
  /** Of the dates that are only numbers. Without it, those that end in a year are left to the general reader. */
  readonly order?: DateOrder;
  readonly hasZone: boolean;
}

export function partsOf(id: StampId, text: string, { order, hasZone }: StampHabits): DateParts | undefined {
  if (id === 'unix') return /^1\d{9}/.test(text) ? parseUnixTime(text) : undefined;
  const groups = id === 'uptime' ? undefined : groupsOf(id, text);
  if (!groups || (id === 'year-last' && !order)) return undefined;
  const { a, b, c, h, mi, s = '0', f, ms, half, z } = groups;
  let { y, mo, d } = groups;
  if (c !== undefined) [y, mo, d] = [...'ymd'].map((part) => [a, b, c][(order ?? 'ymd').indexOf(part)]);
  else if (a !== undefined) [mo, d] = order === 'dmy' ? [b, a] : [a, b];
  const zone = z === undefined || (hasZone && DOUBTFUL_ZONE.test(text)) ? undefined : z.trim();
  return {
    year: y === undefined ? undefined : fullYear(y),
    month: mo === undefined ? undefined : Number(mo) || monthNamed(mo),
    day: d === undefined ? undefined : Number(d),
    hour: Number(h),
    minute: Number(mi),
    second: Number(s),
    decimals: f ?? ms?.padStart(3, '0'),
    half,
    zone: zone && (ZONE_OFFSETS[zone] ?? zone),
  };
}

/** Reads any stamp, and tries the likeliest first. */
export function stampParser(likeliest: StampId | undefined, habits: StampHabits): DateParser {
  const ids = [...new Set([likeliest ?? 'iso', ...STAMP_IDS])];
  return (text) => {
    for (const id of ids) {
      const parts = partsOf(id, text, habits);
      if (parts) return parts;
    }
    return undefined;
  };
}
