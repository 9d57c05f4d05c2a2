import type { Options, Run, Work } from '@tensekit/kernel';
import { networkOf, type Network } from '@tensekit/sat';
import { nodeOf, type Aig, type Latch, type Literal } from '@tensekit/symbolic';

export interface Register extends Latch {
  /** Its first value. Without one it starts with either. */
  readonly reset?: 0 | 1;
}

/** A circuit, and the question whether it can reach a bad state. */
export interface Machine {
  /** Its own, so a search may add to it. */
  readonly graph: Aig;
  readonly latches: readonly Register[];
  readonly inputs: readonly Literal[];
  /** Over latches and inputs. Each step meets them; the bad state needs no step. */
  readonly constraints: readonly Literal[];
  /** Over latches and inputs. */
  readonly bad: Literal;
}

/** A way to a bad state, by the variables that are true. */
export interface Reached {
  readonly kind: 'reached';
  /** It matters only for latches without a reset. */
  readonly start: readonly Literal[];
  /** For each state, the bad one included. */
  readonly inputs: readonly (readonly Literal[])[];
}

/** Conditions that hold in all reachable states, for all inputs, by induction over `depth` steps. */
export interface Induction {
  readonly invariant: readonly Literal[];
  readonly depth: number;
}

export type Finding =
  | Reached
  | { readonly kind: 'safe'; readonly induction?: Induction }
  | { readonly kind: 'unknown'; readonly message: string };

export interface Context {
  readonly run: Run;
  readonly options: Options;
  /** Whether a certificate will be made of an induction. */
  readonly wantsInduction: boolean;
  /** Tells that no path of so many steps, or fewer, ends in a bad state. */
  cleared(steps: number): void;
}

/** It yields about once for each millisecond of work, and never calls `run.within`, as searches run in turns. */
export type Search = (machine: Machine, context: Context) => Work<Finding>;

export const noneWithin = (steps: number): string => `no counterexample within ${steps} step${steps === 1 ? '' : 's'}`;

export const rootsOf = ({ latches, constraints, bad }: Machine): Literal[] => [
  bad,
  ...constraints,
  ...latches.flatMap(({ now, next }) => [now, next]),
];

export const clausesOf = (machine: Machine, run: Run): Work<Network> =>
  networkOf(machine.graph, [...rootsOf(machine), ...machine.inputs], run);

/** Without the latches and inputs that neither the bad states nor the constraints depend on. */
export function trimmed(machine: Machine): Machine {
  const { graph, latches, inputs, constraints, bad } = machine;
  const nextOf = new Map(latches.map(({ now, next }) => [nodeOf(now), next]));
  const kept = new Uint8Array(graph.size);
  const stack = [bad, ...constraints];
  for (let literal = stack.pop(); literal !== undefined; literal = stack.pop()) {
    const node = nodeOf(literal);
    if (kept[node]) continue;
    kept[node] = 1;
    if (graph.isGate(node)) stack.push(graph.left(node), graph.right(node));
    else stack.push(nextOf.get(node) ?? literal);
  }
  const isKept = (literal: Literal): boolean => kept[nodeOf(literal)] === 1;
  return { ...machine, latches: latches.filter(({ now }) => isKept(now)), inputs: inputs.filter(isKept) };
}
