// Structural hashing and equality of plain values.
import { Stop } from '@tensekit/kernel';

/** Thrown for a value that cannot be a state. */
export class UnfitValue extends Error {}

const MAX_DEPTH = 200;
const PLAIN_ONLY = 'make it a plain value, or give the model a view';

type Fields = Record<string, unknown>;

export const isObject = (value: unknown): value is Fields => typeof value === 'object' && value !== null;

// Tags rather than `instanceof`, as a test runner's values come from another realm.
const tagOf = (value: object): string => Object.prototype.toString.call(value);
export const isSet = (value: object): value is Set<unknown> => tagOf(value) === '[object Set]';
export const isMap = (value: object): value is Map<unknown, unknown> => tagOf(value) === '[object Map]';

function isRecord(value: object): value is Fields {
  const prototype = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null || Object.getPrototypeOf(prototype) === null;
}

export function mix(hash: number, value: number): number {
  hash = Math.imul(hash ^ value, 0x85ebca6b);
  return ((hash ^ (hash >>> 15)) + 0x1b873593) | 0;
}

function hashText(text: string): number {
  let hash = 0x811c9dc5 | 0;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return hash;
}

/** Equal values have equal hashes: the order of an object's fields, or of a set's members, does not count. */
export function hashOf(value: unknown, depth = 0): number {
  if (typeof value === 'number') return (value | 0) === value ? value | 0 : hashText(String(value));
  if (typeof value === 'string') return hashText(value);
  if (typeof value === 'boolean') return value ? 1 : 0;
  if (value === null || value === undefined) return -1;
  if (typeof value === 'bigint') return hashText(String(value));
  if (typeof value !== 'object') throw new UnfitValue(`holds a ${typeof value}; ${PLAIN_ONLY}`);
  if (depth > MAX_DEPTH)
    throw new Stop(`a state nests more than ${MAX_DEPTH} deep: it is circular, or grows without end`);
  let hash = 0;
  if (Array.isArray(value)) {
    for (let i = 0; i < value.length; i++) {
      const item: unknown = value[i];
      hash = mix(hash, typeof item === 'number' && (item | 0) === item ? item : hashOf(item, depth + 1));
    }
  } else if (isRecord(value)) {
    for (const name in value) hash = (hash + mix(mix(0, hashText(name)), hashOf(value[name], depth + 1))) | 0;
  } else if (isSet(value) || isMap(value)) {
    for (const member of value) hash = (hash + mix(1, hashOf(member, depth + 1))) | 0;
  } else {
    throw new UnfitValue(`holds an instance of ${value.constructor?.name}; ${PLAIN_ONLY}`);
  }
  return mix(hash, 7);
}

/** Identical values have equal hashes. For values that `hashOf` has accepted. */
export function orderedHashOf(value: unknown): number {
  if (!isObject(value)) return hashOf(value);
  const parts: unknown[] = isRecord(value) ? Object.entries(value) : [...(value as Iterable<unknown>)];
  return parts.reduce<number>((hash, part) => mix(hash, orderedHashOf(part)), 0);
}

function sameMembers(a: Set<unknown>, b: Set<unknown>): boolean {
  if (a.size !== b.size) return false;
  if (isSet(a) && [...a].every((member) => b.has(member))) return true;
  const unmatched = [...b];
  for (const member of a) {
    const index = unmatched.findIndex((other) => equal(member, other));
    if (index < 0) return false;
    unmatched.splice(index, 1);
  }
  return unmatched.length === 0;
}

/** Equal in depth, whatever the order of members and keys, or the sign of a zero. For values that `hashOf` has accepted. */
export function equal(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null)
    return Number.isNaN(a) && Number.isNaN(b);
  if (Array.isArray(a)) {
    if (!Array.isArray(b) || a.length !== b.length) return false;
    for (let i = 0; i < a.length; i++) if (a[i] !== b[i] && !equal(a[i], b[i])) return false;
    return true;
  }
  if (!isRecord(a) || !isRecord(b)) return tagOf(a) === tagOf(b) && sameMembers(a as Set<unknown>, b as Set<unknown>);
  let surplus = 0;
  for (const name in a) {
    const field = a[name];
    if (!equal(field, b[name]) || (field === undefined && !(name in b))) return false;
    surplus++;
  }
  return surplus === Object.keys(b).length;
}

/** Equal in depth, in order and in the sign of a zero. For values that `hashOf` has accepted. */
export function identical(a: unknown, b: unknown): boolean {
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return Object.is(a, b);
  if (a === b) return true;
  if (Array.isArray(a)) {
    if (!Array.isArray(b) || a.length !== b.length) return false;
    for (let i = 0; i < a.length; i++) {
      const item: unknown = a[i];
      if (item === b[i] ? Object.is(item, -0) !== Object.is(b[i], -0) : !identical(item, b[i])) return false;
    }
    return true;
  }
  if (!isRecord(a) || !isRecord(b))
    return tagOf(a) === tagOf(b) && identical([...(a as Set<unknown>)], [...(b as Set<unknown>)]);
  const names = Object.keys(b);
  let count = 0;
  for (const name in a) if (name !== names[count++] || !identical(a[name], b[name])) return false;
  return count === names.length;
}

/** How much there is of a value. It refuses what `hashOf` is too hasty to see: parts that would not be compared. */
export function weigh(value: unknown): number {
  if (!isObject(value)) return typeof value === 'string' ? 1 + (value.length >> 3) : 1;
  const record = isRecord(value);
  const parts: unknown[] = record ? Object.values(value) : [...(value as Iterable<unknown>)];
  const expected = record ? parts.length : Array.isArray(value) ? parts.length + 1 : 0;
  const keys = Reflect.ownKeys(value);
  if (keys.length > expected) {
    const hidden = record
      ? keys.find((key) => typeof key === 'symbol' || !Object.keys(value).includes(key))
      : keys.at(-1);
    throw new UnfitValue(`holds the property ${String(hidden)}, which cannot be compared; ${PLAIN_ONLY}`);
  }
  return parts.reduce<number>((sum, part) => sum + weigh(part), 1);
}
