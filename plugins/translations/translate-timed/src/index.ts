import { definePlugin, type Gap, type Hop, type Plugin, type Translation } from '@tensekit/kernel';
import { refusalOf, toMtl } from './to-mtl';
import { toTptl } from './to-tptl';

const SEMANTICS = ['pointwise', 'continuous'];
const PAPER = 'Bouyer, Chevalier and Markey ("On the Expressiveness of TPTL and MTL")';

const hop = (from: string, to: string, semantics: string): Hop => ({
  from: { logic: from, semantics },
  to: { logic: to, semantics },
});

const gap = (semantics: string, formula: string): Gap => ({
  from: { logic: 'tptl', semantics },
  to: { logic: 'mtl' },
  reason: `${PAPER} prove that under the ${semantics} semantics no MTL formula without past equals ${formula}.`,
});

const ltlToMtl: Translation = {
  id: 'ltl-to-mtl',
  title: 'LTL as MTL without time bounds',
  hops: ['finite', 'infinite'].map((semantics) => ({
    from: { logic: 'ltl', semantics },
    to: { logic: 'mtl', semantics: 'pointwise' },
  })),
  refuses: ({ model, options }) =>
    model || options.to
      ? undefined
      : { reason: 'a search for a timed word would not keep to finite words, or to infinite ones' },
  translate: ({ formula }) => formula,
};

const mtlToTptl: Translation = {
  id: 'mtl-to-tptl',
  title: 'MTL to TPTL: a clock for each time bound',
  hops: ['mtl', 'tptl'].flatMap((logic) => SEMANTICS.map((semantics) => hop(logic, 'tptl', semantics))),
  translate: ({ formula }) => toTptl(formula),
};

const tptlToMtl: Translation = {
  id: 'tptl-to-mtl',
  title: 'TPTL_F to MTL_F, in dense time',
  hops: [hop('tptl', 'mtl', 'continuous')],
  cost: 20,
  gaps: [
    gap('pointwise', 'x.(F+ (b & F+ (c & x <= 2)))'),
    gap('continuous', 'x.(F+ (a & x <= 1 & G+ (x <= 1 -> !b)))'),
  ],
  refuses: ({ formula }) => refusalOf(formula),
  translate: ({ formula }, _to, run) => toMtl(formula, run),
};

export const timedTranslations = (): Plugin =>
  definePlugin({ name: '@tensekit/translate-timed', translations: [ltlToMtl, mtlToTptl, tptlToMtl] });
