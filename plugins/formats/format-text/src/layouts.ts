// A layout says what the first line of a record starts with. Its head is a regular expression whose named groups are
// columns; the message follows it. Lines are matched as one character for each byte, so `\s` and `\S` are avoided.
import type { DateOrder } from '@tensekit/logs';
import { patternOf, STAMP_IDS, STAMPS, type StampId } from './stamps';

const { raw } = String;

/** All that is learnt from the first lines. It is plain JSON, and is stored in checkpoints. */
export interface Layout {
  readonly name: 'lines' | 'timed' | 'syslog' | 'rfc5424' | 'access' | 'container' | 'logfmt' | 'glog' | 'android';
  /** `given` is that of `--time-format`. */
  readonly stamp?: StampId | 'given';
  /** How many words come before the time. */
  readonly wordsBefore?: number;
  /** Whether the time is glued to the end of a word, as in `INFO:12:00:00`. */
  readonly glued?: boolean;
  readonly indented?: boolean;
  /** How many words come between the time and the level; -1 if the level comes before the time. */
  readonly levelAfter?: number;
  /** Of `logfmt`: the key of the time. */
  readonly timeKey?: string;
  readonly dateOrder?: DateOrder;
  /** Whether it is past being tried out, and so takes the usual stamps besides its own. */
  readonly isSettled?: boolean;
}

const LEVEL_NAMES =
  'TRACE|DEBUG|DEBUG[1-5]|INFO|INFORMATION|NOTICE|WARN|WARNING|ERROR|ERR|SEVERE|CRIT|CRITICAL|ALERT|EMERG|EMERGENCY|FATAL|PANIC|DPANIC|FINE|FINER|FINEST|CONFIG|VERBOSE|SUCCESS|FAILURE|LOG|DETAIL|HINT|STATEMENT|NOTE|SYSTEM|TRC|VRB|DBG|INF|WRN|FTL';
const capitalised = LEVEL_NAMES.replace(/\B[A-Z]+/g, (rest) => rest.toLowerCase());
const LEVEL_END = raw`(?![\w=/]|[.-]\w)`;
const UPPER_LEVEL = `(?:${LEVEL_NAMES})${LEVEL_END}`;
export const ANY_LEVEL = `(?:${LEVEL_NAMES}|${capitalised}|${LEVEL_NAMES.toLowerCase()}|trace[1-8])${LEVEL_END}`;

const WORD = raw`[^ \t\r\n]+`;
/** A word, or several in brackets, and what parts it from the next. */
export const WORD_AND_GAP = raw`(?:\[[^\]\n]{0,200}\](?=[ \t|\[])|[^ \t|\r\n]{1,300}(?=[ \t|]))[ \t|]*(?![ \t|])`;
export const OPENER = raw`(?:<\d{1,3}>)?(?:\[ *|[(<"*])?`;
export const GLUE = raw`[^ \t|\r\n]{0,60}?[\[(<:,;]`;
/** What parts the time or the level from what follows. */
const GAP = raw`(?: *[\])>"])?[ \t]*(?:(?:[:|,;]|--?(?=[ \t]))[ \t]*){0,2}`;
const LEVEL_OPENER = raw`(?:\[(?:\w*:)? *|[(<]|[a-z]+\.(?=[A-Z]{4,9}:))`;
const QUOTED = raw`[^"\\\n]*(?:\\.[^"\\\n]*)*`;
export const PAIR = raw`[A-Za-z_@][\w.@/-]*=(?:"${QUOTED}"|[^ \t"\r\n]*)`;

const SYSLOG_TAG = raw`(?:(?<program>[^ :\[\r\n]+(?: [^ :\[\r\n]+){0,3}?)\[(?<pid>\d+)\](?: \([^)\n]*\))?:? ?|(?<program_>[^ :\[\r\n]+)(?: [\d.]+)?:(?: |(?=[\r\n])))`;
/** What follows the time in a syslog. */
export const SYSLOG_PARTS = raw` +(?<host>${WORD}) +${SYSLOG_TAG}`;

const field = (name: string): string => `(?:-|(?<${name}>${WORD})) `;

function timeOf({ stamp = 'iso', isSettled }: Layout, given: string): string {
  if (stamp === 'given') return raw`(?<time>${given})(?!\w)`;
  // A writer may change its spelling, as when a syslog is set to write years.
  const alike = STAMP_IDS.filter((id) => ['iso', 'syslog', 'web'].includes(id) && id !== stamp);
  const others = isSettled && ['year', 'date'].includes(STAMPS[stamp].reach) && stamp !== 'unix' ? alike : [];
  return `(?<time>${[stamp, ...others].map(patternOf).join('|')})`;
}

