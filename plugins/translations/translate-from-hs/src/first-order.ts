// Bozzelli, Molinari, Montanari, Peron and Sala, "Interval vs. Point Temporal Logic Model Checking", Theorem 11.
// Two variables hold an interval's ends, and a third moves one of them. Linear.
import type { Run } from '@tensekit/kernel';
import { freshVariables, withinBudget } from '@tensekit/separation';
import { and, FALSE, implies, isConnective, make, memoise, not, rebuild, TRUE, type Formula } from '@tensekit/syntax';
import { moveOf, type Move } from './moves';

type Ends = readonly [start: string, end: string];

const order = (left: string, relation: '<' | '<=' | '=', right: string): Formula =>
  make('order', [], { variables: [left, right], relation });

const quantifier = (op: string, variable: string, body: Formula): Formula =>
  body === TRUE || body === FALSE ? body : make(op, [body], { binds: variable });

/** Where a move may put the new end `z`, and the interval that it then reaches. */
function reachOf(move: Move, [x, y]: Ends, z: string): readonly [Formula, Ends] {
  switch (move) {
    case 'A':
      return [order(y, '<=', z), [y, z]];
    case 'Ai':
      return [order(z, '<=', x), [z, x]];
    case 'Bi':
      return [order(y, '<', z), [x, z]];
    case 'Ei':
      return [order(z, '<', x), [z, y]];
    case 'B':
    case 'B=':
      return [and(order(x, '<=', z), order(z, move === 'B' ? '<' : '<=', y)), [x, z]];
    default:
      return [and(order(x, move === 'E' ? '<' : '<=', z), order(z, '<=', y)), [z, y]];
  }
}

/** The sentence for a formula of moves on every interval `[0,i]` or, with `whole`, on the whole of a finite word. */
export function firstOrderSentence(formula: Formula, whole: boolean, run: Run): Formula {
  const names = freshVariables(formula, 3);
  const spare = (ends: Ends): string => names.find((name) => !ends.includes(name)) as string;
  const translators = new Map<string, (node: Formula) => Formula>();

  function on(ends: Ends): (node: Formula) => Formula {
    const translator = translators.get(ends.join()) ?? memoise((node) => withinBudget(translate(node, ends), run));
    translators.set(ends.join(), translator);
    return translator;
  }

  function length(points: number, [x, y]: Ends): Formula {
    if (points === 1) return order(x, '=', y);
    // The chain is built from its last link, where the two variables that take turns have swapped so many times.
    const turns = [x, spare([x, y])];
    let chain = make('successor', [], { variables: [turns[points % 2], y] });
    for (let left = points - 2; left > 0; left--) {
      const link = make('successor', [], { variables: [turns[(left + 1) % 2], turns[left % 2]] });
      chain = withinBudget(quantifier('exists', turns[left % 2], and(link, chain)), run);
    }
    return chain;
  }

  function translate(node: Formula, ends: Ends): Formula {
    if (isConnective(node)) return rebuild(node, node.args.map(on(ends)));
    if (node.op === 'length') return length(node.count ?? 1, ends);
    const [move, z] = [moveOf(node), spare(ends)];
    const [range, reached] = reachOf(move ?? 'B=', ends, z);
    if (move) return quantifier('exists', z, and(range, on(reached)(node.args[0])));
    return quantifier('forall', z, implies(range, make('apply', [node], { variables: [z] })));
  }

  const [x, y, z] = names;
  const body = on([x, y])(formula);
  const isLast = not(quantifier('exists', z, order(y, '<', z)));
  const ending = body.free.includes(y) ? quantifier('forall', y, whole ? implies(isLast, body) : body) : body;
  return ending.free.includes(x)
    ? quantifier('exists', x, and(quantifier('forall', y, order(x, '<=', y)), ending))
    : ending;
}
