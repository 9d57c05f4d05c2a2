// Finds the layout from the first lines, by what most of them have in common.
import type { DateOrder } from '@tensekit/logs';
import {
  ANY_LEVEL,
  GLUE,
  headOf,
  levelAt,
  OPENER,
  PAIR,
  pastTime,
  SYSLOG_PARTS,
  upToTime,
  WORD_AND_GAP,
  type Layout,
} from './layouts';
import { compiled, groupsOf, partsOf, patternOf, STAMP_IDS, type StampId } from './stamps';

const MAX_WORDS_BEFORE = 11;
const MAX_WORDS_TO_LEVEL = 7;
/** The layout shows in the start of a line. */
const LINE_START = 1000;
const TIME_KEYS = ['time', 'ts', 'timestamp', 't', '@timestamp', 'datetime', 'date'];

/** The first lines of a log, each with its line feed, and without the blank ones. */
export class Sample {
  readonly lines: readonly string[];
  /** Those that may start a record. */
  readonly flush: readonly string[];
  readonly flags: string;

  /** `given` is the pattern of `--time-format`. */
  constructor(
    text: string,
    readonly given?: string,
  ) {
    const lines = text.split(/\r*\n|\r/).filter((line) => /[^ \t]/.test(line));
    this.lines = lines.map((line) => `${line.slice(0, LINE_START)}\n`);
    const flush = this.lines.filter((line) => !/^[ \t]/.test(line));
    this.flush = flush.length ? flush : this.lines;
    this.flags = given ? 'i' : '';
  }

  matching(start: string, lines = this.lines): string[] {
    const pattern = compiled(`^(?:${start})`, this.flags);
    return lines.filter((line) => pattern.test(line));
  }

  mostly(start: string, lines = this.flush): boolean {
    return 2 * this.matching(start, lines).length > lines.length;
  }

  get stamps(): readonly (StampId | 'given')[] {
    return this.given ? ['given'] : STAMP_IDS;
  }

  patternOf(stamp: StampId | 'given'): string {
    return stamp === 'given' ? `(?:${this.given})(?!\\w)` : patternOf(stamp);
  }
}

interface Place {
  readonly wordsBefore: number;
  readonly glued: boolean;
  /** Where the time would start, in each line that has such a place. */
  readonly starts: (readonly [line: string, at: number])[];
}

function placesIn({ flush }: Sample): Place[] {
  const [word, opener, glue] = [WORD_AND_GAP, OPENER, GLUE].map((source) => compiled(source, 'y'));
  const places = Array.from({ length: 2 * (MAX_WORDS_BEFORE + 1) }, (_, index): Place => ({
    wordsBefore: index >> 1,
    glued: index % 2 === 1,
    starts: [],
  }));
  for (const line of flush) {
    for (let at = line.search(/[^ \t]/), words = 0; words <= MAX_WORDS_BEFORE; words++, at = word.lastIndex) {
      opener.lastIndex = glue.lastIndex = word.lastIndex = at;
      if (opener.test(line)) places[2 * words].starts.push([line, opener.lastIndex]);
      while (glue.test(line)) places[2 * words + 1].starts.push([line, glue.lastIndex]);
      if (!word.test(line)) break;
    }
  }
  return places;
}

/** A stack trace may be most of a log, so few times at the start of lines suffice. Elsewhere they may be chance. */
function convinces({ flush }: Sample, { wordsBefore, glued }: Place, stamp: string, lines: readonly string[]): boolean {
  const share = lines.length / flush.length;
  const opensFile = lines[0] === flush[0];
  if (stamp === 'unix') return share >= (wordsBefore ? 0.9 : 0.5);
  if (!wordsBefore && !glued) return lines.length > (stamp === 'clock' ? 2 : 1) || share >= 0.2 || opensFile;
  if (share > 0.5 || !lines.length) return share > 0.5;
  const hasLevel = compiled(`^\\W*(?:[A-Z],|${ANY_LEVEL})`);
  return lines.every((line) => hasLevel.test(line)) && (opensFile || share >= 0.2);
}

