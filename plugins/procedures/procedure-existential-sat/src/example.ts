/** Turns a sketch into a word or a signal. */
import type { Run } from '@tensekit/kernel';
import {
  createSignal,
  createWord,
  realiseAtoms,
  type Realisation,
  type SegmentListing,
  type Signal,
  type Word,
} from '@tensekit/models';
import {
  add,
  atomsOf,
  ceil,
  compareRationals,
  divide,
  floor,
  multiply,
  rational,
  subtract,
  ZERO,
  type Formula,
  type Rational,
} from '@tensekit/syntax';
import { constantOf, type Zone } from '@tensekit/timed';
import { coincident, merged, type Literals, type Sketch } from './search';

/** A round number strictly between the ends that passes the test, which fails only finitely often. */
function roundBetween(low: Rational, high: Rational | undefined, test: (time: Rational) => boolean): Rational {
  for (let parts = 1n; ; parts *= 2n) {
    const end = high && ceil(multiply(high, rational(parts)));
    for (let count = floor(multiply(low, rational(parts))) + 1n; end === undefined || count < end; count++) {
      if (test(rational(count, parts))) return rational(count, parts);
    }
  }
}

/**
 * A solution in which only those times are equal that must be. Each time is put strictly inside what the earlier
 * ones allow, along with those at a fixed distance from it, and that always leaves room for the later ones.
 */
function solutionOf(zone: Zone, ticksPerUnit: bigint, run: Run): Rational[] {
  const all = Array.from({ length: zone.size }, (_, time) => time);
  const solution = new Map<number, Rational>();
  const lengthOf = (ticks: bigint): Rational => divide(rational(ticks), rational(ticksPerUnit));
  const taken = new Set<string>();
  for (const time of all) {
    if (solution.has(time)) continue;
    run.tick(zone.size);
    let [low, high]: [Rational, Rational | undefined] = [ZERO, undefined];
    for (const [other, value] of solution) {
      const { ahead, back } = zone.range(other, time);
      const earliest = back === undefined ? low : subtract(value, lengthOf(constantOf(back)));
      const latest: Rational | undefined = ahead === undefined ? high : add(value, lengthOf(constantOf(ahead)));
      if (compareRationals(earliest, low) > 0) low = earliest;
      if (!high || (latest && compareRationals(latest, high) < 0)) high = latest;
    }
    const placed = (value: Rational): (readonly [number, Rational])[] =>
      all.flatMap((other) => {
        const distance = zone.distance(time, other);
        return distance === undefined ? [] : [[other, add(value, lengthOf(distance))] as const];
      });
    const isFree = (value: Rational): boolean => placed(value).every(([, { n, d }]) => !taken.has(`${n}/${d}`));
    for (const [other, value] of placed(time === 0 ? ZERO : roundBetween(low, high, isFree))) {
      solution.set(other, value);
      taken.add(`${value.n}/${value.d}`);
    }
  }
  return all.map((time) => solution.get(time) ?? ZERO);
}

/** Gives each atom that is not a plain label some truth, so that the columns it reads exist. */
function withColumns(literals: Literals, atoms: readonly Formula[], run: Run): Literals {
  const all = new Map(literals);
  for (const atom of atoms) {
    if (atom.op !== 'atom' && !all.has(atom) && !realiseAtoms(all.set(atom, false), run)) all.set(atom, true);
  }
  return all;
}

function segmentsOf(events: readonly (Realisation & { time: Rational })[]): SegmentListing[] {
  return events.flatMap(({ time, ...content }, index) => [
    ...(index ? [{ from: events[index - 1].time, fromOpen: true, to: time, toOpen: true, labels: [] }] : []),
    { from: time, fromOpen: false, to: time, toOpen: false, ...content },
  ]);
}

export function exampleOf(
  { zone, literals }: Sketch,
  formula: Formula,
  settings: { dense: boolean; ticksPerUnit: bigint; run: Run },
): Word | Signal {
  const { dense, ticksPerUnit, run } = settings;
  const times = solutionOf(zone, ticksPerUnit, run);
  const used = atomsOf(formula);
  const groups = dense ? coincident(zone) : literals.map((_, time) => [time]);
  // The sort is stable, so of two events that share a time, the one that asked for the other comes first.
  const events = groups
    .map((group, index) => {
      const own = merged(group.map((time) => literals[time])) ?? new Map<Formula, boolean>();
      return { time: times[group[0]], labels: [], ...realiseAtoms(index ? own : withColumns(own, used, run), run) };
    })
    .sort((a, b) => compareRationals(a.time, b.time));
  const atoms = used.flatMap(({ op, name }) => (op === 'atom' && name !== undefined ? [name] : []));
  return dense ? createSignal({ segments: segmentsOf(events), atoms }) : createWord({ events, atoms });
}
