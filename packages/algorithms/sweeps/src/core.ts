/**
 * The engines know few operators: atoms, `not`, `and`, `or`, `iff`, `X`, `Y`, `U`, `S`, `let`, `clock` and windows. Constants
 * are in the input's unit, and an operator above a free clock has no time bound.
 */
import { inInputUnit, type TimeScale } from '@tensekit/models';
import {
  FALSE,
  InputError,
  TRUE,
  compareRationals,
  subformulas,
  make,
  not,
  or,
  rebuild,
  withArgs,
  type Bound,
  type Duration,
  type Formula,
} from '@tensekit/syntax';
import { persistenceOf } from '@tensekit/terms';
import { searchOf, withoutBound, type Search } from '@tensekit/timed';

function isEmpty({ lower, lowerOpen, upper, upperOpen }: Bound): boolean {
  const order = upper ? compareRationals(lower.value, upper.value) : -1;
  return order > 0 || (order === 0 && (lowerOpen || upperOpen));
}

/** Like `rebuild`, but it also drops a search for `false` and a binder that nothing reads. */
export function rebuildCore(node: Formula, args: readonly Formula[]): Formula {
  if (node.binds !== undefined && !args[0].free.includes(node.binds)) return args[0];
  if (!searchOf(node)) return rebuild(node, args);
  return args[args.length - 1] === FALSE || (node.bound && isEmpty(node.bound)) ? FALSE : withArgs(node, args);
}

function unusedClock({ free }: Formula): string {
  let name = '#';
  while (free.includes(name)) name += '#';
  return name;
}

function coreSearch(node: Formula, { direction, step, sought, goal, keep }: Search): Formula {
  const signed = (operand: Formula): Formula => (sought ? operand : not(operand));
  const op = direction > 0 ? (step ? 'X' : 'U') : step ? 'Y' : 'S';
  const args = step ? [signed(goal)] : [keep ? signed(keep) : TRUE, signed(goal)];
  const search = rebuildCore(make(op, args, node), args);
  const found = signed(search.free.length ? withoutBound(search, unusedClock(search)) : search);
  if (node.op !== 'W') return found;
  const always = persistenceOf(node);
  return or(found, coreSearch(always, searchOf(always) as Search));
}

function inUnitOf(node: Formula, scale: TimeScale | undefined): Formula {
  const { bound, duration } = node;
  if (!bound && !duration) return node;
  if (!scale)
    throw new InputError({ code: 'no-times', message: 'this needs times, but the input has none', about: node });
  const bare = (constant: Duration): Duration => ({ value: inInputUnit(constant, scale) });
  return make(node.op, node.args, {
    ...node,
    duration: duration && bare(duration),
    bound: bound && { ...bound, lower: bare(bound.lower), upper: bound.upper && bare(bound.upper) },
  });
}

/** A function that gives formulas their core form, and remembers it. */
export function coreFormer(scale: TimeScale | undefined): (formula: Formula) => Formula {
  const cores = new Map<Formula, Formula>();
  function convert(written: Formula): Formula {
    const args = written.args.map((arg) => cores.get(arg) as Formula);
    const node = inUnitOf(withArgs(written, args), scale);
    const search = searchOf(node);
    if (search) return coreSearch(node, search);
    return node.op === 'implies' ? or(not(args[0]), args[1]) : rebuildCore(node, args);
  }
  return (formula) => {
    for (const node of cores.has(formula) ? [] : subformulas(formula))
      cores.set(node, cores.get(node) ?? convert(node));
    return cores.get(formula) as Formula;
  };
}
