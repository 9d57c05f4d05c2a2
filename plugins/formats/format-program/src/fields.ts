import type { Value } from '@tensekit/kernel';
import { isMap, isObject, isSet } from './values';

/** What a state that is not an object is called in formulas and counterexamples. */
const WHOLE = 'state';

/** A state as a record of fields. */
export function recordOf(view: unknown): Record<string, unknown> {
  const isRecord = isObject(view) && !Array.isArray(view) && !isSet(view) && !isMap(view);
  return isRecord ? (view as Record<string, unknown>) : { [WHOLE]: view };
}

/** A value on one line. The members of a set are sorted, unless their order counts. */
export function textOf(value: unknown, inOrder = false): string {
  if (!isObject(value)) return String(value);
  const text = (part: unknown): string => textOf(part, inOrder);
  if (Array.isArray(value)) return `[${value.map(text).join(', ')}]`;
  if (isSet(value)) return `{${(inOrder ? [...value].map(text) : [...value].map(text).sort()).join(', ')}}`;
  const entries = isMap(value) ? [...value] : Object.entries(value);
  return `{${entries.map(([key, field]) => `${text(key)}: ${text(field)}`).join(', ')}}`;
}

/** Calls `visit` with the path and the value of each field, at every depth. It goes into a field if `visit` says so. */
export function walk(view: unknown, visit: (path: string, value: unknown) => boolean): void {
  function step(path: string, value: unknown): void {
    if (!visit(path, value) || !isObject(value) || isSet(value) || isMap(value)) return;
    for (const [key, field] of Object.entries(value))
      step(Array.isArray(value) ? `${path}[${key}]` : `${path}.${key}`, field);
  }
  for (const [name, value] of Object.entries(recordOf(view))) step(name, value);
}

/** A state's fields by their paths. A collection is one field, as its members come and go. */
export function describe(view: unknown, inOrder: (field: string) => boolean): Record<string, Value> {
  const fields: [string, Value][] = [];
  walk(view, (path, value) => {
    if (isObject(value) && recordOf(value) === value && Object.keys(value).length) return true;
    const isValue = typeof value === 'boolean' || Number.isFinite(value);
    fields.push([path, isValue ? (value as Value) : textOf(value, inOrder(partsOf(path)[0]))]);
    return false;
  });
  return Object.fromEntries(fields);
}

export const partsOf = (path: string): string[] => path.split(/[.[\]]+/).filter(Boolean);

export const isIndex = (key: string): boolean => /^\d+$/.test(key);
export const isCollection = (value: unknown): value is unknown[] | Set<unknown> | Map<unknown, unknown> =>
  isObject(value) && (Array.isArray(value) || isSet(value) || isMap(value));

/** The members of a list or a set, or the keys of a map, that a formula can name. */
export const namedMembersOf = (collection: unknown[] | Set<unknown> | Map<unknown, unknown>): unknown[] =>
  [...(isMap(collection) ? collection.keys() : collection)].filter((member) => !isObject(member));

function member(value: unknown, key: string): unknown {
  if (typeof value === 'string') return key === 'length' ? value.length : undefined;
  if (!isObject(value)) return undefined;
  if (Object.hasOwn(value, key)) return value[key];
  if (!isCollection(value) || (Array.isArray(value) && isIndex(key))) return undefined;
  if (key === 'size' || key === 'length') return Array.isArray(value) ? value.length : value.size;
  if (!Array.isArray(value) && value.has(key)) return isMap(value) ? value.get(key) : true;
  const found = namedMembersOf(value).filter((candidate) => String(candidate) === key);
  return isMap(value) ? (found.length ? value.get(found[0]) : undefined) : found.length > 0;
}

/** Follows the keys from a state. A member of a set or a list is a Boolean field of it. Undefined where they lead nowhere. */
export const valueAt = (view: unknown, keys: readonly string[]): unknown =>
  keys.reduce<unknown>(member, recordOf(view));

/** The size of a field that could grow without end. */
function magnitudeOf(value: unknown): number | undefined {
  if (typeof value === 'number' || typeof value === 'bigint') return Math.abs(Number(value));
  if (typeof value === 'string') return value.length;
  if (!isObject(value)) return undefined;
  return isSet(value) || isMap(value) ? value.size : Object.keys(value).length;
}

const SAMPLES = 64;
const MAX_PATH_LENGTH = 60;

/** The fields whose largest value rises from the early states to the middle ones, and again to the latest. */
export function growingFields(count: number, viewAt: (state: number) => unknown): string[] {
  const [early, middle, late] = [count / 16, count / 4, count].map((end) => {
    const largest = new Map<string, number>();
    // Half of the samples are the newest states, and the rest are spread over all before them.
    for (let sample = 0; sample < 2 * SAMPLES; sample++) {
      const state = Math.floor(sample < SAMPLES ? end - 1 - sample : (end * (sample - SAMPLES)) / SAMPLES);
      walk(viewAt(Math.max(0, state)), (path, value) => {
        largest.set(path, Math.max(largest.get(path) ?? 0, magnitudeOf(value) ?? 0));
        return path.length < MAX_PATH_LENGTH;
      });
    }
    return largest;
  });
  const sizes = (path: string): number[] => [early, middle, late].map((largest) => largest.get(path) ?? NaN);
  const growth = (path: string): number => sizes(path)[2] - sizes(path)[0];
  return [...late.keys()]
    .filter((path) => sizes(path)[0] < sizes(path)[1] && sizes(path)[1] < sizes(path)[2])
    .sort((a, b) => growth(b) - growth(a));
}
