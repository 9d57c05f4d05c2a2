import { NOWHERE, type Strategy } from './evaluator';
import { watch } from './memory';

/**
 * Searches event by event. It keeps the last stretch that it found empty, so a sweep of searches under the same
 * bindings reads each event once.
 */
export const scanning: Strategy = (evaluator) => (target, step) => {
  const { run, slots } = evaluator;
  const test = evaluator.test(target, true);
  const moved = watch(slots, evaluator.slotsOf(target));
  // Multiplied by the step, positions rise in both directions.
  let emptyFrom = 0;
  let emptyUpTo = 0;
  return (from, to) => {
    if (moved()) emptyUpTo = emptyFrom;
    const end = to * step;
    let next = from * step;
    while (next <= end) {
      if (next >= emptyFrom && next < emptyUpTo) next = emptyUpTo;
      else if (test(Math.abs(next))) break;
      else next++;
      run.tick();
    }
    emptyFrom = from * step;
    emptyUpTo = next;
    return next <= end ? Math.abs(next) : NOWHERE;
  };
};
