// Biere, Artho and Schuppan, "Liveness Checking as Safety Checking". The machine may save its state once, and then notes
// which conditions it meets. To come back to that state after a fair round is bad. This doubles the latches.
import { negate, type Literal, type TransitionSystem } from '@tensekit/symbolic';
import type { Machine, Register } from './machine';

export type Fairness = Pick<TransitionSystem, 'justice' | 'compassion'>;

/** Gives the machine, and the input that is first true where the loop starts. `compared` must repeat in a loop. */
export function closingFairLoop(
  machine: Omit<Machine, 'bad'>,
  compared: readonly Register[],
  { justice, compassion }: Fairness,
): { machine: Machine; save: Literal } {
  const { graph } = machine;
  const latches = [...machine.latches];
  const register = (nextOf: (now: Literal) => Literal): Literal => {
    const now = graph.variable();
    latches.push({ now, next: nextOf(now), reset: 0 });
    return now;
  };
  const save = graph.variable();
  const saved = register((now) => graph.or(now, save));
  const inLoop = graph.or(saved, save);
  const met = (condition: Literal): Literal => register((now) => graph.or(now, graph.and(inLoop, condition)));
  const copyOf = (latch: Literal): Literal => register((now) => graph.ite(saved, now, graph.and(save, latch)));
  const bad = graph.all([
    saved,
    ...justice.map(met),
    ...compassion.map(({ request, response }) => graph.or(negate(met(request)), met(response))),
    ...compared.map(({ now }) => graph.iff(now, copyOf(now))),
  ]);
  return { machine: { ...machine, latches, inputs: [...machine.inputs, save], bad }, save };
}
