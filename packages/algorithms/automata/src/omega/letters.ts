import { Stop, type Example, type Run } from '@tensekit/kernel';
import { createWord, realiseAtoms } from '@tensekit/models';
import { atomsOf, fold, propositionOf, withArgs, type Formula } from '@tensekit/syntax';

/** A word as the truth of some atoms at each position. */
export interface Spelling {
  readonly atoms: readonly Formula[];
  readonly letters: readonly (readonly boolean[])[];
  /** For an infinite word, the index that follows the last. */
  readonly loop?: number;
}

/** With no input there is no expression language, so `{…}` is a Boolean formula. */
export function withoutBraces(formula: Formula): Formula {
  return fold<Formula>(formula, (node, args) =>
    node.op === 'native' ? withoutBraces(propositionOf(node)) : withArgs(node, args),
  );
}

/** The same word, with the loop begun as early as it can be. */
function tightened({ atoms, letters, loop }: Spelling): Spelling {
  if (loop === undefined) return { atoms, letters };
  const period = letters.length - loop;
  let start = loop;
  while (start > 0 && String(letters[start - 1]) === String(letters[start - 1 + period])) start--;
  return { atoms, letters: letters.slice(0, start + period), loop: start };
}

/** The evidence that a formula is satisfiable: a word with labels and values that give the atoms this truth. */
export function exampleOf(formula: Formula, spelling: Spelling, run: Run): Example {
  const { atoms, letters, loop } = tightened(spelling);
  const events = letters.map((letter) => {
    const event = realiseAtoms(new Map(atoms.map((atom, index) => [atom, letter[index]])), run);
    if (!event) throw new Stop('no values were found that give the comparisons the truth that the formula needs');
    return event;
  });
  const names = atomsOf(formula).flatMap(({ op, name }) => (op === 'atom' && name !== undefined ? name : []));
  const model = createWord({ events, atoms: names, ...(loop !== undefined && { loop: { start: loop } }) });
  return { kind: 'example', model };
}
