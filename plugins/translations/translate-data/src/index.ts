// The translations of Kara and Schwentick, Expressiveness of Hybrid Temporal Logic on Data Words.
import { hybridOf, variablesNeeded } from '@tensekit/data-words';
import {
  definePlugin,
  type Gap,
  type Hop,
  type Plugin,
  type Question,
  type Refusal,
  type Run,
  type Translation,
} from '@tensekit/kernel';
import { withinBudget } from '@tensekit/separation';
import { isAtom, subformulas, type Formula } from '@tensekit/syntax';
import { foldedAll, tidy } from './tidy';
import { firstOrderOf } from './to-first-order';
import { jumpOrTurn, oneVariableFreezeOf, timedTurn, withoutPlaces } from './to-freeze';
import { withoutJumps, withoutPast } from './within-htl';

const hops = (from: string, to: string): Hop[] =>
  ['finite', 'infinite'].map((semantics) => ({ from: { logic: from, semantics }, to: { logic: to, semantics } }));

/** Simplifies before and after a rewriting, and keeps to the budget. */
const tidied =
  (rewrite: (formula: Formula, run: Run, question: Question) => Formula): Translation['translate'] =>
  (question, _to, run) =>
    withinBudget(tidy(rewrite(foldedAll(question.formula), run, question)), run);

const gapToFreeze = (logic: string, name: string): Gap => ({
  from: { logic },
  to: { logic: 'freeze-ltl' },
  reason: `${name} is more expressive than freeze LTL: the equality of two hypersets of depth 4 takes two variables in HTL, and has no formula in freeze LTL (Kara and Schwentick, Corollary 3.4).`,
});

const translations: readonly Translation[] = [
  {
    id: 'fo-to-htl',
    title: 'FO on data words to HTL with the same variables',
    hops: hops('fo', 'htl'),
    gaps: [gapToFreeze('fo', 'FO on data words, which equals HTL,')],
    translate: tidied(hybridOf),
  },
  {
    id: 'htl-to-fo',
    title: 'HTL to FO with three more variables',
    hops: hops('htl', 'fo'),
    refuses({ formula }) {
      const nodes = subformulas(formula);
      const timed = nodes.find((node) => node.bound ?? node.duration);
      if (timed) return { reason: 'FO cannot measure time', about: timed };
      const about = nodes.find(({ left, right }) => left?.kind === 'field' && right?.kind === 'name');
      return (
        about && {
          reason: 'a bare name after a field may be a column or text: put a column on the left, or quote text',
          about,
        }
      );
    },
    translate: tidied(firstOrderOf),
  },
  {
    id: 'htl-without-at',
    title: 'HTL to HTL without @, with the same variables',
    hops: hops('htl', 'htl'),
    translate: tidied(withoutJumps),
  },
  {
    id: 'htl-without-past',
    title: 'HTL to HTL without past, with two more variables',
    hops: hops('htl', 'htl'),
    cost: 2,
    translate: tidied(withoutPast),
  },
  {
    id: 'htl-future-to-freeze',
    title: 'HTL without past and @ to freeze LTL with as many variables',
    hops: hops('htl', 'freeze-ltl'),
    cost: 2,
    gaps: [gapToFreeze('htl', 'HTL with two variables')],
    refuses({ formula }) {
      const about = jumpOrTurn(foldedAll(formula));
      return (
        about && {
          reason: about.op === 'at' ? 'the formula has @' : 'the formula mixes past and future to reach a variable',
          about,
        }
      );
    },
    translate: tidied((formula, run) => withoutPlaces(formula, run)),
  },
  {
    id: 'htl-one-variable-to-freeze',
    title: 'HTL with one variable to freeze LTL with one variable',
    hops: hops('htl', 'freeze-ltl'),
    cost: 15,
    refuses({ formula }) {
      const simple = foldedAll(formula);
      const needed = variablesNeeded(simple);
      if (needed > 1) return { reason: `the formula needs ${needed} variables` };
      const about = timedTurn(simple);
      return about && { reason: 'past and future cannot be separated under a time bound', about };
    },
    translate: tidied((formula, run, { semantics }) =>
      oneVariableFreezeOf(formula, semantics === 'finite' ? 'finite' : 'infinite', run),
    ),
  },
  {
    id: 'freeze-to-htl',
    title: 'freeze LTL as the fragment of HTL that it is',
    hops: hops('freeze-ltl', 'htl'),
    translate: tidied((formula) => formula),
  },
  {
    id: 'ltl-to-freeze',
    title: 'LTL as freeze LTL without variables',
    hops: hops('ltl', 'freeze-ltl'),
    cost: 0.5,
    translate: tidied((formula) => formula),
  },
];

/** A test that is an atom passes through any rewriting. One with fields or windows does not. */
function refusingTerms(translation: Translation): Translation {
  return {
    ...translation,
    refuses(question, to): Refusal | undefined {
      const about = subformulas(question.formula).find((node) => node.test && !isAtom(node));
      return about
        ? { reason: 'it has no rule for windows, or for computing with fields', about }
        : translation.refuses?.(question, to);
    },
  };
}

export const dataTranslations = (): Plugin =>
  definePlugin({ name: '@tensekit/translate-data', translations: translations.map(refusingTerms) });
