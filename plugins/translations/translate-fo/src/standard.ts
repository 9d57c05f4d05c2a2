// The standard translation, which spells out the definition of each operator, in three variables. Linear, but for `W`.
import { freshVariables } from '@tensekit/separation';
import {
  and,
  FALSE,
  implies,
  isConnective,
  make,
  memoise,
  not,
  or,
  rebuild,
  TRUE,
  type Formula,
} from '@tensekit/syntax';

const quantifier = (op: string, variable: string, body: Formula): Formula =>
  body === TRUE || body === FALSE ? body : make(op, [body], { binds: variable });

const PAST = new Set(['Y', 'Z', 'O', 'H', 'S', 'T']);

/** The sentence that holds on the words at whose start a formula of LTL holds. */
export function standardTranslation(formula: Formula): Formula {
  const names = freshVariables(formula, 3);
  const at = names.map((_, index): ((node: Formula) => Formula) => memoise((node) => translate(node, index)));

  function translate(node: Formula, index: number): Formula {
    if (isConnective(node)) return rebuild(node, node.args.map(at[index]));
    if (node.args.length === 0) return make('apply', [node], { variables: [names[index]] });
    const [there, between] = [(index + 1) % 3, (index + 2) % 3];
    const pair = (from: number, to: number): string[] =>
      (PAST.has(node.op) ? [to, from] : [from, to]).map((i) => names[i]);
    const before = (from: number, to: number, strict = false): Formula =>
      make('order', [], { variables: pair(from, to), relation: strict ? '<' : '<=' });
    const some = (guard: Formula, body: Formula): Formula => quantifier('exists', names[there], and(guard, body));
    const until = (hold: Formula, goal: Formula): Formula => {
      const onTheWay = and(before(index, between, node.strict), before(between, there, true));
      const held = hold === TRUE ? TRUE : quantifier('forall', names[between], implies(onTheWay, at[between](hold)));
      return some(before(index, there, node.strict), and(at[there](goal), held));
    };
    const [a, b] = node.args;
    switch (node.op) {
      case 'X':
      case 'Y':
        return some(make('successor', [], { variables: pair(index, there) }), at[there](a));
      case 'WX':
      case 'Z':
        return not(some(make('successor', [], { variables: pair(index, there) }), not(at[there](a))));
      case 'F':
      case 'O':
        return until(TRUE, a);
      case 'G':
      case 'H':
        return not(until(TRUE, not(a)));
      case 'U':
      case 'S':
        return until(a, b);
      default:
        return not(node.op === 'W' ? until(not(b), not(or(a, b))) : until(not(a), not(b)));
    }
  }

  const [x, y] = names;
  if (formula.op === 'G' && !formula.strict) return quantifier('forall', x, at[0](formula.args[0]));
  if (formula.op === 'F' && !formula.strict) return quantifier('exists', x, at[0](formula.args[0]));
  const first = quantifier('forall', y, make('order', [], { variables: [x, y], relation: '<=' }));
  const body = at[0](formula);
  return body === TRUE ? TRUE : quantifier('exists', x, and(first, body));
}
