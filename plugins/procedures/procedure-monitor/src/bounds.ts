import { compareRationals, converse, rational, ZERO, type Bound, type Formula } from '@tensekit/syntax';

// The durations here are all in the input's unit.

const UNBOUNDED: Bound = { lower: { value: ZERO }, lowerOpen: false, upperOpen: true };

export function isEmpty({ lower, lowerOpen, upper, upperOpen }: Bound): boolean {
  return upper !== undefined && compareRationals(lower.value, upper.value) >= (lowerOpen || upperOpen ? 0 : 1);
}

/** The distances within the bound at which a clock that was started at distance 0 meets its constraint. */
export function narrowed(bound: Bound = UNBOUNDED, clock: Formula, backwards: boolean): Bound {
  const { n, d } = clock.duration?.value ?? ZERO;
  const limit = { value: rational(backwards ? -n : n, d) };
  const relation = backwards ? converse(clock.relation ?? '=') : (clock.relation ?? '=');
  const open = relation === '<' || relation === '>';
  const above = compareRationals(limit.value, bound.lower.value);
  const below = bound.upper ? compareRationals(bound.upper.value, limit.value) : 1;
  return {
    ...bound,
    ...(relation[0] !== '<' && above >= (open ? 0 : 1) && { lower: limit, lowerOpen: open }),
    ...(relation[0] !== '>' && below >= (open ? 0 : 1) && { upper: limit, upperOpen: open }),
  };
}
