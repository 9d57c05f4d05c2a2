import { bindWhereRead, jumpTo, variableOf } from '@tensekit/data-words';
import { tidyNegations } from '@tensekit/separation';
import { FALSE, fold, isConnective, make, memoise, rebuild, TRUE, withArgs, type Formula } from '@tensekit/syntax';
import { byDefinition } from '@tensekit/terms';

const DUALS = new Map(
  Object.entries({ F: 'G', G: 'F', O: 'H', H: 'O', WX: 'X', Z: 'Y', exists: 'forall', forall: 'exists' }),
);

export const FUTURE: ReadonlySet<string> = new Set(['X', 'WX', 'F', 'G', 'U', 'R', 'W']);
export const PAST: ReadonlySet<string> = new Set(['Y', 'Z', 'O', 'H', 'S', 'T']);

const UNIVERSAL = new Set(['WX', 'Z', 'G', 'H', 'R', 'T', 'W']);
const STEPS = new Set(['X', 'WX', 'Y', 'Z']);
const UNARY_FORMS = new Map(Object.entries({ U: 'F', S: 'O', R: 'G', T: 'H' }));

/** Whether the operator says nothing of the present. */
export const skipsPresent = ({ op, strict }: Formula): boolean => strict === true || STEPS.has(op);

function temporal(node: Formula, args: readonly Formula[]): Formula {
  const [first] = args;
  const last = args[args.length - 1];
  const [settled, hopeful] = UNIVERSAL.has(node.op) ? [TRUE, FALSE] : [FALSE, TRUE];
  const plain = !skipsPresent(node) && !node.bound;
  if (node.op === 'W') {
    if (first === TRUE || last === TRUE) return TRUE;
    return first === FALSE ? last : last === FALSE ? make('G', [first]) : rebuild(node, args);
  }
  if (last === settled || (plain && last === hopeful)) return last;
  const unary = UNARY_FORMS.get(node.op);
  if (unary && first === hopeful) return make(unary, [last], node);
  if (unary && plain && (first === settled || first === last)) return last;
  const repeats = !unary && plain && first.op === node.op && !first.strict && !first.bound;
  return repeats ? first : rebuild(node, args);
}

/** What a formula says if it is judged at the position of the variable. */
export function standingAt(variable: string, formula: Formula): Formula {
  const stand = memoise((node): Formula => {
    if (isConnective(node)) return rebuild(node, node.args.map(stand));
    if (node.variables?.[0] !== variable) return node;
    return node.op === 'here' ? TRUE : node.op === 'at' ? stand(node.args[0]) : node;
  });
  return stand(formula);
}

/** The node over new operands, with constants folded and idle binders and jumps dropped. */
export function folded(node: Formula, args: readonly Formula[]): Formula {
  if (FUTURE.has(node.op) || PAST.has(node.op)) return temporal(node, args);
  if (node.op !== 'let' && node.op !== 'at') {
    return node.binds && !args[0].free.includes(node.binds) ? args[0] : rebuild(node, args);
  }
  const variable = variableOf(node);
  return (node.op === 'let' ? bindWhereRead : jumpTo)(variable, standingAt(variable, args[0]));
}

export const foldedAll = (formula: Formula): Formula =>
  fold<Formula>(formula, (node, args) => {
    // The rewritings know `W`, `R` and `T` only without a time bound.
    const plain = node.bound && 'WRT'.includes(node.op) && byDefinition(withArgs(node, args));
    return plain ? foldedAll(plain) : folded(node, args);
  });

/** An equal formula of HTL or FO that is easier to read. It adds no kind of operator and no variable. */
export const tidy = (formula: Formula): Formula => tidyNegations(foldedAll(formula), (op) => DUALS.get(op));
