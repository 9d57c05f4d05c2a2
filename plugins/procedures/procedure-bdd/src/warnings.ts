// What makes a verdict misleading. The verdict is known by now, so these searches get only so many steps.
import type { Cone, Solution } from '@tensekit/engines';
import { isStop, type Work } from '@tensekit/kernel';
import type { Trace } from '@tensekit/symbolic';
import { type Subject } from './subject';

const LEAST_STEPS = 1_000_000;

function* deadEndOf({ session, model }: Subject, cone: Cone): Work<Trace | false> {
  if (cone.system.steps.every(({ chooses }) => chooses)) return false;
  const stuck = yield* session.and(model.bound, (yield* model.relation.preimage(session, 1)) ^ 1);
  if (stuck === 0 || (yield* model.invariantAgainst(session, stuck)) !== undefined) return false;
  const track = yield* model.shortestTrack(session, model.initial, stuck, model.bound);
  return track ? cone.lift(model.encoding.traceOf(track), session.run) : false;
}

function* lacksFairPath({ session, model }: Subject, mayEnd: boolean): Work<boolean> {
  if (!mayEnd && !model.hasFairness) return model.initial === 0;
  const fair = yield* model.overReachable(session, (within) => model.fairStates(session, within));
  return (yield* session.and(model.initial, fair)) === 0;
}

/** Every cone has the system's dead ends and fair paths, so each is looked for once. */
function* once<T>({ problem, session }: Subject, key: string, search: () => Work<T>): Work<T | undefined> {
  try {
    if (!problem.shared.has(key))
      problem.shared.set(key, yield* session.run.within(LEAST_STEPS + session.manager.steps, search));
  } catch (error) {
    if (!isStop(error)) throw error;
  }
  return problem.shared.get(key) as T | undefined;
}

export function* warningsOf(
  subject: Subject,
  cone: Cone,
  holds: boolean,
): Work<Pick<Solution, 'deadEnd' | 'hasNoFairPath'>> {
  const { semantics, compassion } = subject.problem;
  const deadEnd = yield* once(subject, 'bdd-dead-end', () => deadEndOf(subject, cone));
  const matters = holds && semantics !== 'reachable';
  const key = `bdd-no-fair-path-${compassion.length}`;
  const hasNoFairPath = matters && (yield* once(subject, key, () => lacksFairPath(subject, deadEnd !== false)));
  return { ...(deadEnd && { deadEnd }), ...(hasNoFairPath && { hasNoFairPath }) };
}
