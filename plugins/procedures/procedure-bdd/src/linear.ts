// Paths that satisfy a formula: Clarke, Grumberg and Hamaguchi, "Another look at LTL model checking". Where a finite
// track is enough the search is for a reachable state, and the track is a shortest one.
import { normalForm } from '@tensekit/automata';
import { pick, type Bdd } from '@tensekit/bdd';
import type { BddModel, Walk } from '@tensekit/bdd-model';
import type { Work } from '@tensekit/kernel';
import type { Trace } from '@tensekit/symbolic';
import { TRUE, type Formula } from '@tensekit/syntax';
import { continued, tightened } from '@tensekit/testers';
import { productOf, type Ending } from './product';
import { type Meaning, type Subject } from './subject';

const PAST = new Set(['Y', 'Z', 'S', 'T']);

/** A path, or else perhaps an inductive invariant which shows that there is none. */
export interface Finding {
  readonly trace?: Trace;
  readonly certainAt?: number;
  readonly invariant?: Bdd;
}

/** The track with one more step, which meets the condition and leads into `goal`. */
function* withLastStep({ session, model }: Subject, { steps }: Walk, condition: Bdd, goal: Bdd): Work<Walk> {
  const last = steps[steps.length - 1];
  const relation = yield* model.relation.where(session, [condition]);
  const next = pick(
    session.manager,
    yield* session.and(yield* relation.image(session, model.stateOf(session, last)), goal),
    last,
  );
  return { steps: [...steps.slice(0, -1), yield* relation.stepBetween(session, last, next), next] };
}

/** A shortest track of `product` to an ending, with a fair path of the subject's own model after it where that counts. */
export function* trackTo(subject: Subject, product: BddModel, { holds, onStep }: Ending): Work<Finding> {
  const { problem, session, model } = subject;
  const lastSteps = onStep ? yield* product.relation.where(session, [holds]) : undefined;
  const endingIn = (goal: Bdd): Work<Bdd> => (lastSteps ? lastSteps.preimage(session, goal) : session.and(holds, goal));
  let ends = yield* endingIn(1);
  const show = (steps: number): void =>
    problem.show(`no counterexample within ${steps.toLocaleString('en')} step${steps === 1 ? '' : 's'}`);
  const invariant = yield* product.invariantAgainst(session, ends, show);
  if (invariant !== undefined) return { invariant };

  let [within, fair] = [1, 1];
  if (problem.semantics !== 'reachable') {
    [within, fair] = yield* model.overReachable(session, function* (bound) {
      return [bound, yield* model.fairStates(session, bound)];
    });
    if (fair !== within) {
      ends = yield* endingIn(fair);
      if ((yield* product.invariantAgainst(session, ends)) !== undefined) return {};
    }
  }
  const bound = yield* session.and(product.bound, model.bound);
  let track = yield* product.shortestTrack(session, product.initial, yield* session.and(ends, bound), bound);
  if (!track) throw new Error('a reachable state has no track');
  const certainAt = track.steps.length - 1;
  if (onStep) track = yield* withLastStep({ ...subject, model: product }, track, holds, fair);
  const trace = model.encoding.traceOf(track);
  if (problem.semantics === 'reachable') return { trace };

  const lasso = yield* model.fairLasso(session, model.stateOf(session, track.steps[track.steps.length - 1]), within);
  if (!lasso) throw new Error('a fair state has no lasso');
  const onward = tightened(model.encoding.traceOf(lasso));
  return problem.semantics === 'finite'
    ? { trace: { ...trace, onward } }
    : { trace: continued(trace, onward), certainAt };
}

/** The `ψ` of `F ψ`, if it needs an infinite path and does not look back. */
function eventualOf(formula: Formula): Formula | undefined {
  const { formula: root, nodes } = normalForm(formula, false);
  const fits = root.op === 'U' && root.args[0] === TRUE && !nodes.some(({ op }) => PAST.has(op));
  return fits && nodes.some(({ op }) => op === 'R') ? root.args[1] : undefined;
}

/** `F ψ` holds on a path through a state that starts one for `ψ`. So the model's own reachable states serve for the stem. */
function* lassoLeadingTo(subject: Subject, eventual: Formula, meaning: Meaning): Work<Finding> {
  const { session, model } = subject;
  const { product, start, bound, goal } = yield* model.overReachable(session, function* (within) {
    const { model: product, start } = yield* productOf(subject, eventual, meaning, within);
    const bound = model.explored.isComplete ? yield* product.reachable(session) : within;
    const goal = yield* session.and(yield* session.restrict(yield* product.fairStates(session, bound), start), within);
    return { product, start, bound, goal };
  });
  if ((yield* model.invariantAgainst(session, goal)) !== undefined) return {};
  const track = yield* model.shortestTrack(session, model.initial, goal, model.bound);
  const last = track && (yield* session.and(model.stateOf(session, track.steps[track.steps.length - 1]), start));
  const lasso = last && (yield* product.fairLasso(session, last, bound));
  if (!lasso) throw new Error('a reachable fair state has no lasso');
  return { trace: continued(model.encoding.traceOf(track), model.encoding.traceOf(lasso)) };
}

/** An initial path that counts and satisfies a formula over state formulas. */
export function* pathSatisfying(subject: Subject, formula: Formula, meaning: Meaning): Work<Finding> {
  const { session } = subject;
  const eventual = subject.problem.semantics === 'infinite' && eventualOf(formula);
  if (eventual) return yield* lassoLeadingTo(subject, eventual, meaning);
  const { model, ending } = yield* productOf(subject, formula, meaning);
  if (ending) return { ...(yield* trackTo(subject, model, ending)), invariant: undefined };
  const lasso = yield* model.overReachable(session, (within) => model.fairLasso(session, model.initial, within));
  return { trace: lasso && tightened(model.encoding.traceOf(lasso)) };
}
