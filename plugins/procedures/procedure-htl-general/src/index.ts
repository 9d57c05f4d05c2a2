/**
 * All of HTL (Kara and Schwentick, Expressiveness of Hybrid Temporal Logic on Data Words) on a word; FO is read as HTL.
 *
 * Searches go event by event and stop at the first that settles them. Their answers are kept by position and by the
 * places of their free variables alone, so with k variables on n events the work is O(n^(k+2)) for each subformula
 * at worst. On a looping word a search ends one round after the point, computed by `settlingOf`, from which its
 * operands repeat.
 */
import {
  coreOn,
  DATA_WORD_SCOPE,
  decideOnWord,
  hybridQuestion,
  scanning,
  warnIfQuadratic,
} from '@tensekit/data-search';
import { definePlugin, type CheckProcedure, type Plugin } from '@tensekit/kernel';
import type { Word } from '@tensekit/models';

const procedure: CheckProcedure<Word> = {
  ...DATA_WORD_SCOPE,
  id: 'htl-general',
  title: 'any formula on a data word, polynomial for a fixed number of variables',
  semantics: ['finite', 'infinite'],
  assess: () => ({ cost: 50 }),
  decide(asked, run) {
    const question = hybridQuestion(asked);
    warnIfQuadratic(question, coreOn(question.formula, question.model), run, () => true);
    return decideOnWord(question, run, scanning);
  },
};

export const htlGeneral = (): Plugin =>
  definePlugin({ name: '@tensekit/procedure-htl-general', procedures: [procedure] });
