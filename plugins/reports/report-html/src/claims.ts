import type { Explanation, Place, Result } from '@tensekit/kernel';

/** An explanation's claims, each before its reasons. */
export const claimsOf = (claim: Explanation | undefined): Explanation[] =>
  claim ? [claim, ...claim.because.flatMap(claimsOf)] : [];

/** The places of an explanation's reasons. That of its root is always the start, which tells nothing. */
export const citedPlaces = (explanation: Explanation | undefined): Place[] =>
  claimsOf(explanation)
    .slice(1)
    .map(({ at }) => at);

/** The steps of the counterexample that an explanation rests on, from its root down. */
export const citedSteps = (explanation: Explanation | undefined): number[] =>
  citedPlaces(explanation).flatMap(({ position }) => position ?? []);

/** The step at which a counterexample goes wrong; none if it fails by what never happens, as `F p` does. */
export function failingStep({ explanation, witness }: Result): number | undefined {
  const { path = [], loop, end } = witness ?? {};
  if (end !== undefined && loop !== undefined) return end < loop ? end : loop + ((end - loop) % (path.length - loop));
  if (!explanation || explanation.at.interval) return loop === undefined ? path.length - 1 : undefined;
  let claim = explanation;
  const isPassedOn = ({ because, note }: Explanation): boolean => because.length === 1 && note === undefined;
  while (claim.at.position === explanation.at.position && isPassedOn(claim)) [claim] = claim.because;
  const isEndless = claim.at.position === explanation.at.position && claim.note && claim.because.length > 0;
  return isEndless ? undefined : claim.at.position;
}

/** Where rows break a property, the claim about the first of them: that above it is about the log's start. */
export function firstViolation({ explanation, violations, semantics }: Result): Explanation | undefined {
  // On spans no G stands above the violation.
  if (semantics === 'spans') return undefined;
  const [reason] = explanation?.because ?? [];
  return violations?.rows.length && reason?.at.row === violations.rows[0] ? reason : undefined;
}
