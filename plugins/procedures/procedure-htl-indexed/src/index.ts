/**
 * HTL (Kara and Schwentick, Expressiveness of Hybrid Temporal Logic on Data Words) on a long log, by indexes.
 *
 * What an until or a since looks for is split into alternatives such as `close & id = x.id`. The events that meet
 * the closed part of one are grouped by the columns of its equalities, in order. A search then reads its key from
 * the bound events, and moves that group's cursor. Each index is built in linear time, and as the cursors only
 * advance during a sweep, a search costs a constant on average.
 */
import {
  coreOn,
  DATA_WORD_SCOPE,
  decideOnWord,
  hybridQuestion,
  isSearch,
  warnIfQuadratic,
} from '@tensekit/data-search';
import { definePlugin, type CheckProcedure, type Plugin, type Question } from '@tensekit/kernel';
import type { Word } from '@tensekit/models';
import { subformulas } from '@tensekit/syntax';
import { isGuarded } from './alternatives';
import { indexing } from './finder';

const procedure: CheckProcedure<Word> = {
  ...DATA_WORD_SCOPE,
  id: 'htl-indexed',
  title: 'searches guarded by equality on a finite data word, in linear time',
  semantics: ['finite'],
  assess(asked) {
    const { formula, model } = hybridQuestion(asked as Question<Word>);
    const searches = subformulas(coreOn(formula, model)).filter((node) => isSearch(node) && node.free.length);
    if (!searches.length || searches.some(isGuarded)) return { cost: 20 };
    return { reason: 'no search is guarded by an equality such as ~x or id = x.id' };
  },
  decide(asked, run) {
    const question = hybridQuestion(asked);
    warnIfQuadratic(question, coreOn(question.formula, question.model), run, (search) => !isGuarded(search));
    return decideOnWord(question, run, indexing);
  },
};

export const htlIndexed = (): Plugin =>
  definePlugin({ name: '@tensekit/procedure-htl-indexed', procedures: [procedure] });
