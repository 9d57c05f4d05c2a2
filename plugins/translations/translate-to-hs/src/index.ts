import {
  definePlugin,
  flagOption,
  type Hop,
  type Plugin,
  type Question,
  type Refusal,
  type Run,
  type Translation,
} from '@tensekit/kernel';
import { tidyNegations, toFuture, withinBudget } from '@tensekit/separation';
import type { Formula } from '@tensekit/syntax';
import { GAPS } from './gaps';
import { meetsFormula } from './meets';
import { dualModality } from './modalities';
import { TrackTranslator } from './tracks';

const hops = (logic: string, semantics: string, targets: readonly string[]): Hop[] =>
  targets.map((target) => ({ from: { logic, semantics }, to: { logic: 'hs', semantics: target } }));

const tidy = (formula: Formula, run: Run): Formula => withinBudget(tidyNegations(formula, dualModality), run);

function refuses({ options }: Question): Refusal | undefined {
  if (options.track !== undefined) return { reason: 'it keeps the verdict on whole inputs, not on one track' };
  if (!flagOption(options, 'strict')) return undefined;
  return {
    reason:
      'strict HS cannot see a single point: no strict formula says p, as none tells the word p, !p, p, … from !p, p, !p, …',
  };
}

const translateTracks: Translation['translate'] = ({ formula }, _to, run) =>
  tidy(new TrackTranslator(run).translate(toFuture(formula, 'finite', run)), run);

const ltlToHs: Translation = {
  id: 'ltl-to-hs',
  title: 'LTL to trace-based HS with A and B',
  hops: hops('ltl', 'infinite', ['trace-based']),
  cost: 2,
  gaps: GAPS,
  refuses,
  translate: ({ formula }, _to, run) => tidy(meetsFormula(toFuture(formula, 'infinite', run)), run),
};

const finiteLtlToHs: Translation = {
  id: 'finite-ltl-to-hs',
  title: 'Finite LTL to HS with B and E',
  hops: hops('ltl', 'finite', ['state-based', 'computation-tree', 'finite']),
  cost: 20,
  refuses,
  translate: translateTracks,
};

const finiteCtlStarToHs: Translation = {
  id: 'finite-ctl-star-to-hs',
  title: 'Finitary CTL* and CTL to HS with A, B and E',
  hops: ['ctl-star', 'ctl'].flatMap((logic) => hops(logic, 'finite', ['state-based', 'computation-tree'])),
  cost: 20,
  refuses,
  translate: translateTracks,
};

/** The translations from the logics of points into HS. */
export const toHs = (): Plugin =>
  definePlugin({ name: '@tensekit/translate-to-hs', translations: [ltlToHs, finiteLtlToHs, finiteCtlStarToHs] });
