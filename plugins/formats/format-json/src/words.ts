import {
  createSignal,
  createWord,
  type EventListing,
  type SegmentListing,
  type Signal,
  type Word,
  type WordListing,
} from '@tensekit/models';
import { isRecord, type Fields, type Path, type Shape } from './shape';

const INTERVAL = /^\s*([[(])([^,]+),([^,]+)([\])])\s*$/;
const EVENT_FIELDS = ['labels', 'time', 'data', 'fields'];
const SEGMENT_FIELDS = ['interval', 'labels', 'fields'];

function readContent(json: Fields, path: Path, shape: Shape): Pick<EventListing, 'labels' | 'fields'> {
  const labels = shape.names(json.labels, [...path, 'labels']);
  if (json.fields === undefined) return { labels };
  const entries = Object.entries(shape.record(json.fields, [...path, 'fields']));
  return {
    labels,
    fields: Object.fromEntries(entries.map(([name, value]) => [name, shape.scalar(value, [...path, 'fields', name])])),
  };
}

function readEvent(value: unknown, path: Path, shape: Shape): EventListing {
  const json = shape.record(value, path, EVENT_FIELDS);
  return {
    ...readContent(json, path, shape),
    time: json.time === undefined ? undefined : shape.rational(json.time, [...path, 'time']),
    data: json.data === undefined ? undefined : shape.scalar(json.data, [...path, 'data']),
  };
}

function readLoop(value: unknown, shape: Shape): WordListing['loop'] {
  if (value === undefined || value === null) return undefined;
  const { start, period } = shape.record(value, ['loop'], ['start', 'period']);
  if (typeof start !== 'number') return shape.expected(['loop', 'start'], 'an index, counted from 0', start);
  return { start, period: period === undefined ? undefined : shape.rational(period, ['loop', 'period']) };
}

export function readWord(json: Fields, shape: Shape): Word {
  shape.record(json, [], ['kind', 'version', 'atoms', 'events', 'loop']);
  const events = shape.list(json.events, ['events']).map((event, index) => readEvent(event, ['events', index], shape));
  return createWord(
    { events, loop: readLoop(json.loop, shape), atoms: shape.names(json.atoms ?? [], ['atoms']) },
    shape.locate,
  );
}

/** A finite word from a plain list, each event a label, a list of labels, or an event in full. */
export function readEventList(items: readonly unknown[], shape: Shape): Word {
  const events = items.map((item, index) =>
    isRecord(item)
      ? readEvent(item, [index], shape)
      : { labels: typeof item === 'string' ? [item] : shape.names(item, [index]) },
  );
  return createWord({ events }, (path) => shape.locate(path.slice(1)));
}

function readSegment(value: unknown, path: Path, shape: Shape): SegmentListing {
  const json = shape.record(value, path, SEGMENT_FIELDS);
  const at = [...path, 'interval'];
  const match = typeof json.interval === 'string' ? INTERVAL.exec(json.interval) : null;
  if (!match) return shape.expected(at, 'an interval such as "[0,1)" or "(1,5/2]"', json.interval);
  const [, opening, from, to, closing] = match;
  const ends = {
    from: shape.rational(from, at),
    fromOpen: opening === '(',
    to: shape.rational(to, at),
    toOpen: closing === ')',
  };
  return { ...ends, ...readContent(json, path, shape) };
}

export function readSignal(json: Fields, shape: Shape): Signal {
  shape.record(json, [], ['kind', 'version', 'atoms', 'segments', 'loop']);
  const segments = shape
    .list(json.segments, ['segments'])
    .map((segment, index) => readSegment(segment, ['segments', index], shape));
  const given = readLoop(json.loop, shape);
  const loop = given && {
    start: given.start,
    period: given.period ?? shape.expected(['loop', 'period'], 'a number above 0', undefined),
  };
  return createSignal({ segments, loop, atoms: shape.names(json.atoms ?? [], ['atoms']) }, shape.locate);
}
