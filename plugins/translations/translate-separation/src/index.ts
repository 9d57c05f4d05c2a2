import { definePlugin, type Hop, type Plugin, type Question, type Refusal, type Translation } from '@tensekit/kernel';
import { onAllPaths, separate, toFuture, type Horizon } from '@tensekit/separation';

const hops = (from: string, to: string): Hop[] =>
  ['infinite', 'finite'].map((semantics) => ({ from: { logic: from, semantics }, to: { logic: to, semantics } }));

const horizonOf = ({ semantics }: Question): Horizon => (semantics === 'finite' ? 'finite' : 'infinite');

function needsKripke({ model, options }: Question): Refusal | undefined {
  if (model && model.kind !== 'kripke') return { reason: 'CTL* is checked on Kripke structures only' };
  return options.track === undefined ? undefined : { reason: 'it keeps the verdict on whole inputs, not on one track' };
}

const toCtlStar: Translation['translate'] = (question, _to, run) =>
  onAllPaths(toFuture(question.formula, horizonOf(question), run));

const translations: readonly Translation[] = [
  {
    id: 'ltl-to-future',
    title: 'LTL with past to future LTL that is equal at the start',
    hops: hops('ltl', 'ltl'),
    cost: 10,
    translate: (question, _to, run) => toFuture(question.formula, horizonOf(question), run),
  },
  {
    id: 'ltl-to-separated',
    title: "LTL with past to Gabbay's separated form, equal at every position",
    hops: hops('ltl', 'ltl'),
    cost: 11,
    translate: (question, _to, run) => separate(question.formula, horizonOf(question), run),
  },
  {
    id: 'hybrid-to-ctl-star',
    title: 'Well-formed hybrid CTL* to CTL*, infinite or finitary',
    hops: hops('hybrid-ctl-star', 'ctl-star'),
    cost: 15,
    refuses: needsKripke,
    translate: toCtlStar,
  },
  {
    id: 'ltl-to-ctl-star',
    title: 'LTL to CTL*, of which its future part is a fragment',
    hops: hops('ltl', 'ctl-star'),
    cost: 10,
    refuses: needsKripke,
    translate: toCtlStar,
  },
  {
    id: 'ctl-to-ctl-star',
    title: 'CTL to CTL*, of which it is a fragment',
    hops: hops('ctl', 'ctl-star'),
    refuses: needsKripke,
    translate: toCtlStar,
  },
];

/** The translations that rest on Gabbay's separation alone. */
export const separation = (): Plugin => definePlugin({ name: '@tensekit/translate-separation', translations });
