import type { Diagnostic } from '@tensekit/syntax';
import { filter, type OperatorFunction } from 'rxjs';
import type { Result } from './results';

/** What a checker publishes on its bus. */
export type CheckerEvent =
  | {
      readonly type: 'start';
      readonly name?: string;
      readonly logic: string;
      readonly semantics: string;
      readonly procedure: string;
    }
  /** At most ten a second. `done` counts `unit`s, such as states or bytes. */
  | {
      readonly type: 'progress';
      readonly phase: string;
      readonly done: number;
      readonly total?: number;
      readonly unit: string;
      /** Whose it is, where several procedures run side by side. */
      readonly procedure?: string;
    }
  | { readonly type: 'warning'; readonly diagnostic: Diagnostic }
  | { readonly type: 'statistic'; readonly name: string; readonly value: number; readonly subject?: string }
  | { readonly type: 'result'; readonly result: Result };

/** Keeps the events of one type: `checker.events.pipe(ofType('progress'))`. */
export function ofType<E extends { readonly type: string }, T extends E['type']>(
  type: T,
): OperatorFunction<E, Extract<E, { readonly type: T }>> {
  return filter((event): event is Extract<E, { readonly type: T }> => event.type === type);
}
