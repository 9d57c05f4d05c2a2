import type { Run } from '@tensekit/kernel';
import type { Kripke, Predicate, Steps } from '@tensekit/models';
import { FALSE, memoise, TRUE, type Formula } from '@tensekit/syntax';
import { substituted } from './atoms';

/** Each number twice over, as `copy` makes it. */
const twice = (numbers: Int32Array, copy: (number: number, bit: number) => number): Int32Array =>
  new Int32Array(2 * numbers.length).map((_, index) => copy(numbers[index >> 1], index & 1));

const copies = (states: Int32Array): Int32Array => twice(states, (state, bit) => 2 * state + bit);

/** A predicate that asks the first of two in the even states, and the second in the odd. */
function lifted(whenFalse: Predicate, whenTrue: Predicate = whenFalse): Predicate {
  return {
    onStep: whenFalse.onStep || whenTrue.onStep,
    test: (state, action, target) =>
      (state & 1 ? whenTrue : whenFalse).test(state >> 1, action, target === undefined ? undefined : target >> 1),
  };
}

/** The model with two copies of each state, `2s` without the atom and `2s + 1` with it, and every step to both. */
export function withFreeAtom(model: Kripke, atom: Formula): Kripke {
  const given = (formula: Formula, value: Formula): Predicate => model.predicate(substituted(formula, atom, value));
  return {
    kind: 'kripke',
    get discovered(): number {
      return 2 * model.discovered;
    },
    initial: (run) => copies(model.initial(run)),
    successors(state: number, run: Run): Steps {
      const { count, targets, actions } = model.successors(state >> 1, run);
      return {
        count: 2 * count,
        targets: copies(targets.subarray(0, count)),
        actions: twice(actions.subarray(0, count), (action) => action),
      };
    },
    predicate: memoise((formula) => lifted(given(formula, FALSE), given(formula, TRUE))),
    justice: model.justice.map((condition) => lifted(condition)),
    compassion: model.compassion.map(({ request, response }) => ({
      request: lifted(request),
      response: lifted(response),
    })),
    describeState: (state) => model.describeState(state >> 1),
    inspect: () => undefined,
    summarise: () => ({}),
  };
}
