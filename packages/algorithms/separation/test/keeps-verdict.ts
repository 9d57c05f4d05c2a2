import { seeded } from '@tensekit/testing';
import { createToolkit } from '@tensekit/toolkit';
import fc from 'fast-check';

export const checker = createToolkit();

export const FUTURE = { unary: ['X', 'WX', 'F', 'G', 'F+', 'G+'], binary: ['U', 'R', 'W', 'U+'] };
export const WITH_PAST = {
  unary: [...FUTURE.unary, 'Y', 'Z', 'O', 'H', 'O+', 'H+'],
  binary: [...FUTURE.binary, 'S', 'T', 'S+'],
};
export const PAST_OPERATOR = /\b[YZOHST]\b/;

export interface Trial {
  /** The job of `translate`, but for its formula. */
  readonly job: { logic: string; semantics: string; to: string; toSemantics?: string; via?: string; strict?: boolean };
  readonly formulas: fc.Arbitrary<string>;
  readonly inputs: fc.Arbitrary<object>;
  /** Matches what the result must not contain. */
  readonly outside?: RegExp;
  /** Puts the formula and its translation into a larger one before they are checked. */
  readonly context?: (formula: string) => string;
  readonly runs?: number;
}

/** Random formulas translate into the fragment, and have the same verdict as before on random inputs. */
export async function keepsVerdict({ job, formulas, inputs, outside, context = String, runs = 40 }: Trial) {
  const { logic, semantics, strict } = job;
  const verdicts = new Set<string>();
  const property = fc.asyncProperty(
    formulas,
    fc.array(inputs, { minLength: 4, maxLength: 4 }),
    async (formula, some) => {
      const result = await checker.translate({ ...job, formula });
      expect(result).toMatchObject({ verdict: 'translated', logic: job.to });
      const translated = result.formula as string;
      if (outside) expect(translated).not.toMatch(outside);
      for (const input of some) {
        const before = await checker.check({ logic, semantics, strict, input, formula: context(formula) });
        const reading = { logic: result.logic, semantics: result.semantics };
        const after = await checker.check({ ...reading, input, formula: context(translated) });
        expect([translated, after.verdict, after.message]).toEqual([translated, before.verdict, undefined]);
        // A check that took the same way would prove nothing.
        expect(before.route?.filter((id) => result.route?.includes(id)) ?? []).toEqual([]);
        verdicts.add(before.verdict);
      }
    },
  );
  await fc.assert(property, { ...seeded(runs), endOnFailure: true });
  expect(verdicts).toEqual(new Set(['holds', 'fails']));
}

export async function translated(formula: string, job: { to: string; [option: string]: unknown }) {
  const result = await checker.translate({ formula, ...job });
  return result.formula ?? `${result.verdict}: ${result.message}`;
}
