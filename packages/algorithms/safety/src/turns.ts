import type { Work } from '@tensekit/kernel';

/** Goes on with some work for at most so many pauses. It gives nothing if the work is not done, which may then go on. */
export function* advance<T>(work: Work<T>, pauses: number): Work<T | undefined> {
  for (let i = 0; i < pauses; i++) {
    const step = work.next();
    if (step.done) return step.value;
    yield;
  }
  return undefined;
}
