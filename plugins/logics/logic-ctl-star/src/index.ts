import { definePlugin, type Fragment, type Logic, type Plugin } from '@tensekit/kernel';
import { futureOperators } from '@tensekit/logic-ltl';
import { fold, isAtom, isConnective, make, type Formula, type Operator } from '@tensekit/syntax';
import { termRefusal } from '@tensekit/terms';

export const pathQuantifiers: readonly Operator[] = [
  { form: 'prefix', op: 'A', spellings: ['A'], joins: true, brackets: 'U' },
  { form: 'prefix', op: 'E', spellings: ['E'], joins: true, brackets: 'U' },
];

export const ctlStarOperators: readonly Operator[] = [...futureOperators, ...pathQuantifiers];

/** The semantics of every branching logic. */
export const branchingSemantics: Logic['semantics'] = (model, formula) =>
  !model || model.kind === 'kripke'
    ? (termRefusal(model, formula) ?? ['infinite', 'finite'])
    : { reason: 'it speaks of Kripke structures' };

const UNIVERSAL = 1;
const EXISTENTIAL = 2;

const negated = (kinds: number): number =>
  kinds === UNIVERSAL ? EXISTENTIAL : kinds === EXISTENTIAL ? UNIVERSAL : kinds;

/** The logic `name`, or its universal or existential part if the formula has only one kind of quantifier. */
export function branchingFragments(name: string, complexity: string, formula: Formula): Fragment[] {
  const kinds = fold<number>(formula, ({ op }, operands) => {
    const all = operands.reduce((union, kind) => union | kind, op === 'A' ? UNIVERSAL : op === 'E' ? EXISTENTIAL : 0);
    if (op === 'implies') return negated(operands[0]) | operands[1];
    return op === 'not' ? negated(all) : op === 'iff' ? all | negated(all) : all;
  });
  return [{ name: `${kinds === UNIVERSAL ? 'A' : kinds === EXISTENTIAL ? 'E' : ''}${name}`, complexity }];
}

/** A path formula is read as if `A` stood before it. */
function quantified(formula: Formula): Formula {
  const isState = fold<boolean>(
    formula,
    (node, operands) =>
      node.op === 'A' || node.op === 'E' || isAtom(node) || (isConnective(node) && !operands.includes(false)),
  );
  return isState ? formula : make('A', [formula]);
}

const logic: Logic = {
  id: 'ctl-star',
  title: 'CTL*: path quantifiers over future LTL',
  rank: 30,
  operators: ctlStarOperators,
  fragments: (formula) => branchingFragments('CTL*', 'PSPACE-complete, linear in the model', quantified(formula)),
  semantics: branchingSemantics,
};

export const ctlStar = (): Plugin => definePlugin({ name: '@tensekit/logic-ctl-star', logics: [logic] });
