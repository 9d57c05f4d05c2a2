import { definePlugin, type Logic, type Plugin } from '@tensekit/kernel';
import { branchingFragments, branchingSemantics, ctlStarOperators } from '@tensekit/logic-ctl-star';
import { isAtom, isConnective, subformulas, type Diagnostic, type Formula, type Operator } from '@tensekit/syntax';

export const ctlOperators: readonly Operator[] = ctlStarOperators;

const isQuantifier = ({ op }: Formula): boolean => op === 'A' || op === 'E';
const isTemporal = (node: Formula): boolean => !isQuantifier(node) && !isConnective(node) && !isAtom(node);

function validate(formula: Formula): Diagnostic | undefined {
  const unquantified = subformulas(formula).flatMap((node) => (isQuantifier(node) ? [] : node.args));
  const about = [formula, ...unquantified].find(isTemporal);
  if (!about) return undefined;
  return {
    code: 'ill-formed',
    message: `in CTL, ${about.op} must come right after A or E`,
    hint: 'ctl-star allows this',
    about,
  };
}

const logic: Logic = {
  id: 'ctl',
  title: 'Computation tree logic',
  rank: 20,
  operators: ctlOperators,
  validate,
  fragments: (formula) => branchingFragments('CTL', 'linear in the model and in the formula', formula),
  semantics: branchingSemantics,
};

export const ctl = (): Plugin => definePlugin({ name: '@tensekit/logic-ctl', logics: [logic] });
