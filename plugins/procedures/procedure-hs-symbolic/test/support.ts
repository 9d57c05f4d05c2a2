import { sourceOf } from '@tensekit/kernel';
import { createToolkit } from '@tensekit/toolkit';
import fc from 'fast-check';
import { ruleModels, wildModels } from '../../procedure-bdd/test/models';

export const checker = createToolkit();
export const smvModels = fc.oneof(ruleModels, wildModels);
export const RUNS = 15;

const inputOf = (model) => (typeof model === 'string' ? sourceOf('m.smv', model) : model);

/** Gives the two results, once it has seen that they agree. A model with an error may show that, or a failure. */
export async function agreeing([listing, symbolic], model, job) {
  const expected = await checker.check({ ...job, input: inputOf(model), procedure: listing });
  const actual = await checker.check({ ...job, input: inputOf(model), procedure: symbolic });
  expect([actual.verdict, actual.verdict === 'unknown' && actual.message]).toEqual([expected.verdict, false]);
  return [expected, actual];
}
