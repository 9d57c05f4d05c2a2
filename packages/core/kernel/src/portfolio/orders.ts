// What passes between a race and the threads that run some of its entrants.
import { InputError, isInputError, type Diagnostic } from '@tensekit/syntax';
import type { CheckerEvent } from '../events';
import { guarded } from '../faults';
import type { CheckProcedure, Procedure } from '../interfaces';
import { causeOf } from '../registry';
import { createRun, isStop, Stop, type Budgets, type Host } from '../run';
import { finish, settle, type Work } from '../work';
import { Turns, type Ending } from './turns';

const REST_MS = 80;

export interface Errand {
  readonly procedure: string;
  readonly plugin: string;
  readonly part: 'decide' | 'count';
  readonly share: number;
  readonly packed: unknown;
}

export interface Order {
  readonly race: number;
  readonly budgets: Budgets;
  readonly errands: readonly Errand[];
  /** In shared memory, one for each errand: not 0 once it is no longer wanted. */
  readonly dropped: Int32Array;
  /** In shared memory too: not 0 while the thread is to rest between turns. */
  readonly resting: Int32Array;
}

export type Reply = { readonly race: number; readonly id: string } & (
  | { readonly event: CheckerEvent }
  | { readonly solved: unknown }
  | { readonly stop: string }
  | { readonly diagnostics: readonly Diagnostic[] }
);

/** The error that a reply carries, if it is one. */
export function errorIn(reply: Reply): Error | undefined {
  if ('stop' in reply) return new Stop(reply.stop);
  return 'diagnostics' in reply ? new InputError(...reply.diagnostics) : undefined;
}

function replyTo(race: number, ending: Ending<unknown>): Reply {
  const { id } = ending;
  if ('value' in ending) return { race, id, solved: ending.value };
  const { error } = ending;
  if (!isInputError(error)) return { race, id, stop: isStop(error) ? error.message : causeOf(error) };
  return { race, id, diagnostics: error.diagnostics.map(({ about: _about, ...rest }) => rest) };
}

/** What a thread needs in order to serve the races of another. */
export interface ThreadSettings {
  readonly host: Host;
  procedure(id: string): Promise<Procedure>;
  send(reply: unknown): void;
}

function* obey(
  { race, budgets, errands, dropped, resting }: Order,
  { host, procedure, send }: ThreadSettings,
): Work<void> {
  const indexOf = (id: string): number => errands.findIndex((errand) => errand.procedure === id);
  const isDropped = (id: string): boolean => Atomics.load(dropped, indexOf(id)) !== 0;
  const turns = new Turns<unknown>(
    createRun({ ...budgets, host }),
    (id, event) => send({ race, id, event }),
    isDropped,
  );
  for (const { procedure: id, plugin, part, share, packed } of errands) {
    turns.add({
      id,
      share,
      *start(run) {
        const { portable } = (yield* settle(procedure(id))) as CheckProcedure;
        return yield* guarded({ plugin }, () => portable?.[part]?.solve(packed, run));
      },
    });
  }
  for (;;) {
    for (const { procedure: id } of errands) if (isDropped(id)) turns.remove(id);
    if (!turns.size) return;
    const ending = yield* turns.give();
    if (ending) send(replyTo(race, ending));
    else Atomics.wait(resting, 0, 1, REST_MS);
  }
}

/** For the code of a thread that `Host.threads` starts: the function that takes each message sent to it. */
export function serveThread(settings: ThreadSettings): (message: unknown) => Promise<void> {
  let last = Promise.resolve();
  return (message) => (last = last.then(() => finish(obey(message as Order, settings))));
}
