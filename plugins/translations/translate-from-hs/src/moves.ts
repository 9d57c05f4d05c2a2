import { flagOption, type Question, type Run } from '@tensekit/kernel';
import { withinBudget } from '@tensekit/separation';
import { and, FALSE, fold, make, not, or, rebuild, type Formula } from '@tensekit/syntax';

/** A step that changes one end of an interval. `B=` and `E=` may also leave it where it is. */
export type Move = 'A' | 'Ai' | 'B' | 'B=' | 'Bi' | 'E' | 'E=' | 'Ei';

interface Relation {
  /** Outermost first. */
  readonly moves: readonly Move[];
  /** Whether the first move must reach two points or more. */
  readonly viaLong?: boolean;
}

const DERIVED = new Map<string, Relation>([
  ['L', { moves: ['A', 'A'], viaLong: true }],
  ['Li', { moves: ['Ai', 'Ai'], viaLong: true }],
  ['O', { moves: ['E', 'Bi'], viaLong: true }],
  ['Oi', { moves: ['B', 'Ei'], viaLong: true }],
  ['D', { moves: ['B', 'E'] }],
  ['Di', { moves: ['Bi', 'Ei'] }],
  ['G', { moves: ['B=', 'E='] }],
]);

const POINT = make('length', [], { count: 1 });

export const moveOf = (node: Formula): Move | undefined => (node.op === 'move' ? (node.name as Move) : undefined);

/**
 * The question's formula over connectives, atoms, `length` and moves alone, with `strict` spelled out. No operand is
 * copied, as it would be by the usual definition of `<G>`, so the translations stay linear.
 */
export function toMoves({ formula, options }: Question, run: Run): Formula {
  const strict = flagOption(options, 'strict');
  const reach = ({ moves, viaLong }: Relation, target: Formula): Formula =>
    moves.reduceRight((operand, name, index) => {
      const long = (strict && name !== 'Bi' && name !== 'Ei') || (viaLong && index === 0);
      const wanted = long ? and(not(POINT), operand) : operand;
      return wanted === FALSE ? FALSE : withinBudget(make('move', [wanted], { name }), run);
    }, target);

  const moved = fold<Formula>(formula, (node, operands) => {
    if (node.op === 'length' && node.count === 0) return FALSE;
    const [, bracket, name] = /^([<[])(\w+)[>\]]$/.exec(node.op) ?? [];
    if (!bracket) return rebuild(node, operands);
    const sign = (operand: Formula): Formula => (bracket === '[' ? not(operand) : operand);
    let result = sign(operands[0]);
    for (let i = 0; i < (node.count ?? 1) && result !== FALSE; i++) {
      result = reach(DERIVED.get(name) ?? { moves: [name as Move] }, result);
    }
    return sign(result);
  });
  return strict ? or(POINT, moved) : moved;
}
