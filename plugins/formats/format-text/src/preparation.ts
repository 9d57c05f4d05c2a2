// Settles, from the first lines, how a text log is read, and says what is only assumed.
import { choiceOption, textOption } from '@tensekit/kernel';
import { timeFormatPattern, withoutCodes, type DateParser, type ScanContext } from '@tensekit/logs';
import { InputError } from '@tensekit/syntax';
import { dateOrdersOf, detectLayout, Sample } from './detection';
import { upToTime, type Layout } from './layouts';
import { looksBinary } from './recognition';
import { DOUBTFUL_ZONE, stampParser } from './stamps';

/** A layout, with what else the first lines have shown. It is plain JSON, and is stored in checkpoints. */
export interface Reading extends Layout {
  /** Whether another order of day, month and year would also fit. */
  readonly orderInDoubt?: boolean;
  /** Whether the first record has the key `case`. */
  readonly hasCases?: boolean;
}

export function givenTimeFormat({ options }: ScanContext): string | undefined {
  const format = textOption(options, 'timeFormat');
  return format === undefined || format === '%s' ? undefined : timeFormatPattern(format);
}

function warnOfDoubts(sample: Sample, layout: Layout, { run, file, options }: ScanContext): void {
  const location = { file };
  const zone = layout.stamp && options.zone === undefined ? DOUBTFUL_ZONE.exec(sample.flush[0] ?? '')?.[1] : undefined;
  if (zone) {
    const message = `${zone} is taken for the time of ${zone === 'IST' ? 'India' : 'central North America'}`;
    run.warn({ code: 'assumed-zone', message, hint: 'if that is wrong, give the zone with --zone', location });
  }
  if (layout.stamp !== 'clock' || !layout.wordsBefore) return;
  const start = new RegExp(`^${upToTime(layout, '')}`);
  const before = sample.lines.map((line) => start.exec(line)?.[0]).find(Boolean) ?? '';
  if (!/\d[-/.]\w+[-/.]\d|\b\d{8}\b|\b20\d\d |^[^\d ]{3,9} +\d\d? $/.test(before.replace(/\d+(?:\.\d+){3}|\S*$/g, '')))
    return;
  run.warn({
    code: 'unread-date',
    message: `only the time of day is read from ${JSON.stringify(before)}`,
    hint: 'if a date comes before it, describe both with --time-format',
    location,
  });
}

/** How to read a log that starts with this text. */
export function readingOf(start: string, context: ScanContext): Reading {
  if (looksBinary(start.slice(0, 4096))) {
    const hint = 'unpack or export it first: only gzip is unpacked, and only Parquet is read as it is';
    throw new InputError({
      code: 'not-text',
      message: 'this is binary data, not text',
      hint,
      location: { file: context.file },
    });
  }
  const sample = new Sample(withoutCodes(start), givenTimeFormat(context));
  const layout = detectLayout(sample);
  const given = choiceOption(context.options, 'dateOrder', ['dmy', 'mdy', 'ymd']);
  const orders = given ? [given] : dateOrdersOf(sample, layout);
  warnOfDoubts(sample, layout, context);
  return {
    ...layout,
    ...(orders.length > 0 && { dateOrder: orders[0] }),
    ...(orders.length > 1 && { orderInDoubt: true }),
    ...(/[ "]case(?:_id)?(?:=|":)|^case(?:_id)?=/.test(sample.flush[0] ?? '') &&
      layout.name === 'logfmt' && { hasCases: true }),
  };
}

/** The order of day and month matters only once the date changes. */
function warningAtNewDay(parse: DateParser, { dateOrder }: Reading, { run, file }: ScanContext): DateParser {
  let first: string | undefined;
  return (text) => {
    const parts = parse(text);
    const day = parts && `${parts.year} ${parts.month} ${parts.day}`;
    if ((first ??= day) === day || !day) return parts;
    run.warn({
      code: 'assumed-date-order',
      message: `the first dates can be read in more than one way, and are read in the order ${dateOrder}`,
      hint: `--date-order ${dateOrder} confirms it`,
      location: { file },
    });
    return parts;
  };
}

/** Tells the reader of logs what it must know of this one. `named` are the groups of `--pattern`. */
export function announce(reading: Reading, named: readonly string[], context: ScanContext): void {
  const { stamp, dateOrder, name } = reading;
  const parse = stampParser(stamp === 'given' ? undefined : stamp, {
    order: dateOrder,
    hasZone: context.options.zone !== undefined,
  });
  const hasTime = stamp !== undefined || named.includes('time');
  const hasCases = reading.hasCases || named.some((group) => /^case(?:_id)?$/i.test(group));
  context.describeJournal({
    // Any message may happen to hold `ts=` or `case=`.
    roles: {
      ...((hasTime || name !== 'logfmt') && { time: hasTime ? 'time' : 'none' }),
      ...(!hasCases && { case: 'none' }),
    },
    parseTime: reading.orderInDoubt ? warningAtNewDay(parse, reading, context) : parse,
    dateOrder: stamp === 'short' || stamp === 'year-last' ? dateOrder : undefined,
    hasRecords: true,
  });
  context.remarks.layout = named.includes('time') ? 'pattern' : name;
}
