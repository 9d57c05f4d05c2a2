/** Reads the values of columns into registers. */
import { multiply, rational } from '@tensekit/syntax';
import { quantityAt, quantityOf } from '../quantities';
import type { Column, Measure, Quantity, ValueScale } from '../word';
import { Amount } from './amount';

/** So many digits are always exact in a double. */
const MAX_SHORT = 15;
const TYPES = [undefined, 'number', 'duration', 'instant', 'time'] as const;
const UNREAD = 0;
const BIG = 1 + TYPES.length;

/** Loads what a text spells. Short decimals, the common case, make no object. */
export function readAmount(text: string | undefined, scale: ValueScale, out: Amount): Amount {
  if (text === undefined) return out.clear();
  const start = Number(text.charCodeAt(0) === 45);
  let [n, d] = [0, 0];
  let at = start;
  for (; at < text.length && at < MAX_SHORT; at++) {
    const digit = text.charCodeAt(at) - 48;
    if (digit >= 0 && digit <= 9) {
      n = 10 * n + digit;
      d *= 10;
    } else if (digit === -2 && !d && at > start) d = 1;
    else break;
  }
  return at === text.length && at > start
    ? out.set('number', start ? -n : n, d || 1)
    : out.load(quantityOf(text, scale));
}

function measureReader(measure: Measure): (event: number) => Amount {
  const { type, ticks, ticksPerUnit, origin } = measure;
  const out = new Amount();
  const start = multiply(origin, rational(ticksPerUnit));
  const [first, d] = [Number(start.n), Number(ticksPerUnit)];
  if (start.d !== 1n || !('subarray' in ticks) || Math.max(Math.abs(first), d) > 2 ** 52)
    return (event) => out.load(quantityAt(measure, event));
  return (event) => out.set(type, first + ticks[event], d);
}

/** Parses each distinct value once, when it is first asked for. */
function keyedReader(column: Column, keys: Int32Array, scale: ValueScale): (event: number) => Amount {
  const out = new Amount();
  const states = new Uint8Array(column.keyCount);
  const fractions = new Float64Array(2 * column.keyCount);
  const large = new Map<number, Quantity>();
  return (event) => {
    const key = keys[event];
    const state = states[key];
    if (state === BIG) return out.load(large.get(key));
    if (state !== UNREAD) return out.set(TYPES[state - 1], fractions[2 * key], fractions[2 * key + 1]);
    const { type, n, d, big } = readAmount(column.text(event), scale, out);
    states[key] = type && big ? BIG : 1 + TYPES.indexOf(type);
    if (type && big) large.set(key, { type, amount: big });
    fractions[2 * key] = n;
    fractions[2 * key + 1] = d;
    return out;
  };
}

/** The value of a column at each event. What it returns is overwritten by the next call. */
export function amountReader(column: Column, scale: ValueScale): (event: number) => Amount {
  if (column.measure) return measureReader(column.measure);
  const keys = column.keys();
  if (keys.length < column.keyCount / 64) {
    // A table by key would cost more than it saves in a short slice of a long log.
    const out = new Amount();
    return (event) => readAmount(column.text(event), scale, out);
  }
  return keyedReader(column, keys, scale);
}
