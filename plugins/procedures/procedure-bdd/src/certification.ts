import { sizeOf, type Bdd } from '@tensekit/bdd';
import { invariantsAgainstErrors } from '@tensekit/bdd-model';
import { certify, type Certification } from '@tensekit/certificates';
import type { Work } from '@tensekit/kernel';
import { negate, type Literal, type TransitionSystem } from '@tensekit/symbolic';
import type { Formula } from '@tensekit/syntax';
import type { Subject } from './subject';

/** Unless the certificate is asked for, the check gets about a second, and is not tried on a larger invariant. */
const TICKS = 20_000_000;
const MOST_NODES = 4000;

/** The system in which nothing moves from these states. For an invariant that is known, only its safety is left to check. */
const heldAt = (system: TransitionSystem, invariant: readonly Literal[]): TransitionSystem => ({
  ...system,
  latches: system.latches.map(({ now }) => ({ now, next: now })),
  initial: invariant.map((literal) => ({ literal })),
});

/** Has SAT confirm an inductive invariant. There is none where only fairness keeps the bad states from counting. */
export function* certification(
  { problem, session, model }: Subject,
  condition: Formula,
  states: Bdd | undefined,
): Work<Certification> {
  if (states === undefined) return { certified: false };
  const { system, options, shared } = problem;
  const isReachableSet = states === model.explored.states && model.explored.isComplete;
  const parts = [{ encoding: model.encoding, states }, ...(isReachableSet ? [] : invariantsAgainstErrors(problem))];
  if (!options.certificate && parts.some((part) => sizeOf(part.encoding.manager, part.states) > MOST_NODES))
    return { certified: false };

  const invariant = parts.map((part) => part.encoding.literalOf(part.states));
  // The reachable states serve many properties, and need to be shown inductive only once.
  const key = `bdd-inductive ${invariant.join()}`;
  const isInductive = options.certificate ? undefined : shared.get(key);
  if (isInductive === false) return { certified: false };
  const { literal, onStep } = problem.observe(condition);
  const checked = { system: isInductive ? heldAt(system, invariant) : system, options };
  const answer = yield* certify(checked, { bad: negate(literal), onStep, invariant }, session.run, TICKS);
  if (!isInductive) shared.set(key, answer.certified);
  return answer;
}
