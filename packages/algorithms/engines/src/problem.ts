import type { Options, Reading } from '@tensekit/kernel';
import {
  FALSE_BIT,
  negate,
  TRUE_BIT,
  type Aig,
  type Errors,
  type Literal,
  type Observation,
  type TransitionSystem,
} from '@tensekit/symbolic';
import type { Formula } from '@tensekit/syntax';

/** A question, with nothing left in it of the source model. */
export interface Problem extends Reading {
  /** The same object for all questions about one model. An engine may add to its graph. */
  readonly system: TransitionSystem;
  readonly formula: Formula;
  readonly options: Options;
  /** What the engine's own `brief` gave. */
  readonly brief?: unknown;
  /** The system's, or none where the reading ignores it. */
  readonly compassion: TransitionSystem['compassion'];
  /** The system's and those of the formula's atoms. A property holds only if none of them occurs. */
  readonly errors: Errors;
  /** Takes any Boolean combination of the formula's atoms. */
  observe(formula: Formula): Observation;
  /** Says what is known so far, such as `no counterexample within 40 steps`, in case a budget ends the search. */
  show(clause: string): void;
  /** Where engines keep, under keys of their own, what serves the next question about the same system. */
  readonly shared: Map<string, unknown>;
}

export interface Statement extends Reading {
  readonly formula: Formula;
  readonly options: Options;
  readonly atoms: ReadonlyMap<Formula, Observation>;
  readonly honoursCompassion: boolean;
  readonly brief?: unknown;
}

const CONNECTIVES: Readonly<Record<string, (graph: Aig, operands: Literal[]) => Literal>> = {
  true: () => TRUE_BIT,
  false: () => FALSE_BIT,
  not: (_, [a]) => negate(a),
  and: (graph, operands) => graph.all(operands),
  or: (graph, operands) => graph.any(operands),
  implies: (graph, [a, b]) => graph.or(negate(a), b),
  iff: (graph, [a, b]) => graph.iff(a, b),
};

function observer(graph: Aig, atoms: Statement['atoms']): Problem['observe'] {
  const known = new Map(atoms);
  return (root) => {
    for (const stack = [root]; stack.length;) {
      const formula = stack[stack.length - 1];
      const missing = known.has(formula) ? [] : formula.args.filter((arg) => !known.has(arg));
      if (missing.length) stack.push(...missing);
      else if (!known.has(stack.pop() ?? formula)) {
        if (!Object.hasOwn(CONNECTIVES, formula.op)) throw new Error(`"${formula.op}" is not a Boolean connective`);
        const operands = formula.args.map((arg) => known.get(arg) as Observation);
        const literal = CONNECTIVES[formula.op](
          graph,
          operands.map((operand) => operand.literal),
        );
        known.set(formula, { literal, onStep: operands.some(({ onStep }) => onStep) });
      }
    }
    return known.get(root) as Observation;
  };
}

const sharedBySystem = new WeakMap<TransitionSystem, Map<string, unknown>>();

export function sharedBy(system: TransitionSystem): Problem['shared'] {
  const shared = sharedBySystem.get(system) ?? new Map<string, unknown>();
  sharedBySystem.set(system, shared);
  return shared;
}

export function problemOf(
  system: TransitionSystem,
  { atoms, honoursCompassion, ...rest }: Statement,
): Omit<Problem, 'show'> {
  const { graph, errors } = system;
  return {
    ...rest,
    system,
    compassion: honoursCompassion ? system.compassion : [],
    errors: { ...errors, step: graph.any([errors.step, ...[...atoms.values()].flatMap(({ error }) => error ?? [])]) },
    observe: observer(graph, atoms),
    shared: sharedBy(system),
  };
}
