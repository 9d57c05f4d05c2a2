import { finishSync, isStop, type Eventually, type Run } from '@tensekit/kernel';
import { TooLarge } from './tableau';

/** The ticks that a replay spends on listing a model that nothing has listed, in case it is small. */
export const LISTING_STEPS = 200_000;

/** Gives nothing if the attempt needs more ticks, or runs into a budget. */
export function ifCheap<T>(steps: number, attempt: () => Eventually<T>, run: Run): T | undefined {
  try {
    return finishSync(run.within(steps, attempt));
  } catch (error) {
    if (error instanceof TooLarge || isStop(error)) return undefined;
    throw error;
  }
}
