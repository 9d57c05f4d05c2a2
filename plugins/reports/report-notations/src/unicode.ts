import type { Notation } from '@tensekit/kernel';
import { foOperators } from '@tensekit/logic-fo';
import { hsOperators } from '@tensekit/logic-hs';
import { htlOperators } from '@tensekit/logic-htl';
import { hybridCtlStarOperators } from '@tensekit/logic-hybrid-ctl-star';
import { coreOperators, fold, isAtom, isConnective, make, print, type Formula, type Operator } from '@tensekit/syntax';
import { unprintable } from './writer';

const CONSTANTS: readonly Operator[] = [
  { form: 'custom', op: 'true', spellings: ['⊤'], print: () => '⊤' },
  { form: 'custom', op: 'false', spellings: ['⊥'], print: () => '⊥' },
];

const OPERATORS = [
  ...coreOperators,
  ...CONSTANTS,
  ...htlOperators,
  ...hybridCtlStarOperators,
  ...hsOperators,
  ...foOperators,
];

// The printer spells the connectives in its own way, so they take other names here.
const renamed = (op: string): string => `${op} as a symbol`;

const asciiIn = (spelling: string): number => spelling.replace(/\P{ASCII}/gu, '').length;

/** The table in which each operator has first the symbol that its logic reads for it, if there is one: ⟨B̄⟩, not ⟨Bi⟩. */
const SYMBOLIC = OPERATORS.map((operator): Operator => {
  const op = isConnective(make(operator.op)) ? renamed(operator.op) : operator.op;
  return { ...operator, op, spellings: operator.spellings.toSorted((a, b) => asciiIn(a) - asciiIn(b)) };
});

export const unicodeNotation: Notation = {
  id: 'unicode',
  title: "Any logic, in the papers' symbols; it parses again",
  print(formula) {
    const symbolic = fold<Formula>(formula, (node, operands) => {
      if (!isAtom(node) && node.op !== 'compare' && !OPERATORS.some(({ op }) => op === node.op)) {
        throw unprintable(`the operator ${node.op} has no known symbol`);
      }
      return make(isConnective(node) ? renamed(node.op) : node.op, operands, node);
    });
    return print(symbolic, SYMBOLIC);
  },
};
