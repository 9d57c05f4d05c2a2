import type { Result, Task } from '@tensekit/kernel';
import { assertConforms, assertVerdict, isSettled, type Conformance, type Tally, type Trial } from './conformance';

export interface ProcedureConformance extends Conformance {
  /** The id of a procedure for `check`, `sat` or `monitor`. */
  readonly procedure: string;
}

type Comparison = (trial: Trial, procedure: string) => Promise<Result | undefined>;

function compareVerdicts(actual: Result, defined: Result): Result | undefined {
  if (!isSettled(actual)) return actual;
  assertVerdict('it', actual, defined);
  return undefined;
}

const compareCheck: Comparison = async ({ checker, input, formula, defined }, procedure) => {
  const { logic, semantics } = defined;
  return compareVerdicts(await checker.check({ input, formula, logic, semantics, procedure }), defined);
};

/** The kernel replays the example of a `sat`; an `unsat` is refuted by an input that satisfies the formula. */
const compareSat: Comparison = async ({ checker, formula, defined }, procedure) => {
  const actual = await checker.sat({ formula, logic: defined.logic, semantics: defined.semantics, procedure });
  if (!isSettled(actual)) return actual;
  if (actual.verdict === 'unsat' && defined.verdict === 'holds') {
    throw new Error('it gives "unsat", but the input satisfies the formula');
  }
  return undefined;
};

const compareMonitor: Comparison = async ({ checker, input, formula, defined }, procedure) => {
  const { logic, semantics } = defined;
  const rows = await checker.load(input);
  let actual: Result;
  try {
    const watch = await checker.watch(rows, { properties: [formula], logic, semantics, procedure });
    [actual] = [...watch.push(rows), ...watch.end()].flatMap((event) => (event.type === 'result' ? event.result : []));
  } catch (error) {
    const { message, diagnostics } = error as Result;
    actual = { verdict: 'error', message, diagnostics };
  }
  return compareVerdicts(actual, defined);
};

const COMPARISONS: Record<Task, Comparison> = { check: compareCheck, sat: compareSat, monitor: compareMonitor };

/** Holds a procedure against the semantics on random questions. It rejects with the smallest one that it gets wrong. */
export function assertProcedureConforms({ procedure, ...suite }: ProcedureConformance): Promise<Tally> {
  return assertConforms(`the procedure ${procedure}`, suite, async (trial) => {
    const { task } = await trial.checker.extension('procedures', procedure);
    return COMPARISONS[task](trial, procedure);
  });
}
