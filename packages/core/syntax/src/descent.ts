/** A recursive function that calls itself with `yield`, so that its depth costs heap instead of stack. */
export type Descent<T> = Generator<Descent<T>, T, T>;

export function descend<T>(start: Descent<T>): T {
  const calls = [start];
  let value: T | undefined;
  while (calls.length) {
    const step = calls[calls.length - 1].next(value as T);
    if (step.done) {
      calls.pop();
      value = step.value;
    } else {
      calls.push(step.value);
    }
  }
  return value as T;
}
