import { definePlugin, type Hop, type Plugin, type Question, type Translation } from '@tensekit/kernel';
import { dualQuantifier, simplify, tidyNegations, toFuture, withinBudget, type Horizon } from '@tensekit/separation';
import { subformulas, type Formula } from '@tensekit/syntax';
import { withBinders } from './kamp';
import { standardTranslation } from './standard';

const hops = (from: string, to: string): Hop[] =>
  ['infinite', 'finite'].map((semantics) => ({ from: { logic: from, semantics }, to: { logic: to, semantics } }));

const horizonOf = ({ semantics }: Question): Horizon => (semantics === 'finite' ? 'finite' : 'infinite');

const readsData = (node: Formula): boolean => node.op === 'similar' || (node.op === 'compare' && node.free.length > 0);

const foToLtl: Translation = {
  id: 'fo-to-ltl',
  title: "FO without ~ to future LTL (Kamp's theorem)",
  hops: hops('fo', 'ltl'),
  cost: 20,
  refuses({ formula }) {
    const about = subformulas(formula).find(readsData);
    return about && { reason: 'LTL cannot compare the data at two positions', about };
  },
  translate: (question, _to, run) => toFuture(withBinders(question.formula, run), horizonOf(question), run),
};

const ltlToFo: Translation = {
  id: 'ltl-to-fo',
  title: 'LTL with past to FO with three variables',
  hops: hops('ltl', 'fo'),
  translate(question, _to, run) {
    const sentence = standardTranslation(simplify(question.formula, horizonOf(question), run));
    return withinBudget(tidyNegations(sentence, dualQuantifier), run);
  },
};

/** The translations between first-order logic on words and LTL. */
export const foLtl = (): Plugin => definePlugin({ name: '@tensekit/translate-fo', translations: [foToLtl, ltlToFo] });
