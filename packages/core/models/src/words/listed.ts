import type { Witness } from '@tensekit/kernel';
import { add, compareRationals, formatRational, InputError, type Location, type Rational } from '@tensekit/syntax';
import type { CodedColumn, EventTable, Lexicon } from './event-table';
import { wordOfTable } from './table';
import { timesOf } from './time';
import type { Word } from './word';

export interface EventListing {
  readonly labels: readonly string[];
  readonly time?: Rational;
  /** The value that `~` compares. */
  readonly data?: string;
  /** Columns. An empty text declares the column and gives it no value. */
  readonly fields?: Readonly<Record<string, string>>;
}

export interface WordListing {
  readonly events: readonly EventListing[];
  readonly loop?: { readonly start: number; readonly period?: Rational };
  /** Atoms that exist though no event may have them. */
  readonly atoms?: readonly string[];
}

/** Where a part of a listing, such as `['events', 3, 'time']`, was written. */
export type Locator = (path: readonly (string | number)[]) => Location | undefined;

/** Throws for a fault at a path of a listing. */
export type Refuse = (code: string, message: string, ...path: (string | number)[]) => never;

export function refuserOf(locate?: Locator): Refuse {
  return (code, message, ...path) => {
    throw new InputError({ code, message, location: locate?.(path) });
  };
}

class TextLexicon implements Lexicon {
  private readonly texts = [''];
  private readonly keys = new Map([['', 0]]);

  get size(): number {
    return this.texts.length;
  }

  text(key: number): string {
    return this.texts[key];
  }

  keyOf(text: string): number | undefined {
    return this.keys.get(text);
  }

  intern(text: string): number {
    const key = this.keys.get(text) ?? this.texts.push(text) - 1;
    this.keys.set(text, key);
    return key;
  }
}

function eventsByLabel(events: readonly EventListing[], atoms: readonly string[]): Map<string, number[]> {
  const byLabel = new Map(atoms.map((atom): [string, number[]] => [atom, []]));
  events.forEach(({ labels }, event) => {
    for (const label of labels) {
      if (!byLabel.has(label)) byLabel.set(label, []);
      byLabel.get(label)?.push(event);
    }
  });
  return byLabel;
}

function textOf({ labels, data, fields = {} }: EventListing): string {
  const values = Object.entries({ data, ...fields }).filter(([, value]) => value);
  return [`{${labels.join(', ')}}`, ...values.map(([name, value]) => `${name}=${value}`)].join(' ');
}

/** The labels and columns of listed events or segments. */
export function tableOf(events: readonly EventListing[], atoms: readonly string[] = []): EventTable {
  const lexicon = new TextLexicon();
  const coded = (name: string, valueOf: (event: EventListing) => string | undefined): CodedColumn => ({
    name,
    codes: Int32Array.from(events, (event) => lexicon.intern(valueOf(event) ?? '')),
  });
  const data = events.some((event) => event.data !== undefined) ? coded('data', (event) => event.data) : undefined;
  const columns = new Map(data && [['data', data]]);
  for (const name of new Set(events.flatMap(({ fields }) => (fields ? Object.keys(fields) : [])))) {
    columns.set(
      name,
      coded(name, ({ fields }) => (fields && Object.hasOwn(fields, name) ? fields[name] : undefined)),
    );
  }
  const byLabel = eventsByLabel(events, atoms);
  return {
    length: events.length,
    lexicon,
    data,
    label(name) {
      const members = byLabel.get(name);
      if (!members) return undefined;
      const truth = new Uint8Array(events.length);
      for (const event of members) truth[event] = 1;
      return truth;
    },
    labelNames: () => byLabel.keys(),
    column: (name) => columns.get(name),
    columnNames: () => [...columns.keys()],
    row: (event) => event + 1,
    quote: (event) => ({ text: textOf(events[event]) }),
    hints: { times: 'give each event a "time"', data: 'give each event a "data" value' },
  };
}

function checkedTimes(events: readonly EventListing[], refuse: Refuse): Rational[] | undefined {
  if (events.every(({ time }) => !time)) return undefined;
  return events.map(({ time }, event) => {
    if (!time) return refuse('missing-time', `event ${event + 1} has no time, though others have one`, 'events', event);
    const before = events[event - 1]?.time;
    if (!before || compareRationals(before, time) <= 0) return time;
    const message = `time goes back at event ${event + 1}, from ${formatRational(before)} to ${formatRational(time)}`;
    return refuse('time-order', message, 'events', event, 'time');
  });
}

export function checkLoopStart(start: number, length: number, refuse: Refuse): void {
  if (Number.isInteger(start) && start >= 0 && start < length) return;
  refuse('bad-loop', `the loop's start must be an index from 0 to ${length - 1}, not ${start}`, 'loop', 'start');
}

function checkPeriod(
  { start, period }: NonNullable<WordListing['loop']>,
  times: readonly Rational[],
  refuse: Refuse,
): void {
  if (!period) return refuse('bad-loop', 'the loop of a word with times needs a period', 'loop');
  if (period.n <= 0n)
    refuse('bad-loop', "the loop's period must be above zero, or time would not advance", 'loop', 'period');
  const [last, next] = [times[times.length - 1], add(times[start], period)];
  if (compareRationals(last, next) <= 0) return;
  const message = `the loop's period sends time backwards, from ${formatRational(last)} to ${formatRational(next)}`;
  refuse('bad-loop', message, 'loop', 'period');
}

export function loopToJSON({ start, period }: NonNullable<WordListing['loop']>): object {
  return { start, ...(period && { period: formatRational(period) }) };
}

export function fieldsToJSON({ fields }: Pick<EventListing, 'fields'>): object | undefined {
  return fields && Object.keys(fields).length ? { fields } : undefined;
}

function wordToJSON({ events, loop, atoms }: WordListing): Witness {
  const eventToJSON = (event: EventListing): object => ({
    labels: event.labels,
    ...(event.time && { time: formatRational(event.time) }),
    ...(event.data !== undefined && { data: event.data }),
    ...fieldsToJSON(event),
  });
  const json: Record<string, unknown> = {
    kind: 'word',
    ...(atoms?.length && { atoms }),
    events: events.map(eventToJSON),
  };
  if (loop) json.loop = loopToJSON(loop);
  return json;
}

/** A word from its events. It throws an `InputError` for one that is empty, or whose time goes back. */
export function createWord(listing: WordListing, locate?: Locator): Word {
  const { events, atoms } = listing;
  const refuse = refuserOf(locate);
  if (!events.length) refuse('empty-input', 'a word needs at least one event', 'events');
  const times = checkedTimes(events, refuse);
  const loop = listing.loop && (times ? listing.loop : { start: listing.loop.start });
  if (loop) checkLoopStart(loop.start, events.length, refuse);
  if (loop && times) checkPeriod(loop, times, refuse);
  return wordOfTable({
    ...tableOf(events, atoms),
    times: times && timesOf(times),
    loop,
    toJSON: () => wordToJSON({ events, loop, atoms }),
  });
}
