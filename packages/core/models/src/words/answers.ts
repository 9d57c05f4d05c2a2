import type { Answer } from '@tensekit/kernel';

/** How many rows and case ids an answer lists, and how many rows it shows in full. */
export const MAX_LISTED = 100;
export const MAX_SAMPLES = 5;

/** The code of the warning that a property holds only because its trigger never occurs. */
export const NEVER_TRIGGERED = 'never-triggered';

export function noteOnConjunct(index: number, rows: readonly number[]): string {
  const listed = `${rows.slice(0, MAX_SAMPLES).join(', ')}${rows.length > MAX_SAMPLES ? ' and more' : ''}`;
  return `part ${index + 1} of the conjunction fails at ${rows.length === 1 ? 'row' : 'rows'} ${listed}`;
}

/** With `openEnd`, the open obligations are not among the failures. */
export function noteOnOpen(open: number, { violations, cases }: Answer, openEnd: boolean): string {
  const end = cases ? (open === 1 ? 'its case' : 'their cases') : 'the log';
  if (openEnd) return `${open} ${open === 1 ? 'obligation is' : 'obligations are'} still open at the end of ${end}`;
  const failures = violations?.count ?? cases?.failing ?? 1;
  const noun = violations ? 'violation' : 'failure';
  const subject =
    failures === 1 ? `the ${noun}` : open === failures ? `all ${open} ${noun}s` : `${open} of the ${failures} ${noun}s`;
  return `${subject} ${open === 1 ? 'is only an obligation' : 'are only obligations'} still open at the end of ${end}`;
}
