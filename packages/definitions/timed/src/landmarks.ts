import type { Run } from '@tensekit/kernel';
import { TRUE, ZERO, add, memoise, subtract, type Duration, type Formula, type Rational } from '@tensekit/syntax';
import { constraintOf, searchOf } from './operators';

/**
 * In dense time, a formula's truth at `t` can change only where `t` plus an offset meets an anchor: the time of a
 * free clock, given by its name, or a change in the truth of a leaf. The leaf `true` changes where time ends.
 */
export type Landmarks = ReadonlyMap<Formula | string, readonly Rational[]>;

export interface LandmarkSettings {
  /** Whether the changes of this closed subformula are known. */
  isLeaf(formula: Formula): boolean;
  /** A constant in the input's unit. By default, its number. */
  constantOf?: (duration: Duration) => Rational;
  readonly run: Run;
}

/** Each offset of each part, moved by each of the shifts. */
function merge(parts: readonly Landmarks[], shifts: readonly Rational[], run: Run): Map<Formula | string, Rational[]> {
  const merged = new Map<Formula | string, Map<string, Rational>>();
  for (const [anchor, offsets] of parts.flatMap((part) => [...part])) {
    const distinct = merged.get(anchor) ?? new Map<string, Rational>();
    merged.set(anchor, distinct);
    for (const offset of offsets) {
      run.tick(shifts.length);
      for (const moved of shifts.map((shift) => add(offset, shift))) distinct.set(`${moved.n}/${moved.d}`, moved);
    }
  }
  return new Map([...merged].map(([anchor, distinct]) => [anchor, [...distinct.values()]]));
}

const negative = (value: Rational): Rational => subtract(ZERO, value);

/** A function that gives the landmarks of formulas, and remembers them. */
export function landmarkFinder({ isLeaf, constantOf, run }: LandmarkSettings): (formula: Formula) => Landmarks {
  const value = (duration: Duration): Rational => constantOf?.(duration) ?? duration.value;
  const find = memoise((node): Landmarks => {
    if (isLeaf(node)) return new Map([[node, [ZERO]]]);
    const constraint = constraintOf(node);
    if (constraint) return new Map([[constraint.clock, [negative(value(constraint.duration))]]]);
    const parts = node.args.map(find);
    if (node.binds !== undefined) {
      // The clock moves with the present, so the places that it marks can meet those that others mark.
      const others = new Map(parts[0]);
      others.delete(node.binds);
      return merge([others], [ZERO, ...(parts[0].get(node.binds) ?? []).map(negative)], run);
    }
    const search = searchOf(node);
    if (!search) return merge(parts, [ZERO], run);
    const ends = [node.bound?.lower, node.bound?.upper].flatMap((end) => (end ? [value(end)] : []));
    return merge(
      [...parts, new Map([[TRUE, [ZERO]]])],
      [ZERO, ...(search.direction > 0 ? ends : ends.map(negative))],
      run,
    );
  });
  return find;
}
