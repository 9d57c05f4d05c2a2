import { allOf, anyOf, fold, implies, make, not, rebuild, type Formula } from '@tensekit/syntax';

const smallest = (...choices: Formula[]): Formula => choices.reduce((a, b) => (b.size < a.size ? b : a));

/** A formula, and its negation. */
type Pair = readonly [Formula, Formula];

/** A disjunction, as an implication if that saves negations. */
function disjunction(operands: readonly Pair[]): Formula {
  const plain = anyOf(operands.map(([formula]) => formula));
  const premises = operands.filter(([formula, negation]) => negation.size < formula.size);
  if (premises.length === 0 || premises.length === operands.length) return plain;
  const premise = allOf(premises.map(([, negation]) => negation));
  const others = operands.filter(([formula, negation]) => negation.size >= formula.size);
  const conclusion = anyOf(others.map(([formula]) => formula));
  return smallest(implies(premise, conclusion), plain);
}

/** Moves negations to where the fewest are needed. `dualOf` names the dual of a unary operator, such as a box. */
export function tidyNegations(formula: Formula, dualOf: (op: string) => string | undefined): Formula {
  const combine = (node: Formula, operands: Pair[]): Pair => {
    const swapped = operands.map(([plain, negated]): Pair => [negated, plain]);
    const [plain, negated] = [operands, swapped].map((pairs) => pairs.map(([first]) => first));
    const settle = (yes: Formula, no: Formula): Pair => [smallest(yes, not(no)), smallest(no, not(yes))];
    if (node.op === 'not') return swapped[0];
    if (node.op === 'and') return settle(rebuild(node, plain), disjunction(swapped));
    if (node.op === 'or') return settle(disjunction(operands), allOf(negated));
    if (node.op === 'implies') return settle(rebuild(node, plain), allOf([plain[0], negated[1]]));
    const [same, dual] = [rebuild(node, plain), dualOf(node.op)];
    return settle(same, dual ? make(dual, negated, node) : not(same));
  };
  return fold(formula, combine)[0];
}

/** The dual of a quantifier of first-order logic. */
export function dualQuantifier(op: string): string | undefined {
  if (op === 'exists') return 'forall';
  return op === 'forall' ? 'exists' : undefined;
}
