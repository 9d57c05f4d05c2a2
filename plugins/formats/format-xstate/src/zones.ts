// What is known of the time that each pending timer has left, as a difference-bound matrix (Dill, "Timing assumptions
// and verification of finite-state concurrent systems"). Entry [i][j] bounds left(i) - left(j); index 0 is the constant
// zero, and timers follow from the oldest. A bound is 2c + 1 for "at most c", and 2c for "less than c".

export type Zone = readonly (readonly number[])[];

const atMost = (value: number): number => 2 * value + 1;
const BELOW_ZERO = 0;
const sum = (a: number, b: number): number => a + b - (a % 2 || b % 2 ? 1 : 0);

export const NO_TIMERS: Zone = [[atMost(0)]];

/** With a new timer of so many whole ticks. */
export function started(zone: Zone, ticks: number): Zone {
  const own = [...zone[0].map((bound) => sum(atMost(ticks), bound)), atMost(0)];
  return [...zone.map((row) => [...row, sum(row[0], atMost(-ticks))]), own];
}

export const without = (zone: Zone, timer: number): Zone =>
  zone.toSpliced(timer + 1, 1).map((row) => row.toSpliced(timer + 1, 1));

/** After any wait in which no timer is overdue. */
export function elapsed([first, ...timers]: Zone): Zone {
  return [first.map((bound, i) => (i ? Math.min(...timers.map((row) => row[i])) : bound)), ...timers];
}

/** At the moment when this timer fires, if it can be the next to. Of timers that are due together, the oldest is first. */
export function whenDue(zone: Zone, timer: number): Zone | undefined {
  if (zone[0][timer + 1] < atMost(0)) return undefined;
  const bounds = zone.map((row) => [...row]);
  bounds[timer + 1][0] = Math.min(bounds[timer + 1][0], atMost(0));
  for (let older = 1; older <= timer; older++) bounds[0][older] = Math.min(bounds[0][older], BELOW_ZERO);
  for (const [via, viaRow] of bounds.entries()) {
    for (const row of bounds) for (let j = 0; j < row.length; j++) row[j] = Math.min(row[j], sum(row[via], viaRow[j]));
    if (bounds.some((row, i) => row[i] < atMost(0))) return undefined;
  }
  return bounds;
}
