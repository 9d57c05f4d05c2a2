import { negate, type Aig, type Trace, type TransitionSystem } from '@tensekit/symbolic';
import type { Tester } from './tester';

/** The system with the tester beside it, whose latches and inputs come last. */
export function withTester(system: TransitionSystem, tester: Tester): TransitionSystem {
  return {
    ...system,
    latches: [...system.latches, ...tester.latches],
    inputs: [...system.inputs, ...tester.inputs],
    initial: [...system.initial, ...tester.initial],
    steps: [...system.steps, ...tester.steps],
    justice: [...system.justice, ...tester.justice],
  };
}

/** A trace of `withTester(system, …)` as one of the system. */
export function withoutTester(system: TransitionSystem, trace: Trace): Trace {
  return {
    ...trace,
    states: trace.states.map((state) => state.slice(0, system.latches.length)),
    inputs: trace.inputs.map((inputs) => inputs.slice(0, system.inputs.length)),
    ...(trace.onward && { onward: withoutTester(system, trace.onward) }),
  };
}

/**
 * A tester without `ends`, for a search that finds a track and its fair future at once, as one lasso. Its last latch
 * is set from the position after the one at which the track ends.
 */
export function forLassos(graph: Aig, tester: Tester): Tester {
  if (!tester.ends) return tester;
  const now = graph.variable();
  const next = graph.or(now, tester.ends.literal);
  return {
    latches: [...tester.latches, { now, next }],
    inputs: tester.inputs,
    initial: [...tester.initial, { literal: negate(now), chooses: [now] }],
    steps: tester.steps.map(({ literal }) => ({ literal: graph.or(next, literal) })),
    justice: [now],
  };
}
