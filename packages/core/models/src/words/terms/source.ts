import type { Run } from '@tensekit/kernel';
import { subformulas, type Formula } from '@tensekit/syntax';
import { IN_SECONDS } from '../quantities';
import type { Word } from '../word';
import type { Amount } from './amount';
import type { TermSource } from './compile';
import { amountReader } from './readers';

/** Maps the position at which a term is judged to the event that it reads: for itself, or through a variable. */
export type Locate = (variable: string | undefined) => ((position: number) => number) | undefined;

/** The columns of a word, for terms that are judged at its positions. A column that it lacks has no values. */
export function wordSource(word: Pick<Word, 'column' | 'valueScale'>, run?: Run, locate?: Locate): TermSource<number> {
  const scale = word.valueScale ?? IN_SECONDS;
  function located<T>(read: (event: number) => T, variable: string | undefined): (position: number) => T {
    const eventOf = locate?.(variable);
    return eventOf ? (position): T => read(eventOf(position)) : read;
  }
  function amount(name: string, variable?: string): ((position: number) => Amount) | undefined {
    const column = word.column(name);
    return column && located(amountReader(column, scale), variable);
  }
  return {
    scale,
    run,
    amount,
    columnNamed: (name) => word.column(name)?.name,
    measured: (name, variable) => word.column(name)?.measure && amount(name, variable),
    text(name, variable) {
      const column = word.column(name);
      return located((event) => column?.text(event), variable);
    },
  };
}

/** Evaluates the atoms that may be costly, as a regular expression is. The input keeps their truth for later callers. */
export function testUnderBudget(input: Pick<Word, 'truth'>, formula: Formula, run: Run): void {
  for (const node of subformulas(formula)) if (node.op === 'test' || node.op === 'native') input.truth(node, run);
}
