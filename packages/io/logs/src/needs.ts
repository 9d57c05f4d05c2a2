import { compilePattern } from '@tensekit/patterns';
import {
  aggregatesOf,
  columnsRead,
  expressionsOf,
  testOf,
  type Expression,
  isInputError,
  propositionOf,
  subformulas,
  type Formula,
} from '@tensekit/syntax';

/** The names that some formulas use. */
export interface Needs {
  /** Each may be an event or a column of booleans. */
  readonly atoms: ReadonlySet<string>;
  /** Each must be a column. */
  readonly columns: ReadonlySet<string>;
  /** The bare names on the right of comparisons: columns if there are such, and else text. */
  readonly others: ReadonlySet<string>;
  /** The columns, in lower case, that are read of a bound row, as in `x.time`. */
  readonly ofBoundRows: ReadonlySet<string>;
  /** Whether one has a time bound, a window or a clock. */
  readonly times: boolean;
  /** The columns that only text tests read, with a text for each test. A value that holds none of them matches nothing. */
  readonly sieves: ReadonlyMap<string, readonly Sieve[]>;
}

export interface Sieve {
  readonly text: string;
  readonly ignoreCase: boolean;
}

/** The subformulas, and those inside braces. */
export function partsOf(formula: Formula): Formula[] {
  return subformulas(formula).flatMap((node) =>
    node.op === 'native' ? subformulas(propositionOf(node, { terms: true })) : node,
  );
}

export function expressionsIn(node: Formula): readonly Expression[] {
  const test = testOf(node);
  return test ? expressionsOf(test) : [];
}

function sieveOf({ test }: Formula): Sieve | undefined {
  if (test?.left.kind !== 'name') return undefined;
  if (test?.kind === 'contains')
    return test.right.kind === 'text' && test.right.text ? { text: test.right.text, ignoreCase: false } : undefined;
  // Under these flags, letters beyond ASCII match some within it.
  if (test.kind !== 'matches' || (test.flags.includes('i') && test.flags.includes('u'))) return undefined;
  try {
    const text = compilePattern(test.pattern, test.flags).literal;
    return text === undefined ? undefined : { text, ignoreCase: test.flags.includes('i') };
  } catch (error) {
    // It is reported, with its place, when the formula is held against the log.
    if (isInputError(error)) return undefined;
    throw error;
  }
}

/** Each name in the node itself that may be a column. */
export function namesIn(node: Formula): string[] {
  const { columns, others } = columnsRead(node);
  return [...(node.op === 'atom' ? [node.name ?? ''] : []), ...columns, ...others];
}

export const namesUsedBy = (formulas: readonly Formula[]): string[] => formulas.flatMap(partsOf).flatMap(namesIn);

export function needsOf(formulas: readonly Formula[]): Needs {
  const [atoms, columns, others] = [new Set<string>(), new Set<string>(), new Set<string>()];
  const sieves = new Map<string, Sieve[]>();
  const readInFull = new Set<string>();
  for (const node of formulas.flatMap(partsOf)) {
    const read = columnsRead(node);
    const labels = node.op === 'atom' ? [node.name ?? ''] : [];
    for (const name of labels) atoms.add(name);
    for (const name of read.columns) columns.add(name);
    for (const name of read.others) others.add(name);
    const sieve = sieveOf(node);
    const [subject] = read.columns;
    if (sieve) sieves.set(subject, [...(sieves.get(subject) ?? []), sieve]);
    else if (node.op !== 'defined')
      for (const name of [...labels, ...read.columns, ...read.others]) readInFull.add(name);
  }
  // A log matches names in any letter case.
  const uses = [...readInFull, ...sieves.keys()].map((name) => name.toLowerCase());
  for (const name of sieves.keys())
    if (uses.filter((use) => use === name.toLowerCase()).length > 1) sieves.delete(name);
  const times = formulas
    .flatMap(partsOf)
    .some(
      ({ bound, duration, test }) => bound ?? duration ?? (test && aggregatesOf(test).some((window) => window.bound)),
    );
  const terms = formulas.flatMap(partsOf).flatMap(expressionsIn);
  const ofBoundRows = new Set(terms.flatMap((term) => (term.kind === 'field' ? term.text.toLowerCase() : [])));
  return { atoms, columns, others, ofBoundRows, times, sieves };
}
