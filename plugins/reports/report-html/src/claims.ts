import type { Explanation, Place } from '@tensekit/kernel';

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
