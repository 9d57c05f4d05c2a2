import { fold, rebuild, subformulas, type Formula } from '@tensekit/syntax';
import { withoutBound } from '@tensekit/timed';

/** A name that the formula does not use, not even as a column or before a dot, where a bound name would capture it. */
function freshClock(formula: Formula): string {
  const names = subformulas(formula).flatMap(({ name, binds, left, right }) => [name, binds, left?.text, right?.text]);
  const taken = new Set(names.map((name) => name?.split('.')[0]));
  for (let index = 0; ; index++) {
    const clock = 'xyz'[index] ?? `x${index - 2}`;
    if (!taken.has(clock)) return clock;
  }
}

/** Trades each time bound for a clock. One name serves them all, as none is read below the next bound's binder. */
export function toTptl(formula: Formula): Formula {
  const clock = freshClock(formula);
  return fold<Formula>(formula, (node, args) => withoutBound(rebuild(node, args), clock));
}
