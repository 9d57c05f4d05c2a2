import { modalityOf } from '@tensekit/hs-tracks';
import type { Refusal } from '@tensekit/kernel';
import { fold, type Formula } from '@tensekit/syntax';

/** What keeps a subformula out of the fragment, as it stands and under a negation. */
interface Standing {
  readonly modal: boolean;
  readonly plain?: Refusal;
  readonly negated?: Refusal;
}

const FRAGMENT = 'it takes only & and [A] [Ai] [B] [E] over propositional formulas';

const because = (about: Formula, cause: string): Refusal => ({ reason: `${cause}; ${FRAGMENT}`, about });
const negation = ({ modal, plain, negated }: Standing): Standing => ({ modal, plain: negated, negated: plain });

function standingOfModality(node: Formula, operand: Standing): Standing | undefined {
  const modality = modalityOf(node);
  if (!modality || node.count === 0) return modality && operand;
  const outward = modality.chains.flat().find((relation) => relation === 'Bi' || relation === 'Ei');
  if (outward) {
    const refusal = because(
      node,
      node.op.includes(outward) ? `it has no rule for ${node.op}` : `${node.op} needs ${outward}`,
    );
    return { modal: true, plain: refusal, negated: refusal };
  }
  return modality.box
    ? { modal: true, plain: operand.plain, negated: because(node, `a negated ${node.op} is existential`) }
    : { modal: true, plain: because(node, `${node.op} is existential`), negated: operand.negated };
}

/** `length(2)` is `[B]false`; a greater length also needs `<B>true`. */
function standingOfLength(node: Formula): Standing {
  const points = node.count ?? 1;
  if (points < 2) return { modal: false };
  const needsDiamond = (name: string): Refusal => because(node, `${name} needs <B>, which is existential`);
  const name = `length(${points})`;
  return {
    modal: true,
    plain: points > 2 ? needsDiamond(name) : undefined,
    negated: needsDiamond(`a negated ${name}`),
  };
}

function standingOfConnective(node: Formula, operands: readonly Standing[]): Standing {
  if (!operands.some((operand) => operand.modal)) return { modal: false };
  const conjunction = (parts: readonly Standing[], symbol: string): Standing => ({
    modal: true,
    plain: parts.find((part) => part.plain)?.plain,
    negated: because(node, `${symbol} makes a disjunction of a modal formula`),
  });
  switch (node.op) {
    case 'not':
      return negation(operands[0]);
    case 'and':
      return conjunction(operands, 'a negated &');
    case 'or':
      return negation(conjunction(operands.map(negation), '|'));
    case 'implies':
      return negation(conjunction([operands[0], negation(operands[1])], '->'));
    default: {
      const refusal = because(node, '<-> makes a disjunction of a modal formula');
      return { modal: true, plain: refusal, negated: refusal };
    }
  }
}

/** The outermost operator that keeps the formula, with its negations pushed inwards, out of the fragment. */
export function outsideFragment(formula: Formula): Refusal | undefined {
  return fold<Standing>(formula, (node, operands) =>
    node.op === 'length'
      ? standingOfLength(node)
      : (standingOfModality(node, operands[0]) ?? standingOfConnective(node, operands)),
  ).plain;
}
