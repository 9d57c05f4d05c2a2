import { countOption, deniedWarnings, flagOption, type CheckerEvent, type Result } from '@tensekit/kernel';
import { mergeShares } from '@tensekit/models';
import { isInputError } from '@tensekit/syntax';
import { Observable } from 'rxjs';
import { isTask, type Line } from './jobs';
import { failure, type Runner, type Task } from './tasks';

const MAX_SHARES = 1024;

/** The tasks that a line needs: one for each share of the cases if its job is `split`. Or its result, if it has one. */
function tasksOf(line: Line): Task[] | Result {
  if (!isTask(line)) {
    const { writtenId: _writtenId, ...result } = line;
    return result;
  }
  try {
    const count = Math.min(countOption(line.job, 'split') ?? 1, MAX_SHARES);
    // Warnings are denied once the result is whole: a share may warn of what the whole log does not.
    const task = flagOption(line.job, 'denyWarnings') ? { ...line, job: { ...line.job, denyWarnings: false } } : line;
    if (count === 1 || !line.input) return [task];
    return Array.from({ length: count }, (_, index) => ({ ...task, share: { index, count } }));
  } catch (error) {
    if (!isInputError(error)) throw error;
    return failure(line.job.id, 'error', error.message);
  }
}

function unlessDenied(result: Result, line: Line): Result {
  const { id, verdict, warnings } = result;
  if (!warnings?.length || verdict === 'error' || !isTask(line) || !line.job.denyWarnings) return result;
  const denial = deniedWarnings(warnings);
  return { ...failure(id, 'error', denial.message), diagnostics: [denial], warnings };
}

async function* resultsOf(
  lines: readonly Line[],
  runner: Runner,
  publish: (event: CheckerEvent) => void,
): AsyncGenerator<Result> {
  const plans = lines.map(tasksOf);
  const running = runner.run(
    plans.flatMap((plan) => (Array.isArray(plan) ? plan : [])),
    publish,
  );
  try {
    for (const [index, plan] of plans.entries()) {
      const parts: Result[] = Array.isArray(plan) ? [] : [plan];
      for (let left = Array.isArray(plan) ? plan.length : 0; left > 0; left--) {
        const { value } = await running.next();
        if (value) parts.push(value);
      }
      yield unlessDenied(parts.length === 1 ? parts[0] : mergeShares(parts), lines[index]);
    }
    await running.next();
  } finally {
    await running.return();
  }
}

/** Runs the lines of a jobs file. Among its events is one `result` for each line, in their order. */
export function runBatch(lines: readonly Line[], runner: Runner): Observable<CheckerEvent> {
  return new Observable((subscriber) => {
    const forward = async (): Promise<void> => {
      for await (const result of resultsOf(lines, runner, (event) => subscriber.next(event))) {
        subscriber.next({ type: 'result', result });
        if (subscriber.closed) return;
      }
    };
    forward().then(
      () => subscriber.complete(),
      (error: unknown) => subscriber.error(error),
    );
  });
}
