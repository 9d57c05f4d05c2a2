import { finishSync, settle, type Run } from '@tensekit/kernel';
import type { Kripke } from '@tensekit/models';
import { finite } from '@tensekit/semantics-finite';
import { infinite } from '@tensekit/semantics-infinite';
import { subformulas, type Formula } from '@tensekit/syntax';

function startingAt(model: Kripke, start: number): Kripke {
  return {
    kind: 'kripke',
    discovered: model.discovered,
    justice: model.justice,
    compassion: model.compassion,
    initial: () => Int32Array.of(start),
    successors: (state, run) => model.successors(state, run),
    predicate: (formula) => model.predicate(formula),
    describeState: (state) => model.describeState(state),
    inspect: (formula, run) => model.inspect(formula, run),
    summarise: (run, complete) => model.summarise(run, complete),
  };
}

/**
 * The truth at a state of a path quantifier without past operators. If it has no binders either it is plain CTL*,
 * whose definition settles it exactly. The model must have been explored.
 */
export function byCtlStar(
  model: Kripke,
  formula: Formula,
  state: number,
  endless: boolean,
  run: Run,
): boolean | undefined {
  const definition = (endless ? infinite() : finite()).semantics?.[0];
  if (!definition || subformulas(formula).some(({ op }) => op === 'let')) return undefined;
  const question = {
    logic: 'ctl-star',
    semantics: definition.id,
    formula,
    model: startingAt(model, state),
    options: {},
  };
  return finishSync(settle(definition.evaluate(question, run)));
}
