// Kamp's theorem, by the proof in Gabbay, "The Declarative Past and Imperative Future". A quantifier is "at some
// position", with a binder for the position that it leaves; separation then removes the binders. Non-elementary.
import type { Run } from '@tensekit/kernel';
import { withinBudget } from '@tensekit/separation';
import {
  allOf,
  and,
  anyOf,
  FALSE,
  isConnective,
  make,
  memoise,
  not,
  or,
  rebuild,
  TRUE,
  type Formula,
} from '@tensekit/syntax';

const unary = (op: string, operand: Formula, strict?: boolean): Formula => make(op, [operand], { strict });

/** The first part under connectives alone that does not read the variable. */
function partWithout(variable: string, formula: Formula): Formula | undefined {
  const find: (node: Formula) => Formula | undefined = memoise((node) => {
    if (!node.free.includes(variable)) return node;
    if (!isConnective(node)) return undefined;
    return node.args.map(find).find(Boolean);
  });
  return find(formula);
}

function cofactor(formula: Formula, part: Formula, value: Formula): Formula {
  const replace: (node: Formula) => Formula = memoise((node) => {
    if (node === part) return value;
    return isConnective(node) ? rebuild(node, node.args.map(replace)) : node;
  });
  return replace(formula);
}

/** The operands of a conjunction or a disjunction, through negations and implications. */
function operandsAs(op: 'and' | 'or', formula: Formula): readonly Formula[] {
  if (formula.op === op) return formula.args.flatMap((operand) => operandsAs(op, operand));
  if (formula.op === 'not') return operandsAs(op === 'and' ? 'or' : 'and', formula.args[0]).map(not);
  if (formula.op !== 'implies' || op === 'and') return [formula];
  return [not(formula.args[0]), formula.args[1]].flatMap((operand) => operandsAs(op, operand));
}

/** `exists variable. body`, with whatever does not read the variable moved out of the quantifier. */
function narrowed(variable: string, body: Formula, run: Run): Formula {
  const reads = (part: Formula): boolean => part.free.includes(variable);
  if (!reads(body)) return body;
  for (const [op, join] of [
    ['and', allOf],
    ['or', anyOf],
  ] as const) {
    const parts = operandsAs(op, body);
    const outside = parts.filter((part) => !reads(part));
    if (outside.length) return join([...outside, narrowed(variable, join(parts.filter(reads)), run)]);
  }
  const part = partWithout(variable, body);
  if (!part) return make('exists', [body], { binds: variable });
  const [yes, no] = [TRUE, FALSE].map((value) => narrowed(variable, cofactor(body, part, value), run));
  return withinBudget(yes === no ? yes : or(and(part, yes), and(not(part), no)), run);
}

/** The sentence with no `forall`, in which each part of a quantifier's body reads the variable. */
function narrowAll(sentence: Formula, run: Run): Formula {
  const narrow: (node: Formula) => Formula = memoise((node) => {
    const { op, binds, variables: [x, y] = [] } = node;
    if (binds) {
      const body = narrow(node.args[0]);
      return op === 'exists' ? narrowed(binds, body, run) : not(narrowed(binds, not(body), run));
    }
    if (y !== undefined && x === y) return op === 'order' && node.relation !== '<' ? TRUE : FALSE;
    return isConnective(node) ? rebuild(node, node.args.map(narrow)) : node;
  });
  return narrow(sentence);
}

/** A relation between the present position and the one that another variable names. */
function relationAt(present: string, { op, relation, variables: [x, y] = [] }: Formula): Formula {
  const ahead = x === present;
  const other = make('here', [], { variables: [ahead ? y : x] });
  if (op === 'successor') return unary(ahead ? 'X' : 'Y', other);
  return relation === '=' ? other : unary(ahead ? 'F' : 'O', other, relation === '<');
}

/** A sentence of LTL with past and binders that holds at the start of the words that satisfy this one. */
export function withBinders(sentence: Formula, run: Run): Formula {
  const translators = new Map<string | undefined, (node: Formula) => Formula>();
  const at = (present: string | undefined): ((node: Formula) => Formula) => {
    const translator = translators.get(present) ?? memoise((node) => translate(node, present));
    translators.set(present, translator);
    return translator;
  };

  function translate(node: Formula, present: string | undefined): Formula {
    if (isConnective(node)) return rebuild(node, node.args.map(at(present)));
    if (node.op === 'apply') return node.args[0];
    if (present !== undefined && !node.binds) return relationAt(present, node);
    const body = at(node.binds)(node.args[0]);
    if (present === undefined) return unary('F', body);
    return make('let', [or(unary('O', body, true), unary('F', body))], { binds: present });
  }

  return at(undefined)(narrowAll(sentence, run));
}