function levelAfter(words: number | undefined): string {
  // Where levels are rare, "Error in line 3" is a message.
  if (words === undefined)
    return raw`(?:(?:(?<level>${UPPER_LEVEL})|${LEVEL_OPENER}(?<level_>${ANY_LEVEL})(?= *[\])>]))${GAP})?`;
  if (words < 0) return '';
  const nearest = words ? `(?:${WORD_AND_GAP}){0,${words + 2}}?` : '';
  const level = raw`${LEVEL_OPENER}?(?<level>${ANY_LEVEL})`;
  const astray = words ? raw`|${nearest}${LEVEL_OPENER}?(?<level_>${UPPER_LEVEL})` : '';
  return `(?:(?:(?:${WORD_AND_GAP}){${words}}${level}${astray})${GAP})?`;
}

/** The start of a line up to the end of its time. */
export function upToTime(layout: Layout, given: string): string {
  const { wordsBefore = 0, glued, indented } = layout;
  const level = layout.levelAfter === -1 ? raw`(?=(?:[^\n]{0,100}?\b(?<level>${ANY_LEVEL}))?)` : '';
  const start = indented ? raw`[ \t]*` : raw`(?![ \t])`;
  return `${start}${level}(?:${WORD_AND_GAP}){${wordsBefore}}${glued ? GLUE : OPENER}${timeOf(layout, given)}`;
}

/** The start of a line up to the first word after its time. */
export const pastTime = (layout: Layout, given: string): string => upToTime(layout, given) + GAP;
export const levelAt = (words: number): string => `(?:${WORD_AND_GAP}){${words}}${LEVEL_OPENER}?${ANY_LEVEL}`;

const FIRST_LEVEL = raw`(?:\[? *(?<level>${UPPER_LEVEL})${GAP})?`;

/** `given` is the pattern of `--time-format`. A group `a_` gives the column `a` too. */
export function headOf(layout: Layout, given = ''): string {
  const time = (): string => timeOf(layout, given);
  switch (layout.name) {
    case 'lines':
      return FIRST_LEVEL;
    case 'timed':
      return pastTime(layout, given) + levelAfter(layout.levelAfter);
    case 'syslog':
      return raw`(?:<(?<severity>\d{1,3})>)?${upToTime(layout, given)}(?: +(?<host>${WORD}) *${SYSLOG_TAG}?)?`;
    case 'rfc5424':
      return raw`(?:\d+ )?<(?<severity>\d{1,3})>\d ${time()} ${['host', 'program', 'pid', 'msgid'].map(field).join('')}(?:-|(?<pairs>(?:\[(?:[^\]"\n]|"${QUOTED}")*\])+)) ?(?:ï»¿)?`;
    case 'access':
      return raw`(?:(?<vhost>${WORD}) (?=[\da-fA-F.:]{3,} - ))?(?:${WORD}, )*?(?:-|(?<client>${WORD})) ${WORD} (?:-|""|(?<user>[^\[\n]+?)) \[${time()}\] (?=(?:"(?:(?<method>[A-Z-]{2,}) (?<path>${QUOTED}?)(?: (?<protocol>HTTP/[\d.]+))?|${QUOTED})" ${field('status')}(?:-|(?<bytes>\d+))(?: "(?:-|(?<referrer>${QUOTED}))" "(?:-|(?<agent>${QUOTED}))")?)?)`.replace(
        `(?<path>${QUOTED}?)`,
        raw`(?<path>(?:[^"\\\n]|\\.)*?)`,
      );
    case 'container':
      return raw`${time()} (?<stream>stdout|stderr) (?:(?<partial>P)|F)(?::${WORD})?(?: |(?=[\r\n]))`;
    case 'logfmt':
      return layout.timeKey ? raw`(?=(?:${PAIR}[ \t]+)*?${layout.timeKey}="?${time()})` : '';
    case 'glog':
      return raw`(?<level>[IWEF])${time()} +(?<thread>\d+) (?<source>[^\]\n]*)\] ?`;
    case 'android':
      return raw`${time()} +(?:(?<pid>\d+) +(?<thread>\d+) (?<level>[VDIWEFA]) |(?<level_>[VDIWEFA])/(?=[^(\n]*\( *(?<pid_>\d+)\)))(?=(?:(?<tag>[^:(\n]*?) *[:(])?)`;
  }
}
