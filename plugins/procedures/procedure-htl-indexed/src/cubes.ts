import { allOf, and, anyOf, FALSE, isConnective, memoise, not, or, type Formula } from '@tensekit/syntax';

/** A conjunction: its closed part, and the literals that read variables. */
export interface Cube {
  readonly closed: Formula;
  readonly literals: readonly Formula[];
}

/** Past this, a subformula stays in one piece. */
const MAX_CUBES = 256;

const whole = (formula: Formula): Cube =>
  formula.free.length ? { closed: allOf([]), literals: [formula] } : { closed: formula, literals: [] };

/** Joins the cubes that have the same literals, and drops those that cannot hold. */
function merged(cubes: readonly Cube[]): Cube[] {
  const byLiterals = new Map<string, Cube[]>();
  for (const cube of cubes) {
    if (cube.closed === FALSE || allOf(cube.literals) === FALSE) continue;
    const key = cube.literals
      .map(({ id }) => id)
      .sort()
      .join();
    if (!byLiterals.get(key)?.push(cube)) byLiterals.set(key, [cube]);
  }
  return [...byLiterals.values()].map((same) => ({ ...same[0], closed: anyOf(same.map(({ closed }) => closed)) }));
}

function product(left: readonly Cube[], right: readonly Cube[]): Cube[] {
  const both = (a: Cube, b: Cube): Cube => ({
    closed: and(a.closed, b.closed),
    literals: [...new Set([...a.literals, ...b.literals])],
  });
  return merged(left.flatMap((a) => right.map((b) => both(a, b))));
}

/** The operands of a conjunction or a disjunction, with an outer negation pushed in. */
function junctionOf(formula: Formula): { all: boolean; parts: readonly Formula[] } | undefined {
  const negated = formula.op === 'not';
  const node = negated ? formula.args[0] : formula;
  if (!isConnective(node)) return undefined;
  if (node.op !== 'iff')
    return { all: (node.op === 'and') !== negated, parts: negated ? node.args.map(not) : node.args };
  const [left, right] = [node.args[0], negated ? not(node.args[1]) : node.args[1]];
  return { all: false, parts: [and(left, right), not(or(left, right))] };
}

/** A disjunction of cubes that equals a formula of the core. Closed subformulas are never taken apart. */
export function cubesOf(formula: Formula): Cube[] {
  const split = memoise((node): Cube[] => {
    const junction = node.free.length ? junctionOf(node) : undefined;
    if (!junction) return merged([whole(node)]);
    const closed = junction.parts.filter(({ free }) => !free.length);
    const open = junction.parts.filter(({ free }) => free.length);
    if (!junction.all) return merged([whole(anyOf(closed)), ...open.flatMap(split)]);
    let cubes = [whole(allOf(closed))];
    for (const part of open) {
      const factor = split(part);
      cubes = product(cubes, factor.length > 1 && cubes.length * factor.length > MAX_CUBES ? [whole(part)] : factor);
    }
    return cubes;
  });
  return split(formula);
}
