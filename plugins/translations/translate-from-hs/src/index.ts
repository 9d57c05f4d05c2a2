import { definePlugin, type Hop, type Plugin, type Question, type Refusal, type Translation } from '@tensekit/kernel';
import { dualQuantifier, tidyNegations, toFuture, withinBudget } from '@tensekit/separation';
import { firstOrderSentence } from './first-order';
import { GAPS } from './gaps';
import { hybridSentence } from './hybrid';
import { toMoves } from './moves';

const hop = (from: string, logic: string, semantics: string): Hop => ({
  from: { logic: 'hs', semantics: from },
  to: { logic, semantics },
});

const linearHops = (logic: string): Hop[] => [hop('trace-based', logic, 'infinite'), hop('finite', logic, 'finite')];

function refuses({ options, model, semantics }: Question): Refusal | undefined {
  if (options.track !== undefined) return { reason: 'it keeps the verdict on whole inputs, not on one track' };
  if (semantics !== 'computation-tree' || !model || model.kind === 'kripke') return undefined;
  return { reason: 'hybrid CTL* is checked on Kripke structures only' };
}

const hsToFo: Translation = {
  id: 'hs-to-fo',
  title: 'Trace-based HS, and HS on a finite word, to FO with three variables',
  hops: linearHops('fo'),
  gaps: GAPS,
  refuses,
  translate(question, to, run) {
    const sentence = firstOrderSentence(toMoves(question, run), to.semantics === 'finite', run);
    return withinBudget(tidyNegations(sentence, dualQuantifier), run);
  },
};

const hsToLtl: Translation = {
  id: 'hs-to-ltl',
  title: 'Trace-based HS, and HS on a finite word, to future LTL',
  hops: linearHops('ltl'),
  cost: 15,
  refuses,
  translate(question, to, run) {
    const finite = to.semantics === 'finite';
    const sentence = hybridSentence(toMoves(question, run), finite ? 'word' : 'path', run);
    return toFuture(sentence, finite ? 'finite' : 'infinite', run);
  },
};

const hsToHybrid: Translation = {
  id: 'hs-to-hybrid',
  title: 'Computation-tree HS to well-formed hybrid CTL*, infinite or finitary',
  hops: ['infinite', 'finite'].map((semantics) => hop('computation-tree', 'hybrid-ctl-star', semantics)),
  refuses,
  translate: (question, _to, run) => withinBudget(hybridSentence(toMoves(question, run), 'tree', run), run),
};

/** The translations from HS into the logics of points. */
export const fromHs = (): Plugin =>
  definePlugin({ name: '@tensekit/translate-from-hs', translations: [hsToFo, hsToLtl, hsToHybrid] });
