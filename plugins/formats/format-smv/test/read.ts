import { createRun, sourceOf, type Options } from '@tensekit/kernel';
import type { Kripke } from '@tensekit/models';
import { smv } from '../src';

export type Values = Record<string, string | number | boolean>;

export async function read(text: string, options: Options = {}) {
  const run = createRun({ options });
  const model = (await smv().formats?.[0].read?.(sourceOf('m.smv', text), { options, run })) as Kripke;
  const values = (state: number) => model.describeState(state) as Values;
  const steps = (state: number) => {
    const { count, targets, actions } = model.successors(state, run);
    return Array.from({ length: count }, (_, i) => ({ target: targets[i], action: actions[i] }));
  };
  return {
    model,
    run,
    values,
    steps,
    inputs: (action: number) => (model.describeAction?.(action) ?? {}) as Values,
    initial: () => [...model.initial(run)].map(values),
    /** Explores the model, and gives all its states. */
    states() {
      model.initial(run);
      for (let state = 0; state < model.discovered; state++) model.successors(state, run);
      return Array.from({ length: model.discovered }, (_, state) => values(state));
    },
  };
}
