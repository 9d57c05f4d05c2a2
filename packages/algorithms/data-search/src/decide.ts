import { hybridOf } from '@tensekit/data-words';
import type { Outcome, Question, Run, Work } from '@tensekit/kernel';
import { judgingWord, type Bits, type Word } from '@tensekit/models';
import { make, memoise, type Formula } from '@tensekit/syntax';
import { coreOf, coreOn, withClocks } from './core';
import { Evaluator, type Strategy } from './evaluator';
import type { Test } from './memory';
import { possibly } from './open';

/** The part of a procedure's scope that those on data words share. */
export const DATA_WORD_SCOPE = { task: 'check', logics: ['htl', 'freeze-ltl', 'fo'], models: ['word'] } as const;

const ROWS_BETWEEN_PAUSES = 256;

/** The question in HTL. An outer `forall` becomes a `G`, so that its violations are counted by the row. */
export function hybridQuestion(question: Question<Word>): Question<Word> {
  if (question.logic !== 'fo') return question;
  const { formula } = question;
  const hybrid = hybridOf(formula);
  const rowsMeanNothing = hybrid.op === 'G' && formula.op !== 'forall';
  return { ...question, formula: rowsMeanNothing ? make('not', [make('not', [hybrid])]) : hybrid };
}

/** Sets the bits from `from` up to `to` at which the test passes. It passes over those that are set already. */
function fill(truth: Bits, test: Test, from: number, to: number): void {
  for (let k = from >>> 5, mask = -1 << from; k * 32 < to; k++, mask = -1) {
    for (let open = ~truth[k] & mask; open; open &= open - 1) {
      const at = k * 32 + 31 - Math.clz32(open & -open);
      if (at >= to) return;
      if (test(at)) truth[k] |= 1 << at;
    }
  }
}

/** A formula's truth at every event or, with `startsOnly`, at the first of each case. */
function* sweep(evaluator: Evaluator, formula: Formula, startsOnly: boolean): Work<Bits> {
  const { word, positions, run } = evaluator;
  const offsets = word.cases?.offsets ?? [0, word.length];
  const core = coreOn(formula, word);
  const test = evaluator.test(core);
  // Where its trigger is false, an implication needs no test.
  const settled = evaluator.truthOf(core) ?? (core.op === 'or' ? evaluator.truthOf(core.args[0]) : undefined);
  const truth = settled?.slice() ?? new Int32Array((word.length + 31) >>> 5);
  let sincePause = 0;
  for (let index = 1; index < offsets.length; index++) {
    if (word.cases) positions.enter(offsets[index - 1], offsets[index]);
    const end = startsOnly ? offsets[index - 1] + 1 : offsets[index];
    for (let from = offsets[index - 1]; from < end; from += ROWS_BETWEEN_PAUSES) {
      const to = Math.min(end, from + ROWS_BETWEEN_PAUSES);
      fill(truth, test, from, to);
      run.tick(to - from);
      if ((sincePause += end - from) < ROWS_BETWEEN_PAUSES) continue;
      sincePause = 0;
      run.progress('checking', from, 'rows', word.length);
      yield;
    }
  }
  return truth;
}

/** Finds where a case starts in its log. It is fastest if the cases are asked for in order. */
function caseLocator(log: Word): (word: Word) => number {
  const offsets = log.cases?.offsets ?? [0, log.length];
  let index = 0;
  return (word) => {
    while (log.row(offsets[index]) !== word.row(0)) index = (index + 1) % (offsets.length - 1);
    return offsets[index];
  };
}

/** Decides an HTL formula on a word, a lasso or a log with cases, searching as the strategy says. */
export function decideOnWord(question: Question<Word>, run: Run, strategy: Strategy): Work<Outcome> {
  const log = new Evaluator(question.model, run, strategy);
  const truthOf = (word: Word, formula: Formula): Work<Bits> =>
    sweep(word === log.word ? log : new Evaluator(word, run, strategy), formula, formula === question.formula);
  const hopeOf = memoise((formula) => log.test(withClocks(possibly(coreOf(formula, log.word)), log.word)));
  const startOf = caseLocator(log.word);
  return judgingWord(question, run, truthOf, {
    wholeLog: true,
    tracesConjuncts: true,
    openAtEnd(word, formula) {
      const start = startOf(word);
      log.positions.enter(start, start + word.length);
      return (event) => hopeOf(formula)(start + event);
    },
  });
}
