import { badOption } from '@tensekit/kernel';
import { daysSinceEpoch, fullYear, monthNamed, type DateParser, type DateParts } from './calendar';

type Directive = readonly [pattern: string, store: (text: string) => DateParts];

const LONGEST_FORMAT = 100;

const SHORTHANDS: Readonly<Record<string, string>> = {
  T: '%H:%M:%S',
  R: '%H:%M',
  F: '%Y-%m-%d',
  D: '%m/%d/%y',
  e: '%d',
  I: '%H',
  k: '%H',
  l: '%H',
  B: '%b',
  h: '%b',
  A: '%a',
  L: '%f',
  N: '%f',
  Z: '%z',
};

const DIRECTIVES: Readonly<Record<string, Directive>> = {
  Y: ['\\d{4}', (text) => ({ year: Number(text) })],
  y: ['\\d\\d', (text) => ({ year: fullYear(text) })],
  m: ['\\d\\d?', (text) => ({ month: Number(text) })],
  b: ['[a-z]{3,9}', (text) => ({ month: monthNamed(text) })],
  d: ['\\d\\d?', (text) => ({ day: Number(text) })],
  j: ['\\d{1,3}', (text) => ({ month: 0, day: Number(text) })],
  a: ['[a-z]{3,9}', () => ({})],
  H: ['\\d\\d?', (text) => ({ hour: Number(text) })],
  M: ['\\d\\d?', (text) => ({ minute: Number(text) })],
  S: ['\\d\\d?(?:[.,]\\d+)??', (text) => ({ second: parseInt(text, 10), decimals: text.split(/[.,]/)[1] })],
  f: ['\\d+', (decimals) => ({ decimals })],
  p: ['[ap]\\.?m\\.?', (half) => ({ half })],
  z: ['z|(?:utc|gmt)?[+-]\\d\\d?:?(?:\\d\\d)?|utc|gmt', (zone) => ({ zone })],
};

/** Turns a day of the year into a month and a day. */
function withMonth(parts: DateParts): DateParts {
  const { year = 1970, day = 0 } = parts;
  const date = new Date((daysSinceEpoch(year, 1, 1) + day - 1) * 86_400_000);
  return date.getUTCFullYear() === year ? { ...parts, month: date.getUTCMonth() + 1, day: date.getUTCDate() } : parts;
}

function translate(format: string): { source: string; stores: Directive[1][]; byDayOfYear: boolean } {
  if (format.length > LONGEST_FORMAT)
    throw badOption('timeFormat', `at most ${LONGEST_FORMAT} characters`, `${format.slice(0, 40)}…`);
  const stores: Directive[1][] = [];
  const expanded = format.replace(/%[-_:\d]?(.)/g, (_, letter: string) => SHORTHANDS[letter] ?? `%${letter}`);
  const source = expanded.replace(/%(.?)|\s+|[^\w\s]/g, (token, letter: string | undefined) => {
    if (letter === '%') return '%';
    if (letter === undefined) return token.trim() ? `\\${token}` : '\\s+';
    const directive: Directive | undefined = DIRECTIVES[letter];
    if (!directive)
      throw badOption(
        'timeFormat',
        'the directives %Y %y %m %b %d %j %a %H %I %M %S %f %p %z %F %T, or %s alone',
        token,
      );
    // More would let the pattern backtrack without end.
    if (stores.filter((store) => store === directive[1]).length === 2)
      throw badOption('timeFormat', 'each directive at most twice', format);
    stores.push(directive[1]);
    return `(${directive[0]})`;
  });
  if (!stores.length) throw badOption('timeFormat', 'a format such as "%d/%m/%Y %H:%M"', format);
  return { source, stores, byDayOfYear: expanded.includes('%j') };
}

/** A regular expression without groups that finds such times in a line, if it ignores letter case. */
export const timeFormatPattern = (format: string): string =>
  translate(format)
    .source.replace(/\\s\+/g, ' +')
    .replace(/\\.|\((?!\?)/g, (token) => (token === '(' ? '(?:' : token));

/** A reader of times that are written as `format` says. Seconds may have decimals even where it has no `%f`. */
export function compileTimeFormat(format: string): DateParser {
  const { source, stores, byDayOfYear } = translate(format);
  const pattern = new RegExp(`^${source}$`, 'i');
  return (text) => {
    const match = pattern.exec(text);
    if (!match) return undefined;
    const parts: DateParts = {};
    stores.forEach((store, index) => Object.assign(parts, store(match[index + 1])));
    return byDayOfYear ? withMonth(parts) : parts;
  };
}