/** The first place in the line at which enough lines have a time. */
function findTime(sample: Sample): Layout | undefined {
  const patterns = new Map<string, RegExp>();
  let best: { layout: Layout; count: number } | undefined;
  for (const place of placesIn(sample)) {
    for (const stamp of sample.stamps) {
      const pattern = patterns.get(stamp) ?? compiled(sample.patternOf(stamp), `y${sample.flags}`);
      patterns.set(stamp, pattern);
      const lines = place.starts.flatMap(([line, at]) => ((pattern.lastIndex = at), pattern.test(line) ? line : []));
      const { wordsBefore, glued } = place;
      // Glued to a word, a time of day may be part of an address, or of a longer time.
      if (glued && stamp === 'clock' && lines.some((line) => /(?:\w\w:){3}\w\w/.test(line))) continue;
      const isRival = best?.layout.wordsBefore === wordsBefore && best.layout.glued === glued;
      if (lines.length <= (best?.count ?? 0) * (isRival ? 1 : 3) || !convinces(sample, place, stamp, lines)) continue;
      const layout: Layout = { name: 'timed', stamp, wordsBefore, glued, indented: /^[ \t]/.test(lines[0]) };
      if (2 * lines.length > sample.flush.length) return layout;
      best = { layout, count: lines.length };
    }
  }
  return best?.layout;
}

function logfmtOf(sample: Sample): Layout | undefined {
  if (!sample.mostly(`${PAIR}(?:[ \\t]+${PAIR}|[ \\t]*\\n)`) && !sample.flush[0]?.startsWith('time=')) return undefined;
  for (const timeKey of TIME_KEYS.filter((key) => sample.flush.some((line) => line.includes(`${key}=`)))) {
    const start = `(?:${PAIR}[ \\t]+)*?${timeKey}="?`;
    const lines = sample.matching(start);
    const stamp = lines.length
      ? sample.stamps.find((id) => sample.mostly(start + sample.patternOf(id), lines))
      : undefined;
    if (stamp) return { name: 'logfmt', stamp, timeKey };
  }
  return { name: 'logfmt' };
}

function glogOf(sample: Sample): Layout | undefined {
  const lines = sample.matching('[IWEF]\\d{4}(?:\\d{4})? \\d\\d:\\d\\d:\\d\\d\\.\\d+ +\\d+ [^\\]]*\\]');
  if (!lines.length || (lines[0] !== sample.flush[0] && 5 * lines.length < sample.flush.length)) return undefined;
  return { name: 'glog', stamp: lines[0][5] === ' ' ? 'glog' : 'joined' };
}

function isSyslog(sample: Sample, layout: Layout, lines: readonly string[]): boolean {
  const start = upToTime(layout, sample.given ?? '');
  const tagged = compiled(`^${start}(?! +${ANY_LEVEL})${SYSLOG_PARTS}`, sample.flags);
  const found = lines
    .map((line) => tagged.exec(line)?.groups ?? {})
    .filter(({ host = '' }) => /^\w[\w.:@/-]*$/.test(host));
  if (2 * found.length <= lines.length) return false;
  if (layout.stamp === 'syslog' || found.some(({ pid }) => pid)) return true;
  // "connection failed: reset" has the same shape, so without a process id it takes the stamp of a syslog daemon.
  return (
    new Set(found.map(({ host }) => host)).size === 1 && found.every(({ time }) => /T.*[+-]\d\d:?\d\d$/.test(time))
  );
}

