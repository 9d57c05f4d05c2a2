// Aggregates for all spans of a trace at once. Each gives a valuation by the place in the trace, or nothing if the
// values are such that they must be taken one by one.
import { Amount, type Quantity } from '@tensekit/models';
import { lcm, rational, type Aggregate } from '@tensekit/syntax';
import type { Valuation } from './folds';
import type { Trace } from './layout';
import type { Picked } from './selection';

const EXACT_SUM = 2 ** 53;
const LIMB = 2n ** 20n;
const MAX_DENOMINATOR = 2n ** 256n;

/** Values as whole numbers over one denominator. */
interface Scaled {
  readonly type: Quantity['type'];
  readonly denominator: bigint;
  /** `NaN` for no value. If they are not exact, they are in `big`. */
  readonly small: Float64Array;
  readonly big?: readonly (bigint | undefined)[];
}

function scaled(spans: Int32Array, valueOf: Valuation): Scaled | undefined {
  const [types, denominators] = [new Set<Quantity['type']>(), new Set<number | bigint>()];
  const small = new Float64Array(spans.length).map((_, place) => {
    const { type, n, d, big } = valueOf(spans[place]);
    if (type) types.add(type);
    if (type) denominators.add(big ? big.d : d);
    return !type ? NaN : big ? Infinity : n;
  });
  if (types.has('duration')) types.delete('number');
  let denominator = 1n;
  for (const each of denominators) if (denominator <= MAX_DENOMINATOR) denominator = lcm(denominator, BigInt(each));
  if (types.size > 1 || denominator > MAX_DENOMINATOR) return undefined;
  const [type = 'number'] = types;
  if (denominators.size <= 1 && !small.includes(Infinity)) return { type, denominator, small };
  const big = Array.from(spans, (span) => {
    const value = valueOf(span).quantity()?.amount;
    return value && value.n * (denominator / value.d);
  });
  return { type, denominator, small, big };
}

const wholeNumbers = ({ small, big }: Scaled): readonly (bigint | undefined)[] =>
  big ?? Array.from(small, (value) => (Number.isNaN(value) ? undefined : BigInt(value)));

/** Where doubles would round, each 20 bits of the values get a sweep of their own. */
function sums(picked: Picked, values: Scaled): Valuation {
  const { type, denominator, small, big } = values;
  const out = new Amount();
  const size = picked.multiplicity * small.reduce((total, value) => total + (Math.abs(value) || 0), 0);
  if (!big && size < EXACT_SUM) {
    const totals = picked.fold('sum', small);
    return (place) => out.set(totals[place] ? type : 'number', totals[place], Number(denominator));
  }
  const limbs: Float64Array[] = [];
  for (let rest = wholeNumbers(values); rest.some(Boolean); rest = rest.map((value) => value && value / LIMB))
    limbs.unshift(
      picked.fold(
        'sum',
        Float64Array.from(rest, (value) => Number((value ?? 0n) % LIMB)),
      ),
    );
  return (place) => {
    const total = limbs.reduce((high, limb) => high * LIMB + BigInt(limb[place]), 0n);
    return out.load({ type: total ? type : 'number', amount: rational(total, denominator) });
  };
}

function extremes(picked: Picked, values: Scaled, sign: number): Valuation {
  const { type, denominator, small, big } = values;
  const out = new Amount();
  const sorted = big && [...new Set(big)].filter((value) => value !== undefined).sort((a, b) => (a < b ? -1 : 1));
  const ranks = new Map(sorted?.map((value, rank) => [value, rank]));
  const best = picked.fold(
    'max',
    small.map((value, place) => sign * (big ? (ranks.get(big[place] as bigint) ?? NaN) : value)),
  );
  return (place) => {
    if (best[place] === -Infinity) return out.clear();
    const value = sign * best[place] || 0;
    return sorted
      ? out.load({ type, amount: rational(sorted[value], denominator) })
      : out.set(type, value, Number(denominator));
  };
}

export function countTable(counts: Float64Array): Valuation {
  const out = new Amount();
  return (place) => out.set('number', counts[place], 1);
}

export function valueTable(
  fn: Aggregate['fn'],
  picked: Picked,
  { spans }: Trace,
  valueOf: Valuation,
): Valuation | undefined {
  const values = scaled(spans, valueOf);
  if (!values) return undefined;
  if (fn === 'min' || fn === 'max') return picked.isUnion ? extremes(picked, values, fn === 'max' ? 1 : -1) : undefined;
  const sumOf = sums(picked, values);
  if (fn === 'sum') return sumOf;
  const [out, countOf] = [
    new Amount(),
    countTable(
      picked.fold(
        'sum',
        values.small.map((value) => (Number.isNaN(value) ? NaN : 1)),
      ),
    ),
  ];
  return (place) => {
    out.quotient(sumOf(place), countOf(place));
    if (out.type) out.type = values.type;
    return out;
  };
}
