/**
 * A computation that can pause. A bare `yield` lets the event loop turn, so that a run can be cancelled from
 * outside; `yield*` calls other work; `yield* settle(promise)` waits. The same code thus serves `check` and
 * `checkSync`, as long as it waits for no promise.
 */
export type Work<T> = Generator<PromiseLike<unknown> | undefined, T, unknown>;

/** What a plugin's method may return: the value, a promise of it, or work that gives it. */
export type Eventually<T> = T | PromiseLike<T> | Work<T>;

const hasMethod = (value: unknown, name: string): boolean =>
  typeof (value as Record<string, unknown> | undefined)?.[name] === 'function';

export function* settle<T>(value: Eventually<T>): Work<T> {
  if (hasMethod(value, 'then')) return (yield value as PromiseLike<T>) as T;
  if (hasMethod(value, 'next') && hasMethod(value, 'throw')) return yield* value as Work<T>;
  return value as T;
}

const MAY_WAIT = Promise.resolve(true);

/** Whether the work is run in a way that lets it wait for a promise. */
export function* canWait(): Work<boolean> {
  return (yield MAY_WAIT) === true;
}

/** Runs work to its end without pausing. It throws if the work waits for a promise. */
export function finishSync<T>(work: Work<T>): T {
  for (let step = work.next(); ; step = work.next()) {
    if (step.done) return step.value;
    if (step.value && step.value !== MAY_WAIT) {
      step.value.then(undefined, () => undefined);
      throw new Error('this needs to wait for a file or a lazily loaded plugin: use the asynchronous method');
    }
  }
}

const SLICE_MS = 100;

/** Runs work to its end, and lets the event loop turn about ten times a second. */
export async function finish<T>(work: Work<T>): Promise<T> {
  let sliceStart = Date.now();
  let step = work.next();
  while (!step.done) {
    if (step.value) {
      step = await step.value.then(
        (value) => work.next(value),
        (error: unknown) => work.throw(error),
      );
      continue;
    }
    if (Date.now() - sliceStart > SLICE_MS) {
      await new Promise((resume) => setTimeout(resume));
      sliceStart = Date.now();
    }
    step = work.next();
  }
  return step.value;
}
