/**
 * Robustness where no sweep gives it: in dense time, on lassos and under clocks. It is made of the comparisons' margins
 * by taking the least and the greatest, so it is at least `c` exactly if the formula holds with each comparison read as
 * "by at least `c`". A binary search over the margins that occur thus finds it, with one ordinary check a step.
 */
import { flagOption, type Answer, type Outcome, type Question, type Run, type Work } from '@tensekit/kernel';
import { isWord, type Signal, type Word } from '@tensekit/models';
import { atom, make, memoise, subformulas, testOf, withArgs, type Formula } from '@tensekit/syntax';
import { marginsOnWord } from './margins';

type Decide<M extends Word | Signal> = (question: Question<M>, run: Run) => Work<Outcome>;

/** JSON has no infinity, and -0 would only puzzle. */
export const robustnessAsJson = (value: number): NonNullable<Answer['robustness']> =>
  value === Infinity ? 'inf' : value === -Infinity ? '-inf' : value || 0;

const isComparison = (node: Formula): boolean => testOf(node)?.kind === 'compare';
const standIn = (comparison: Formula, positive: boolean): Formula => atom(`\0${comparison.id} ${positive}`);

/** The formula with a label for each comparison: one where its truth helps, and another where it harms. */
function withStandIns(formula: Formula): Formula {
  const [harming, helping] = [false, true].map((positive) => memoise((node) => replaced(node, positive)));
  const at = (node: Formula, positive: boolean): Formula => (positive ? helping : harming)(node);
  function replaced(node: Formula, positive: boolean): Formula {
    if (isComparison(node)) return standIn(node, positive);
    const { op, args } = node;
    if (op === 'iff') return at(make('and', [make('implies', args), make('implies', args.toReversed())]), positive);
    const flips = (index: number): boolean => op === 'not' || (op === 'implies' && index === 0);
    return node.test
      ? node
      : withArgs(
          node,
          args.map((arg, index) => at(arg, positive !== flips(index))),
        );
  }
  // Under two negations, the rows that break a `G` are not listed.
  return make('not', [make('not', [helping(formula)])]);
}

function withLabels(word: Word, labels: ReadonlyMap<Formula, Uint8Array>, start = 0): Word {
  const changes: Pick<Word, 'truth' | 'packedTruth' | 'slice'> = {
    truth: (label, run) => labels.get(label)?.subarray(start, start + word.length) ?? word.truth(label, run),
    packedTruth: (label) => (labels.has(label) ? undefined : word.packedTruth?.(label)),
    slice: (from, to) => withLabels(word.slice(from, to), labels, start + from),
  };
  return Object.assign(Object.create(word) as Word, changes);
}

/** The finite margins and their negatives, in order, between two that stand for the infinities. */
function candidatesOf(margins: readonly Float64Array[]): Float64Array {
  const sizes = new Set<number>([Number.MAX_VALUE]);
  for (const values of margins) for (const value of values) if (Number.isFinite(value)) sizes.add(Math.abs(value));
  return Float64Array.from([...sizes].flatMap((size) => [size, -size])).sort();
}

function* byThresholds(question: Question<Word>, run: Run, decide: Decide<Word>): Work<number> {
  const { model } = question;
  const comparisons = subformulas(question.formula).filter(isComparison);
  const margins = yield* marginsOnWord(model.loop ? model.slice(0, model.length) : model, comparisons, run);
  const formula = withStandIns(question.formula);
  const options = { ...question.options, openEnd: false };
  const candidates = candidatesOf(margins);
  let [low, high] = [0, candidates.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    const least = candidates[middle];
    const labels = new Map<Formula, Uint8Array>();
    comparisons.forEach((comparison, index) => {
      const where = (test: (margin: number) => boolean): Uint8Array =>
        new Uint8Array(model.length).map((_, event) => Number(test(margins[index][event])));
      labels.set(
        standIn(comparison, true),
        where((margin) => margin >= least),
      );
      labels.set(
        standIn(comparison, false),
        where((margin) => margin > -least),
      );
    });
    const { verdict } = yield* decide({ ...question, formula, options, model: withLabels(model, labels) }, run);
    if (verdict === 'holds') low = middle + 1;
    else high = middle;
  }
  return low === candidates.length ? Infinity : low === 0 ? -Infinity : candidates[low - 1];
}

/** A procedure on timed inputs that also heeds `--robustness`. A signal offers no values, so it must compare none. */
export function withRobustness<M extends Word | Signal>(decide: Decide<M>): Decide<M> {
  return function* (question, run) {
    const outcome = yield* decide(question, run);
    const { model, formula, options } = question;
    if (!flagOption(options, 'robustness')) return outcome;
    if (isWord(model)) {
      const margin = yield* byThresholds({ ...question, model }, run, decide as Decide<Word>);
      return { ...outcome, robustness: robustnessAsJson(margin) };
    }
    return subformulas(formula).some(isComparison)
      ? outcome
      : { ...outcome, robustness: outcome.verdict === 'holds' ? 'inf' : '-inf' };
  };
}
