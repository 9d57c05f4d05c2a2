/** Terms on the rows of a word. */
import type { Run } from '@tensekit/kernel';
import { IN_SECONDS, inInputUnit, quantityAt, type Word } from '@tensekit/models';
import { columnsRead, compareRationals, memoise, testOf, type Bound, type Formula } from '@tensekit/syntax';
import { holdsIn } from './meaning';
import type { Scene } from './scene';

export type Rows = Pick<Word, 'times' | 'column' | 'valueScale'> & Partial<Pick<Word, 'row'>>;

/** What a semantics knows at the place where it judges a test. */
export interface Surroundings {
  readonly run?: Run;
  /** The event that a variable names. */
  eventOf?(variable: string): number;
  /** The truth of a window's filter at an event, under the same bindings. */
  holds?(filter: Formula, event: number): boolean;
}

/** Whether the distance from one event to a later one is short of a bound (negative), in it (zero), or beyond it. */
export function timingOf(
  { times }: Pick<Word, 'times'>,
  bound: Bound | undefined,
  earlier: number,
  later: number,
): number {
  if (!bound || !times) return 0;
  const distance = { n: BigInt(times.ticks[later]) - BigInt(times.ticks[earlier]), d: times.ticksPerUnit };
  const { lower, lowerOpen, upper, upperOpen } = bound;
  if (upper && compareRationals(distance, inInputUnit(upper, times)) >= (upperOpen ? 0 : 1)) return 1;
  return compareRationals(distance, inInputUnit(lower, times)) >= (lowerOpen ? 1 : 0) ? 0 : -1;
}

/** Exact arithmetic makes one row of a window cost as much as many in a sweep. */
const TICKS_PER_ROW = 16;

/** One row of a word, or of one case. A window ranges over the rows up to it whose distance in time is in the bound. */
export function sceneAt(word: Rows, event: number, around: Surroundings = {}): Scene {
  return {
    scale: word.valueScale ?? IN_SECONDS,
    row: word.row?.bind(word, event),
    columnNamed: (name) => word.column(name)?.name,
    cell(name, variable) {
      const column = word.column(name);
      const at = variable === undefined ? event : (around.eventOf?.(variable) ?? event);
      if (!column?.measure) return column?.text(at);
      return {
        ...quantityAt(column.measure, at),
        get text(): string | undefined {
          return column.text(at);
        },
      };
    },
    *over({ bound }, filter) {
      for (let earlier = event; earlier >= 0; earlier--) {
        around.run?.tick(TICKS_PER_ROW);
        const timing = timingOf(word, bound, earlier, event);
        if (timing > 0) return;
        if (timing === 0 && around.holds?.(filter, earlier)) yield sceneAt(word, earlier, around);
      }
    },
  };
}

/** Whether a node computes with values, or compares a column of times. Other comparisons are the input's to judge. */
export function isComputed(word: Pick<Word, 'column'>, node: Formula): boolean {
  if (node.test || !testOf(node)) return node.test !== undefined;
  const { columns, others } = columnsRead(node);
  return [...columns, ...others].some((name) => word.column(name)?.measure);
}

/** The truth of atoms at the events of a word: by their meaning where they compute, and else as the word has it. */
export function atomsOn(word: Rows & Pick<Word, 'truth'>, run?: Run): (atom: Formula) => (event: number) => boolean {
  return memoise((atom) => {
    if (isComputed(word, atom)) return (event): boolean => holdsIn(atom, sceneAt(word, event), run);
    const truth = word.truth(atom, run);
    return (event): boolean => truth[event] === 1;
  });
}
