// The formulas that speak of one path. A temporal operator is a quantifier over the points before or after `NOW`.
import { Stop, type Delegate, type Work } from '@tensekit/kernel';
import { boardOf, buildBottomUp, connectiveOf, type Arena, type Colouring } from '@tensekit/refinement';
import type { Formula } from '@tensekit/syntax';
import { FirstOrder } from './first-order';
import type { Marked } from './marked';

/** Variables that no formula can name: the present, and two for the meaning of temporal operators. */
export const NOW = ' now';
const THEN = ' then';
const BETWEEN = ' between';

const PAST = new Set(['Y', 'Z', 'O', 'H', 'S', 'T']);
/** Each of these is the negation of its dual on the negated operands. */
const DUALS: Readonly<Record<string, string>> = { WX: 'X', Z: 'Y', G: 'F', H: 'O', R: 'U', T: 'S' };

function temporal(logic: FirstOrder<Colouring>, op: string, strict: boolean, operands: Marked[]): Marked {
  const negated = operands.map((operand) => logic.not(operand));
  if (op in DUALS) return logic.not(temporal(logic, DUALS[op], strict, negated));
  if (op === 'W') return logic.not(temporal(logic, 'U', strict, [negated[1], logic.and(...negated)]));
  const inTime = (near: string, far: string): [string, string] => (PAST.has(op) ? [far, near] : [near, far]);
  const beyond = (near: string, far: string, strictly: boolean): Marked => {
    const [earlier, later] = inTime(near, far);
    return logic.order(earlier, strictly ? '<' : '<=', later);
  };
  const goal = logic.rename(operands[operands.length - 1], NOW, THEN);
  if (op === 'X' || op === 'Y') return logic.exists(THEN, logic.and(logic.successor(...inTime(NOW, THEN)), goal));
  const reached = logic.and(beyond(NOW, THEN, strict), goal);
  if (op === 'F' || op === 'O') return logic.exists(THEN, reached);
  if (op !== 'U' && op !== 'S') throw new Stop(`marked-automata has no rule for ${op}`);
  const obstacle = logic.and(
    beyond(NOW, BETWEEN, strict),
    beyond(BETWEEN, THEN, true),
    logic.rename(negated[0], NOW, BETWEEN),
  );
  return logic.exists(THEN, logic.and(reached, logic.not(logic.exists(BETWEEN, obstacle))));
}

function build(logic: FirstOrder<Colouring>, node: Formula, operands: Marked[]): Marked {
  const { op, binds = '', variables: [x, y] = [] } = node;
  const connective = connectiveOf(node);
  if (connective) return operands.reduce((first, second) => logic.combine(first, second, connective));
  switch (op) {
    case 'true':
    case 'false':
      return logic.constant(op === 'true');
    case 'not':
      return logic.not(operands[0]);
    case 'exists':
    case 'forall':
      return logic[op](binds, operands[0]);
    case 'apply':
      return logic.rename(operands[0], NOW, x);
    case 'order':
      return logic.order(x, node.relation ?? '=', y);
    case 'successor':
      return logic.successor(x, y);
    case 'let':
      return logic.rename(operands[0], binds, NOW);
    case 'here':
      return logic.order(NOW, '=', x);
    default:
      return temporal(logic, op, node.strict === true, operands);
  }
}

/** The automaton of a formula, given those of its leaves. It refines the arena by the future of each path. */
export function* compileLinear(
  arena: Arena,
  formula: Formula,
  leaves: ReadonlyMap<Formula, Marked>,
  checker: Pick<Delegate, 'print'>,
): Work<Marked> {
  const logic = new FirstOrder(boardOf(arena));
  const [automaton] = yield* buildBottomUp<Marked>(
    arena,
    {
      roots: [formula],
      operandsOf: (node) => (leaves.has(node) ? [] : node.args),
      build: (node, operands) => leaves.get(node) ?? build(logic, node, operands),
    },
    checker,
  );
  return automaton;
}
