/**
 * FO as HTL, after Kara and Schwentick, Expressiveness of Hybrid Temporal Logic on Data Words, Theorem 3.1.
 *
 * A quantifier becomes a search that binds what it finds. The paper searches the whole word; here a guard such as
 * `x < y` turns the search into `F+` from `x`, and atoms about the position just found need no jump. The result is
 * linear in size and has the same variables.
 */
import { converse, FALSE, isConnective, make, memoise, not, rebuild, TRUE, type Formula } from '@tensekit/syntax';
import { bindWhereRead, jumpTo, variableOf } from './variables';

/** The variable that names the present; nothing at the word's start. */
type Now = string | undefined;

const DUALS: Readonly<Record<string, string>> = { F: 'G', O: 'H', X: 'WX', Y: 'Z' };

/** The operator that leads from one variable of `x < y`, `x <= y` or `y = x + 1` to the other. */
function move({ op, relation }: Formula, forward: boolean, body: Formula, universal = false): Formula {
  if (relation === '=' || body === (universal ? TRUE : FALSE)) return body;
  const name = op === 'successor' ? (forward ? 'X' : 'Y') : forward ? 'F' : 'O';
  return make(universal ? DUALS[name] : name, [body], { strict: relation === '<' });
}

const at = (variable: string, now: Now, body: Formula): Formula => (variable === now ? body : jumpTo(variable, body));

function relate(atom: Formula, now: Now): Formula {
  const [first, second] = atom.variables ?? [];
  if (first === second && atom.op !== 'similar') return atom.op === 'order' && atom.relation !== '<' ? TRUE : FALSE;
  const [from, to] = second === now ? [second, first] : [first, second];
  if (atom.op === 'similar') return at(from, now, make('same', [], { variables: [to] }));
  return at(from, now, move(atom, from === first, make('here', [], { variables: [to] })));
}

/** `x.a = y.b` as a comparison of the present event with a field, and `x.a = 5` as an atom. */
function compare(node: Formula, now: Now): Formula {
  const { left, relation, right } = node as Required<Formula>;
  const turned = right.kind === 'field' && right.variable === now;
  const [own, other] = turned ? [right, left] : [left, right];
  const attributes = {
    left: { kind: 'name', text: own.text },
    relation: turned ? converse(relation) : relation,
    right: other,
  } as const;
  return at(own.kind === 'field' ? own.variable : node.free[0], now, make('compare', [], attributes));
}

/** The formulas that must all hold for this one to hold. */
function conjunctsOf(formula: Formula): Formula[] {
  const parts = new Set([formula]);
  for (const part of parts) {
    const negated = part.op === 'not' ? part.args[0] : undefined;
    if (part.op === 'and') for (const arg of part.args) parts.add(arg);
    else if (negated?.op === 'or') for (const arg of negated.args) parts.add(not(arg));
    else if (negated?.op === 'implies') parts.add(negated.args[0]).add(not(negated.args[1]));
  }
  return [...parts];
}

/** A conjunct that places the quantified variable against another: best a step, and best from the present. */
function guardOf({ op, binds, args: [body] }: Formula, now: Now): Formula | undefined {
  const merit = (guard: Formula): number =>
    (guard.op === 'successor' || guard.relation === '=' ? 2 : 0) + Number(guard.free.includes(now ?? ''));
  return conjunctsOf(op === 'forall' ? not(body) : body)
    .filter((part) => part.op === 'order' || part.op === 'successor')
    .filter(({ free }) => free.length === 2 && free.includes(binds ?? ''))
    .sort((a, b) => merit(b) - merit(a))[0];
}

function assuming(guard: Formula, formula: Formula): Formula {
  const rest = memoise((node): Formula => {
    if (node === guard) return TRUE;
    return isConnective(node) ? rebuild(node, node.args.map(rest)) : node;
  });
  return rest(formula);
}

/** The HTL formula that holds at the start of the words that satisfy this closed FO formula. */
export function hybridOf(formula: Formula): Formula {
  const translators = new Map<Now, (node: Formula) => Formula>();
  function from(now: Now): (node: Formula) => Formula {
    const translator = translators.get(now) ?? memoise((node) => translate(node, now));
    translators.set(now, translator);
    return translator;
  }

  function translate(node: Formula, now: Now): Formula {
    if (node.op === 'exists' || node.op === 'forall') return search(node, now);
    if (node.op === 'apply') return at(variableOf(node), now, node.args[0]);
    if (node.op === 'compare') return compare(node, now);
    return node.variables ? relate(node, now) : rebuild(node, node.args.map(from(now)));
  }

  function search(quantifier: Formula, now: Now): Formula {
    const variable = variableOf(quantifier);
    const universal = quantifier.op === 'forall';
    const guard = guardOf(quantifier, now);
    const rest = guard ? assuming(guard, quantifier.args[0]) : quantifier.args[0];
    const body = bindWhereRead(variable, from(variable)(rest));
    if (guard) {
      const [first, second] = guard.variables ?? [];
      return at(first === variable ? second : first, now, move(guard, second === variable, body, universal));
    }
    if (body === TRUE || body === FALSE) return body;
    const onward = make(universal ? 'G' : 'F', [body]);
    if (now === undefined) return onward;
    const anywhere = make(universal ? 'H' : 'O', [onward]);
    const { free } = quantifier;
    return free.length && !free.includes(now) ? jumpTo(free[0], anywhere) : anywhere;
  }

  return from(undefined)(formula);
}
