import {
  createChecker,
  type Checker,
  type Input,
  type LazyPlugin,
  type Options,
  type Plugin,
  type Result,
} from '@tensekit/kernel';
import fc from 'fast-check';
import { seeded } from './seed';

/** The random questions on which an extension is held against a semantics. */
export interface Conformance {
  /** The plugin under test, with the format, logics and semantics that the questions need. */
  readonly plugins: readonly (Plugin | LazyPlugin)[];
  readonly inputs: fc.Arbitrary<Input>;
  readonly formulas: fc.Arbitrary<string>;
  /** For every question, such as `{ logic: 'hs', semantics: 'state-based', strict: true }`. */
  readonly options?: Options;
  /** 100 by default. */
  readonly runs?: number;
}

/** How many questions were compared, and how many were refused or left open by either side. */
export interface Tally {
  readonly compared: number;
  readonly skipped: number;
}

/** One random question. `defined` is the semantics' own verdict on it. */
export interface Trial {
  readonly checker: Checker;
  readonly input: Input;
  readonly formula: string;
  readonly defined: Result;
}

/** Throws where the extension is wrong. Gives the result that kept it from comparing, or else nothing. */
export type Comparison = (trial: Trial) => Promise<Result | undefined>;

/** The errors by which an extension declines a question, as it may. */
const REFUSALS = ['wrong-procedure', 'no-translation', 'misfit', 'unknown-semantics'];
/** The kernel answers `unknown` for evidence that fails its replay; here that is a fault. */
const REFUTED = /rejects the (counterexample|example)|without an example/;
/** A suite that compares less than this share of its questions shows too little to pass. */
const LEAST_SHARE = 0.1;

/** Whether there is a verdict to compare. Throws for a fault, as opposed to a refusal or an honest `unknown`. */
export function isSettled({ verdict, message = '', diagnostics = [] }: Result): boolean {
  const refused = diagnostics.some(({ code }) => REFUSALS.includes(code));
  if ((verdict === 'error' && !refused) || (verdict === 'unknown' && REFUTED.test(message))) throw new Error(message);
  return verdict !== 'error' && verdict !== 'unknown';
}

export function assertVerdict(subject: string, actual: Result, { verdict, semantics }: Result): void {
  if (actual.verdict === verdict) return;
  throw new Error(`${subject} gives "${actual.verdict}" where the semantics ${semantics} gives "${verdict}"`);
}

export async function assertConforms(subject: string, suite: Conformance, compare: Comparison): Promise<Tally> {
  const checker = createChecker({ plugins: suite.plugins, options: suite.options });
  const tally = { compared: 0, skipped: 0 };
  let lastObstacle: Result | undefined;
  const agrees = fc.asyncProperty(suite.formulas, suite.inputs, async (formula, input) => {
    const defined = await checker.check({ input, formula, procedure: 'definition' });
    const obstacle = isSettled(defined) ? await compare({ checker, input, formula, defined }) : defined;
    tally[obstacle ? 'skipped' : 'compared']++;
    lastObstacle = obstacle ?? lastObstacle;
  });
  const { failed, counterexample, errorInstance, numRuns, seed } = await fc.check(agrees, seeded(suite.runs));
  if (failed) {
    const [formula, input] = counterexample ?? [];
    const cause = (errorInstance as Error | null)?.message;
    throw new Error(
      `${subject} does not conform: ${cause}\nformula: ${formula}\ninput: ${JSON.stringify(input)}\nseed: ${seed}`,
    );
  }
  if (tally.compared >= Math.max(1, LEAST_SHARE * numRuns)) return tally;
  throw new Error(
    `${subject} was compared on only ${tally.compared} of ${numRuns} questions: ${lastObstacle?.message}`,
  );
}
