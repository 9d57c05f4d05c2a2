import { valueOf, type Assignment } from '@tensekit/bdd';
import type { Cone } from '@tensekit/engines';
import type { Work } from '@tensekit/kernel';
import type { Labelled } from '@tensekit/path-search';
import { bitOf, valuesAt, type Trace } from '@tensekit/symbolic';
import type { Formula } from '@tensekit/syntax';
import { continued, tightened } from '@tensekit/testers';
import { isQuantifier, type Labelling } from './labelling';
import { productOf } from './product';
import type { Subject } from './subject';

/** A path from one state. It keeps to the labelled states, and so needs no search for those that the state reaches. */
function* pathFrom(
  subject: Subject,
  labelling: Labelling,
  state: Assignment,
  formula: Formula,
): Work<Trace | undefined> {
  const { problem, session, model } = subject;
  const { model: product, start, ending } = yield* productOf(subject, formula, (leaf) => labelling.statesOf(leaf));
  const fair = yield* labelling.fair();
  const from = yield* session.and(model.stateOf(session, state), start);
  if (!ending) {
    const lasso = yield* product.fairLasso(session, from, fair);
    return lasso && tightened(model.encoding.traceOf(lasso));
  }
  const track = yield* product.shortestTrack(session, from, yield* session.and(ending.holds, fair), fair);
  const last = track && model.stateOf(session, track.steps[track.steps.length - 1]);
  const lasso = last === undefined ? undefined : yield* model.fairLasso(session, last, labelling.within);
  if (!track || !lasso) return undefined;
  const [stem, onward] = [model.encoding.traceOf(track), tightened(model.encoding.traceOf(lasso))];
  return problem.semantics === 'finite' ? { ...stem, onward } : continued(stem, onward);
}

/** The labels, as they bear on traces of the whole system. */
export function labelledBy(
  subject: Subject,
  cone: Cone,
  labelling: Labelling,
  quantifiers: readonly Formula[],
): Labelled<Trace> {
  const { problem, session, model } = subject;
  const { manager, bits } = model.encoding;
  const indexOf = new Map(problem.system.latches.map(({ now }, index) => [now, index]));
  function assignmentOf(state: Uint8Array): Assignment {
    const assignment = new Uint8Array(manager.levelOf.length);
    cone.system.latches.forEach(({ now }, i) => (assignment[bits[i]] = state[indexOf.get(now) as number]));
    return assignment;
  }
  return {
    quantifiers,
    *marksAlong({ states }, formula) {
      if (isQuantifier(formula)) {
        const members = yield* labelling.statesOf(formula);
        return states.map((state) => Number(valueOf(manager, members, assignmentOf(state))));
      }
      const { literal } = problem.observe(formula);
      session.run.tick(states.length * (1 + (problem.system.graph.size >> 4)));
      return states.map((state) => bitOf(valuesAt(problem.system, state), literal));
    },
    *pathFrom({ states }, index, formula) {
      const trace = yield* pathFrom(subject, labelling, assignmentOf(states[index]), formula);
      return trace && cone.lift(trace, session.run, states[index]);
    },
  };
}
