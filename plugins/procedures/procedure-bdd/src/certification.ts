import { sizeOf, type Bdd } from '@tensekit/bdd';
import { invariantsAgainstErrors } from '@tensekit/bdd-model';
import { certify, type Certification } from '@tensekit/certificates';
import type { Work } from '@tensekit/kernel';
import { negate } from '@tensekit/symbolic';
import type { Formula } from '@tensekit/syntax';
import type { Subject } from './subject';

/** Unless the certificate is asked for, its check may take a little longer than the search did. */
const LEAST_TICKS = 10_000_000;
const TICKS_FOR_STEP = 2;
const MOST_NODES = 20_000;

/** Has SAT confirm an inductive invariant. There is none where only fairness keeps the bad states from counting. */
export function* certification(
  { problem, session, model }: Subject,
  condition: Formula,
  states: Bdd | undefined,
): Work<Certification> {
  if (states === undefined) return { certified: false };
  const isReachableSet = states === model.explored.states && model.explored.isComplete;
  const invariants = [
    { encoding: model.encoding, states },
    ...(isReachableSet ? [] : invariantsAgainstErrors(problem)),
  ];
  const isTooLarge = invariants.some((one) => sizeOf(one.encoding.manager, one.states) > MOST_NODES);
  if (isTooLarge && !problem.options.certificate) return { certified: false };
  const { literal, onStep } = problem.observe(condition);
  const proof = {
    bad: negate(literal),
    onStep,
    invariant: invariants.map((one) => one.encoding.literalOf(one.states)),
  };
  return yield* certify(problem, proof, session.run, LEAST_TICKS + TICKS_FOR_STEP * session.manager.steps);
}
