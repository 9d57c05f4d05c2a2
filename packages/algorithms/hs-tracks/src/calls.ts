import type { Run, Work } from '@tensekit/kernel';

/** A recursive computation whose frames live on the heap, so that no formula is too deep for it. */
export type Call<T> = Generator<Call<unknown>, T, unknown>;

const CALLS_BETWEEN_PAUSES = 4096;

/** `yield* call(other())` is a recursive call that takes no stack. */
export function* call<T>(callee: Call<T>): Call<T> {
  return (yield callee) as T;
}

/** Runs a call to its end. Each inner call counts against the budget. */
export function* runCalls<T>(root: Call<T>, run: Run): Work<T> {
  const frames: Call<unknown>[] = [root];
  let returned: unknown;
  for (let steps = 1; frames.length; steps++) {
    run.tick();
    if (steps % CALLS_BETWEEN_PAUSES === 0) yield;
    const step = frames[frames.length - 1].next(returned);
    returned = step.done ? step.value : undefined;
    if (step.done) frames.pop();
    else frames.push(step.value);
  }
  return returned as T;
}

/** A call that needs no other. */
export function* answer<T>(value: T): Call<T> {
  yield* [];
  return value;
}
