import { choiceOption, type Flag, type Options } from '@tensekit/kernel';
import { InputError, type Location } from '@tensekit/syntax';
import type { KripkeListing } from './kripke';

/** The flag that `resolveDeadlocks` reads, for a format to list. */
export const deadlockFlag: Flag = {
  id: 'deadlock',
  title: 'what to do with a state that has no successor: "error" or "loop"',
  value: 'HOW',
  commands: ['check'],
  reading: true,
};

/** Refuses a state without a successor or, under `--deadlock loop`, gives each such state a self-loop. */
export function resolveDeadlocks(
  listing: KripkeListing,
  options: Options,
  locateState?: (state: number) => Location | undefined,
): KripkeListing {
  const treatment = choiceOption(options, 'deadlock', ['error', 'loop']);
  const stuck = listing.next.findIndex((next) => !next.length);
  if (stuck < 0) return listing;
  if (treatment === 'loop')
    return { ...listing, next: listing.next.map((next, state) => (next.length ? next : [state])) };
  throw new InputError({
    code: 'deadlock',
    message: `the state ${JSON.stringify(listing.names[stuck])} has no successor`,
    hint: 'give it one, or use --deadlock loop to let such states repeat for ever',
    location: locateState?.(stuck),
  });
}
