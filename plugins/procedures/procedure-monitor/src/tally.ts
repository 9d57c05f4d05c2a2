import type { Outcome, Violation } from '@tensekit/kernel';
import type { SavedTally } from './saved';

const MAX_LISTED = 100;
const MAX_SAMPLES = 5;

/** Keeps the `MAX_LISTED` smallest items, in order. */
function enlist<T>(list: T[], item: T, rank: (item: T) => number): void {
  let place = list.length;
  while (place > 0 && rank(list[place - 1]) > rank(item)) place--;
  if (place >= MAX_LISTED) return;
  list.splice(place, 0, item);
  if (list.length > MAX_LISTED) list.pop();
}

/** The cases of a stream so far. */
export interface CaseList {
  readonly exist: boolean;
  readonly count: number;
  id(caseNumber: number): string;
}

/** Sums up violations, which come in any order, as `check` does. */
export class Tally {
  private count = 0;
  private openCount = 0;
  private readonly earliest: Violation[] = [];
  private readonly failing = new Set<number>();
  private readonly firstFailing: number[] = [];

  /** `byRow` tells whether the property is `G φ`. */
  constructor(private readonly byRow: boolean) {}

  add(violation: Violation, caseNumber: number): void {
    this.count++;
    if (violation.openAtEnd) this.openCount++;
    enlist(this.earliest, violation, ({ row }) => row);
    this.blame(caseNumber);
  }

  save(): SavedTally {
    return { count: this.count, earliest: [...this.earliest], failing: [...this.failing] };
  }

  restore({ count, earliest, failing }: SavedTally): void {
    this.count = count;
    this.earliest.push(...earliest);
    for (const caseNumber of failing) this.blame(caseNumber);
  }

  /** `unsettled` counts the obligations that are left open, where the end settles none. */
  outcome(all: CaseList, unsettled?: number): Outcome {
    const { count, earliest, openCount } = this;
    const cases = all.exist ? all : undefined;
    const left = `${unsettled} ${unsettled === 1 ? 'obligation is' : 'obligations are'} still open`;
    const samples = count ? { samples: earliest.slice(0, MAX_SAMPLES) } : {};
    const ids = cases ? this.firstFailing.map((caseNumber) => cases.id(caseNumber)) : [];
    return {
      verdict: count ? 'fails' : 'holds',
      ...(this.byRow && { violations: { count, rows: earliest.map(({ row }) => row), ...samples } }),
      ...(cases && { cases: { total: cases.count, failing: this.failing.size, ids } }),
      ...(openCount && { openAtEnd: openCount, notes: [this.noteOnOpen(all.exist)] }),
      ...(unsettled !== undefined && { openAtEnd: unsettled }),
      ...(unsettled && { notes: [left] }),
    };
  }

  private blame(caseNumber: number): void {
    if (this.failing.has(caseNumber)) return;
    this.failing.add(caseNumber);
    enlist(this.firstFailing, caseNumber, Number);
  }

  private noteOnOpen(hasCases: boolean): string {
    const { count, openCount } = this;
    const noun = this.byRow ? 'violation' : 'failure';
    const share = openCount === count ? `all ${count}` : `${openCount} of the ${count}`;
    const subject = count === 1 ? `the ${noun}` : `${share} ${noun}s`;
    const [being, ownCase] =
      openCount === 1 ? ['is only an obligation', 'its case'] : ['are only obligations', 'their cases'];
    return `${subject} ${being} still open at the end of ${hasCases ? ownCase : 'the log'}`;
  }
}
