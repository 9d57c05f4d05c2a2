import { and, fold, make, not, or, rebuild, type Formula } from '@tensekit/syntax';

/** The relations by which the others are defined. */
type BasicRelation = 'A' | 'Ai' | 'B' | 'Bi' | 'E' | 'Ei';

/** Allen's relations, with `i` for an inverse, and `G` for any subinterval. */
export type IntervalRelation = BasicRelation | 'L' | 'Li' | 'D' | 'Di' | 'O' | 'Oi' | 'G';

/** The relation of a diamond or a box; nothing for any other node. */
export function relationOf({ op }: Formula): IntervalRelation | undefined {
  return /^[<[]([ABELDO]i?|G)[>\]]$/.exec(op)?.[1] as IntervalRelation | undefined;
}

export const diamond = (relation: IntervalRelation, operand: Formula): Formula => make(`<${relation}>`, [operand]);

/** True of the intervals of exactly so many points. */
export const lengthIs = (count: number): Formula => make('length', [], { count });

const long = (formula: Formula): Formula => and(not(lengthIs(1)), formula);

function expandDiamond(relation: IntervalRelation, operand: Formula, strict: boolean): Formula {
  const some = (basic: BasicRelation, goal: Formula): Formula => diamond(basic, strict ? long(goal) : goal);
  switch (relation) {
    case 'L':
      return some('A', long(some('A', operand)));
    case 'Li':
      return some('Ai', long(some('Ai', operand)));
    case 'O':
      return some('E', long(some('Bi', operand)));
    case 'Oi':
      return some('B', long(some('Ei', operand)));
    case 'D':
      return some('B', some('E', operand));
    case 'Di':
      return some('Bi', some('Ei', operand));
    case 'G': {
      const atSuffix = or(operand, some('E', operand));
      return or(atSuffix, some('B', atSuffix));
    }
    default:
      return some(relation, operand);
  }
}

/**
 * The formula with no modalities but `<A>`, `<B>`, `<E>` and their inverses, and without repeats. With `strict`, the
 * result is to be read without it: on each interval of two points or more it then has the formula's strict value.
 */
export function expandModalities(formula: Formula, { strict = false }: { readonly strict?: boolean } = {}): Formula {
  return fold<Formula>(formula, (node, operands) => {
    const relation = relationOf(node);
    if (!relation) return rebuild(node, operands);
    const dual = node.op.startsWith('[') ? not : (same: Formula): Formula => same;
    let goal = dual(operands[0]);
    for (let round = 0; round < (node.count ?? 1); round++) goal = expandDiamond(relation, goal, strict);
    return dual(goal);
  });
}
