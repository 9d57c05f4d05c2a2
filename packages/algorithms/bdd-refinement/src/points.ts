// For formulas that read steps. Each point is then a state with the step that leaves it, so the inputs become latches.
import { convertedSupport } from '@tensekit/models';
import { FALSE_BIT, type Literal, type Trace, type TransitionSystem } from '@tensekit/symbolic';

/** A point whose inputs break a constraint has no successor, and so lies on no path that counts. */
export function systemOfPoints(system: TransitionSystem): TransitionSystem {
  const { graph, latches, inputs, vectors, steps } = system;
  const fresh = new Map(inputs.map((input) => [input, graph.variable()]));
  const copyOf = (input: Literal): Literal => fresh.get(input) ?? input;
  const anyCode = vectors.map((vector) =>
    fresh.has(vector.bits[0]) ? { ...vector, size: 2 ** vector.bits.length } : vector,
  );
  const copies = anyCode
    .filter(({ bits }) => fresh.has(bits[0]))
    .map((vector) => ({ ...vector, bits: vector.bits.map(copyOf) }));
  return {
    ...system,
    latches: [...latches, ...inputs.map((now) => ({ now, next: copyOf(now) }))],
    inputs: inputs.map(copyOf),
    vectors: [...anyCode, ...copies],
    steps: steps.map(({ literal }) => ({ literal })),
    errors: { initial: FALSE_BIT, step: FALSE_BIT },
  };
}

/** The trace of the system itself. Even the last state of a track has its inputs. */
export function traceOfStates(system: TransitionSystem, { states, onward, ...rest }: Trace): Trace {
  const { length } = system.latches;
  return {
    ...rest,
    states: states.map((point) => point.slice(0, length)),
    inputs: states.map((point) => point.slice(length)),
    ...(onward && { onward: traceOfStates(system, onward) }),
    ...convertedSupport(rest, (branch: Trace) => traceOfStates(system, branch)),
  };
}
