import { finishSync, type Outcome, type Question, type Run, type Work } from '@tensekit/kernel';
import { judgingWord, timeAt, unpacked, type Bits, type Word } from '@tensekit/models';
import { memoise, subtract, type Formula } from '@tensekit/syntax';
import { coreFormer } from './core';
import { Plan } from './evaluator';
import { eventsOf, unrolledEvents } from './events';
import { stillPossible } from './hope';
import { planUnrolling, reserveUnrolled } from './unrolling';
import { WordEvaluator } from './word-evaluator';

function unroll(word: Word, start: number, core: Formula, run: Run): { evaluator: WordEvaluator; formula: Formula } {
  const { times, loop } = word;
  const timing = times &&
    loop?.period && {
      period: { length: loop.period, scale: times },
      lead: subtract(timeAt(times, start), timeAt(times, 0)),
    };
  const { formula, settling, rounds } = planUnrolling(core, timing);
  const period = word.length - start;
  reserveUnrolled(start + rounds * period, run);
  const events = unrolledEvents(word, start, rounds);
  return {
    evaluator: new WordEvaluator(new Plan(events.grid, false, run), events, { start, period, settling }),
    formula,
  };
}

/**
 * For each event of a word as it is written, 1 if the closed formula of LTL, MTL or TPTL holds there, under the
 * pointwise semantics. The cases of a log are kept apart.
 */
export function* bitsOnWord(word: Word, formula: Formula, run: Run): Work<Bits> {
  const core = coreFormer(word.times)(formula);
  if (word.loop) {
    const unrolled = unroll(word, word.loop.start, core, run);
    return yield* unrolled.evaluator.truth(unrolled.formula);
  }
  const events = eventsOf(word);
  return yield* new WordEvaluator(new Plan(events.grid, false, run), events).truth(core);
}

/** `bitsOnWord` with a byte for each event. */
export function* truthOnWord(word: Word, formula: Formula, run: Run): Work<Uint8Array> {
  return unpacked(yield* bitsOnWord(word, formula, run), word.length);
}

/** Decides LTL, MTL or TPTL on a word, a lasso or a log with cases, under the pointwise semantics. */
export function decidePointwise(question: Question<Word>, run: Run): Work<Outcome> {
  const log = question.model;
  const plan = new Plan(eventsOf(log).grid, false, run);
  const coreOf = coreFormer(log.times);
  const hopeOf = memoise((core) => coreOf(stillPossible(core, false)));

  function testOn(word: Word, core: Formula): Work<(event: number) => boolean> {
    const { evaluator, formula } = word.loop
      ? unroll(word, word.loop.start, core, run)
      : { evaluator: new WordEvaluator(plan, eventsOf(word)), formula: core };
    return evaluator.test(formula, evaluator.axisOf(0));
  }

  function* holdsAtStart(word: Word, formula: Formula): Work<boolean> {
    return (yield* testOn(word, coreOf(formula)))(0);
  }

  function openAtEnd(word: Word, formula: Formula): (event: number) => boolean {
    const hope = hopeOf(coreOf(formula));
    return hope === coreOf(formula) ? () => false : finishSync(testOn(word, hope));
  }

  return judgingWord(question, run, (word, formula) => bitsOnWord(word, formula, run), {
    wholeLog: true,
    tracesConjuncts: true,
    openAtEnd,
    ...(plan.isScanned(coreOf(question.formula)) && { holdsAtStart }),
  });
}
