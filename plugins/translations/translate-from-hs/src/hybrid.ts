// Bozzelli, Molinari, Montanari, Peron and Sala, "Interval vs. Point Temporal Logic Model Checking", Proposition 2.
// The present position is one end of the interval, and a variable names the other. The paper always stands at the
// last point; here a formula is read at the end that it moves, so a binder is needed only to change ends. Linear.
import type { Run } from '@tensekit/kernel';
import { freshVariables, withinBudget } from '@tensekit/separation';
import {
  and,
  FALSE,
  implies,
  isAtom,
  isConnective,
  make,
  memoise,
  not,
  rebuild,
  TRUE,
  type Formula,
} from '@tensekit/syntax';
import { moveOf, type Move } from './moves';

/** The intervals that are judged: all `[0,i]` of a path or of a tree, or a finite word as a whole. */
export type Scope = 'path' | 'tree' | 'word';

/** An end of the interval at which a formula is read. */
interface Side {
  /** The variable that names this end when the formula is read at the other. */
  readonly variable: string;
  /** Next, sometime and until, towards the other end. */
  readonly inwards: readonly [string, string, string];
  readonly moves: readonly Move[];
}

const unary = (op: string, operand: Formula): Formula =>
  operand === FALSE || (operand === TRUE && op !== 'X' && op !== 'Y') ? operand : make(op, [operand]);

const here = ({ variable }: Side): Formula => make('here', [], { variables: [variable] });

const bind = ({ variable }: Side, body: Formula): Formula =>
  body.free.includes(variable) ? make('let', [body], { binds: variable }) : body;

/** A well-formed sentence of hybrid CTL* for a formula of moves. Only a tree needs path quantifiers. */
export function hybridSentence(formula: Formula, scope: Scope, run: Run): Formula {
  const [x, y] = freshVariables(formula, 2);
  const start: Side = { variable: x, inwards: ['X', 'F', 'U'], moves: ['Ai', 'E', 'E=', 'Ei'] };
  const end: Side = { variable: y, inwards: ['Y', 'O', 'S'], moves: ['A', 'B', 'B=', 'Bi'] };
  const atStart: (node: Formula) => Formula = memoise((node) => withinBudget(translate(node, start, end), run));
  const atEnd: (node: Formula) => Formula = memoise((node) => withinBudget(translate(node, end, start), run));
  const at = (side: Side): ((node: Formula) => Formula) => (side === start ? atStart : atEnd);

  function onSomePath(body: Formula, side: Side): Formula {
    if (scope !== 'tree' || side === start) return body;
    return and(body.free.length ? unary('O', here(start)) : TRUE, unary('E', body));
  }

  function translate(node: Formula, side: Side, other: Side): Formula {
    // A conjunction of atoms holds at each point as an atom does, and one until is far cheaper to separate than many.
    const isPointwise = node.op === 'and' && node.args.every(isAtom);
    if (isConnective(node) && !isPointwise) return rebuild(node, node.args.map(at(side)));
    const [next, sometime, until] = side.inwards;
    const move = moveOf(node);
    if (node.op === 'length') {
      let measured = here(other);
      for (let points = 1; points < (node.count ?? 1); points++) measured = withinBudget(unary(next, measured), run);
      return measured;
    }
    if (!move) return make(until, [node, and(node, here(other))]);
    if (!side.moves.includes(move)) return bind(side, unary(sometime, and(here(other), at(other)(node))));

    const operand = at(side)(node.args[0]);
    const [nextOutwards, sometimeOutwards] = other.inwards;
    const outwards = unary(sometimeOutwards, operand);
    if (move === 'A' || move === 'Ai') return onSomePath(bind(other, outwards), side);
    if (move === 'Bi' || move === 'Ei') return onSomePath(unary(nextOutwards, outwards), side);
    const inside = unary(sometime, and(unary(sometime, here(other)), operand));
    return move.endsWith('=') ? inside : unary(next, inside);
  }

  const body = atEnd(formula);
  return bind(start, unary('G', scope === 'word' ? implies(not(unary('X', TRUE)), body) : body));
}
