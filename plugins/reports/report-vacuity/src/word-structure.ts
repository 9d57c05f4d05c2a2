import type { Kripke, Predicate, Word } from '@tensekit/models';
import { atom, evaluateConnective, FALSE, and, implies, isConnective, make, type Formula } from '@tensekit/syntax';

/** No input can spell this name. */
const LAST = atom('\0last');

/**
 * A word as a Kripke structure, with an LTL formula that has on it the verdict that `formula` has on the word. Each
 * event is a state and each case has its own start. The tracks of a finite word count only if they end where a case
 * does; after that comes one more state, which repeats.
 */
export function asStructure(word: Word, formula: Formula): { model: Kripke; formula: Formula } {
  const { length, loop } = word;
  const offsets = word.cases?.offsets ?? Int32Array.of(0, length);
  const isLast = new Uint8Array(length + 1);
  for (const end of offsets.subarray(1)) isLast[end - 1] = 1;
  const holds = (node: Formula, state: number): boolean =>
    isConnective(node)
      ? evaluateConnective(node, (operand) => holds(operand, state))
      : (node === LAST ? isLast : word.truth(node))[state] === 1;
  const steps = { count: 1, targets: new Int32Array(1), actions: new Int32Array(1) };
  const model: Kripke = {
    kind: 'kripke',
    discovered: loop ? length : length + 1,
    initial: () => offsets.slice(0, -1),
    successors(state, run) {
      run.tick();
      steps.targets[0] = isLast[state] || state === length ? (loop?.start ?? length) : state + 1;
      return steps;
    },
    predicate: (node): Predicate => ({ onStep: false, test: (state) => holds(node, state) }),
    justice: [],
    compassion: [],
    describeState: String,
    inspect: () => undefined,
    summarise: () => ({}),
  };
  return { model, formula: loop ? formula : implies(make('F', [and(LAST, make('WX', [FALSE]))]), formula) };
}
