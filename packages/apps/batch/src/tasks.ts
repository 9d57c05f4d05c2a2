import type { CheckerEvent, Options, Result } from '@tensekit/kernel';

/** Where the bytes of a job's input are. `name` is for messages, and for its ending. */
export type InputPlace =
  { readonly name: string; readonly path: string } | { readonly name: string; readonly bytes: Uint8Array };

/** Jobs that read one input in one way, and so can share a load of it. */
export interface Group {
  readonly key: string;
  readonly formulas: readonly string[];
}

/** A job that is ready to run. */
export interface Task {
  /** The job's fields, without its input. */
  readonly job: Options & { readonly id?: unknown };
  readonly input?: InputPlace;
  /** The inputs after the first, of a job that has several. */
  readonly moreInputs?: readonly InputPlace[];
  readonly group?: Group;
  /** Check only this share of a log's cases. */
  readonly share?: { readonly index: number; readonly count: number };
}

/** Something that runs tasks: the threads of this process, or the workers behind a queue. */
export interface Runner {
  /** One result for each task, in their order; none for a share without cases. `publish` gets their progress. */
  run(tasks: readonly Task[], publish: (event: CheckerEvent) => void): AsyncGenerator<Result | undefined, void>;
}

/** The result of a job that could not be run to its end. */
export function failure(id: unknown, verdict: 'unknown' | 'error', message: string): Result {
  return { ...(id !== undefined && { id }), verdict, message };
}
