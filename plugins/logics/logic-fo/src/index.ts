import { definePlugin, type Logic, type Plugin } from '@tensekit/kernel';
import { withVariables } from '@tensekit/logic-htl';
import { isWord } from '@tensekit/models';
import { isAtom, isPropositional, subformulas, type Diagnostic, type Formula } from '@tensekit/syntax';
import { termRefusal } from '@tensekit/terms';
import { foOperators } from './operators';

export { foOperators };

function validate(formula: Formula): Diagnostic | undefined {
  const nodes = subformulas(formula);
  const misapplied = nodes.find(({ op, args }) => op === 'apply' && !isPropositional(args[0]));
  if (misapplied) return { code: 'ill-formed', message: 'only atoms can be applied to a position', about: misapplied };
  const outside = new Set([formula]);
  for (const node of nodes.reverse()) {
    if (!outside.has(node) || node.op === 'apply') continue;
    if (isAtom(node))
      return {
        code: 'ill-formed',
        message: 'in first-order logic an atom needs a position',
        hint: 'as in p(x)',
        about: node,
      };
    if (node.test) {
      const hint = 'name the position with let, as in G let x. G v - x.v <= 3';
      return { code: 'ill-formed', message: 'in first-order logic, fields can only be compared', hint, about: node };
    }
    if (node.left?.kind === 'name') {
      const hint = `write ${node.free[0]}.${node.left.text}, or the same with another variable`;
      return { code: 'ill-formed', message: 'in first-order logic a column needs a position', hint, about: node };
    }
    for (const operand of node.args) outside.add(operand);
  }
  return undefined;
}

const comparesData = (formula: Formula): boolean =>
  subformulas(formula).some(({ op, free }) => op === 'similar' || (op === 'compare' && free.length > 0));

const logic: Logic = {
  id: 'fo',
  title: 'First-order logic on words and data words',
  rank: 100,
  operators: foOperators,
  validate,
  fragments: (formula) => [withVariables(comparesData(formula) ? 'FO on data words' : 'FO', formula)],
  semantics(model, formula) {
    if (isWord(model)) return [model.loop ? 'infinite' : 'finite'];
    if (!model || (model.kind === 'kripke' && !comparesData(formula)))
      return termRefusal(model, formula) ?? ['infinite', 'finite'];
    return { reason: 'it speaks of words and, if it compares no data values, of Kripke structures' };
  },
};

export const fo = (): Plugin => definePlugin({ name: '@tensekit/logic-fo', logics: [logic] });
