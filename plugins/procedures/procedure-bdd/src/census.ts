import { countOf } from '@tensekit/bdd';
import { openModel, reachableError, variablesOf } from '@tensekit/bdd-model';
import type { Census, Problem } from '@tensekit/engines';
import type { Run, Work } from '@tensekit/kernel';
import type { TransitionSystem } from '@tensekit/symbolic';

/** Counts the reachable states, and the steps out of them. */
export function* count(system: TransitionSystem, shared: Problem['shared'], run: Run): Work<Census> {
  const asked = { system, shared, errors: system.errors };
  const opened = yield* openModel(asked, variablesOf(system), true, run);
  const { model, session } = opened;
  try {
    const error = yield* reachableError(asked, opened, run);
    if (error) return { error };
    const reachable = yield* model.reachable(session);
    const constraints = yield* model.encoding.functionsOf(
      session,
      system.steps.map(({ literal }) => literal),
    );
    const steps = yield* session.and(reachable, yield* session.all(constraints));
    return { states: model.count(reachable), transitions: countOf(session.manager, steps, variablesOf(system).length) };
  } finally {
    session.close();
  }
}