/** The known layout that has its time there, or else the place of the level. */
function refine(sample: Sample, layout: Layout): Layout {
  const given = sample.given ?? '';
  const start = pastTime(layout, given);
  const lines = sample.matching(start);
  const isAccess = (line: string): boolean => /\] "/.test(line);
  const likely = {
    container: /std(?:out|err) [PF]/.test(lines[0]),
    rfc5424: /^(?:\d+ )?</.test(lines[0]),
    android: / [VDIWEFA][ /]/.test(lines[0]),
    access: lines.some(isAccess) && Boolean(layout.wordsBefore),
  };
  for (const name of ['container', 'rfc5424', 'android', 'access'] as const) {
    const known = { name, stamp: layout.stamp };
    if (likely[name] && sample.mostly(headOf(known, given), lines)) return known;
  }
  const pattern = compiled(`^${start}`, sample.flags);
  const rests = lines.map((line) => line.replace(pattern, ''));
  if (sample.mostly(levelAt(0), rests)) return { ...layout, levelAfter: 0 };
  if (isSyslog(sample, layout, lines)) return { ...layout, name: 'syslog' };
  const isPrefixed = layout.glued || Boolean(layout.wordsBefore);
  if (
    isPrefixed &&
    sample.mostly(`(?:${WORD_AND_GAP}){0,${Math.max(0, (layout.wordsBefore ?? 0) - 1)}}\\W*${ANY_LEVEL}`, lines)
  )
    return { ...layout, levelAfter: -1 };
  const seen = new Set<string>();
  let best = { words: 0, count: 0 };
  for (let words = 1; words <= MAX_WORDS_TO_LEVEL; words++) {
    // Among other words, only a level in capitals or in brackets is surely one.
    const found = sample.matching(levelAt(words), rests).filter((rest) => /\b[A-Z]{3}|\[[A-Za-z:]+\]/.test(rest));
    for (const rest of found) seen.add(rest);
    if (found.length > best.count) best = { words, count: found.length };
  }
  return 2 * seen.size > new Set(rests).size ? { ...layout, levelAfter: best.words } : layout;
}

/** The orders under which each of the sample's dates exists, the one that makes them closest first. */
export function dateOrdersOf(sample: Sample, layout: Layout): DateOrder[] {
  const { stamp } = layout;
  if (stamp !== 'short' && stamp !== 'month-day' && stamp !== 'year-last') return [];
  const head = compiled(`^${headOf(layout)}`);
  const times = sample.lines
    .flatMap((line) => head.exec(line)?.groups?.time ?? [])
    .filter((time) => groupsOf(stamp, time));
  const dotted = /^\d+\./.test(times[0] ?? '');
  const orders: DateOrder[] =
    stamp === 'short'
      ? dotted
        ? ['dmy', 'ymd', 'mdy']
        : ['ymd', 'mdy', 'dmy']
      : stamp === 'year-last' && dotted
        ? ['dmy', 'mdy']
        : ['mdy', 'dmy'];
  const spans = orders.map((order) => {
    const days = times.map((time) => {
      const { year = 1972, month = 0, day = 0 } = partsOf(stamp, time, { order, hasZone: false }) ?? {};
      return month >= 1 && month <= 12 && day >= 1 && day <= 31 ? (year * 12 + month) * 31 + day : NaN;
    });
    return { order, span: Math.max(...days) - Math.min(...days) };
  });
  return spans
    .filter(({ span }) => span >= 0)
    .sort((a, b) => a.span - b.span)
    .map(({ order }) => order);
}

/** The commonest layout of all is told by one small pattern. */
export function commonLayout(sample: Sample): Layout | undefined {
  const start = '20\\d\\d-\\d\\d-\\d\\d[T ]\\d\\d:\\d\\d:\\d\\d(?:[.,]\\d{1,9})?Z? +(?:INFO|WARN|WARNING|ERROR|DEBUG) ';
  const fits = !sample.given && sample.mostly(start) && /^\d/.test(sample.flush[0]);
  return fits ? { name: 'timed', stamp: 'iso', wordsBefore: 0, levelAfter: 0 } : undefined;
}

/** Whether the lines have a time at a steady place, and where. It is quicker than `detectLayout`. */
export const roughLayout = (sample: Sample): Layout | undefined =>
  logfmtOf(sample) ?? glogOf(sample) ?? findTime(sample);

export function detectLayout(sample: Sample): Layout {
  const common = commonLayout(sample);
  if (common) return common;
  const layout = roughLayout(sample);
  return !layout ? { name: 'lines' } : layout.name === 'timed' ? refine(sample, layout) : layout;
}
