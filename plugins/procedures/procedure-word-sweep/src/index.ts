/**
 * LTL and MTL on a word, with the pointwise semantics of Bouyer, Chevalier and Markey, "On the Expressiveness of
 * TPTL and MTL".
 *
 * Each subformula gets one bit vector, from a sweep over those of its operands. Without a time bound a sweep takes 32
 * events a step. With one, it goes from witness to witness, and pointers follow at the ends of the bound. So the cost
 * is at most the word's length times the formula's size, whatever the bounds. A lasso is unrolled until the past
 * operators have settled.
 */
import { definePlugin, flagOption, type CheckProcedure, type Outcome, type Plugin, type Work } from '@tensekit/kernel';
import type { Word } from '@tensekit/models';
import { decidePointwise, withRobustness } from '@tensekit/sweeps';
import { analyses, flags } from './flags';
import { robustnessOf } from './robustness';

const procedure: CheckProcedure<Word> = {
  id: 'word-sweep',
  title: 'LTL and MTL on a word or a log, in one linear sweep for each subformula',
  task: 'check',
  logics: ['ltl', 'mtl'],
  semantics: ['finite', 'infinite', 'pointwise'],
  models: ['word'],
  assess: () => ({ cost: 10 }),
  *decide(question, run): Work<Outcome> {
    if (question.model.loop) return yield* withRobustness(decidePointwise)(question, run);
    const outcome = yield* decidePointwise(question, run);
    return flagOption(question.options, 'robustness')
      ? { ...outcome, ...(yield* robustnessOf(question, run)) }
      : outcome;
  },
};

export const wordSweep = (): Plugin =>
  definePlugin({ name: '@tensekit/procedure-word-sweep', procedures: [procedure], flags, analyses });
