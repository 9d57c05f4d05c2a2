// What HS has on spans alone: relations by name, time bounds, a binder, and aggregates.
import { flagOption, type Options, type Refusal } from '@tensekit/kernel';
import { NAMED_RELATIONS, RELATED, SPAN_RELATIONS, speaksOfSpans, takesBound } from '@tensekit/spans';
import { fieldOperator, fold, letOperator, subformulas, type Formula, type Operator } from '@tensekit/syntax';

export const spanOperators: readonly Operator[] = [
  ...NAMED_RELATIONS.flatMap((relation): Operator[] => [
    {
      form: 'prefix',
      op: `<${relation}>`,
      spellings: [`<${relation}>`, `⟨${relation}⟩`],
      bounded: takesBound(relation),
    },
    { form: 'prefix', op: `[${relation}]`, spellings: [`[${relation}]`], bounded: takesBound(relation) },
  ]),
  letOperator,
  fieldOperator,
  {
    form: 'custom',
    op: RELATED,
    spellings: ['an aggregate such as count<child>(…)'],
    ranges: SPAN_RELATIONS.map((relation) => ({ spelling: `<${relation}>`, bounded: takesBound(relation) })),
  },
];

/** On spans, a formula is judged by recursion. */
const MAX_DEPTH = 250;

const ONLY_ON_SPANS = new Set(spanOperators.map(({ op }) => op));

/** Why a formula has no meaning on an input that is not spans. */
export function refusalWithoutSpans(formula: Formula): Refusal | undefined {
  const about = subformulas(formula).findLast(({ op, free }) => ONLY_ON_SPANS.has(op) || free.length);
  const what = about?.op === RELATED ? 'an aggregate over a relation' : about?.op === 'let' ? '"let"' : about?.op;
  return (
    about && { reason: `it has ${what} only on spans, such as a table that is read with --start and --end`, about }
  );
}

export function refusalOnSpans(formula: Formula, options: Options): Refusal | undefined {
  if (!speaksOfSpans(formula)) {
    const about = subformulas(formula).find((node) => !speaksOfSpans(node));
    return {
      reason: 'a span has no points to count or to look back on; compare its duration, or count over a relation',
      about,
    };
  }
  if (flagOption(options, 'strict') || options.track !== undefined)
    return { reason: '--strict and --track mean nothing on spans' };
  const depth = fold<number>(formula, ({ count = 1 }, depths) => count + Math.max(0, ...depths));
  return depth > MAX_DEPTH
    ? { reason: `with its repeats written out, the formula nests deeper than the limit of ${MAX_DEPTH}` }
    : undefined;
}
