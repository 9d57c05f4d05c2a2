import type { Run } from '@tensekit/kernel';
import type { Literal, Theory } from '@tensekit/sat';

/** The constraint `value[to] >= value[from] + weight`, and the literal that demands it. */
export interface Edge {
  readonly from: number;
  readonly to: number;
  readonly weight: number;
  readonly literal: Literal;
}

/**
 * A stack of difference constraints over whole numbers, with values that satisfy them all. It guides the solver as in
 * Nieuwenhuis, Oliveras and Tinelli, Solving SAT and SAT Modulo Theories.
 */
export class Differences implements Theory {
  private readonly edges = new Map<Literal, Edge>();
  private readonly values: number[] = [];
  private readonly outgoing: Edge[][] = [];

  constructor(private readonly run: Run) {}

  addUnknown(): number {
    this.outgoing.push([]);
    return this.values.push(0) - 1;
  }

  /** Makes the edge's literal, where true, demand it. */
  define(edge: Edge): Literal {
    this.edges.set(edge.literal, edge);
    return edge.literal;
  }

  /** Adds the literal's constraint, or else returns the literals of a cycle that it contradicts. */
  assert(literal: Literal): Literal[] | undefined {
    const edge = this.edges.get(literal);
    if (!edge) return undefined;
    const raised = new Map<number, { readonly value: number; readonly by: Edge }>();
    const valueOf = (unknown: number): number => raised.get(unknown)?.value ?? this.values[unknown];
    const queue = [edge];
    for (const next of queue) {
      this.run.tick();
      const value = valueOf(next.from) + next.weight;
      if (value <= valueOf(next.to)) continue;
      if (next.to === edge.from) {
        const cycle = [next];
        for (let last = next; last !== edge; cycle.push(last)) last = raised.get(last.from)?.by ?? edge;
        return cycle.map((part) => part.literal);
      }
      raised.set(next.to, { value, by: next });
      for (const onward of this.outgoing[next.to]) queue.push(onward);
    }
    for (const [unknown, { value }] of raised) this.values[unknown] = value;
    this.outgoing[edge.from].push(edge);
    return undefined;
  }

  /** Takes back the constraint that was added last. */
  retract(literal: Literal): void {
    const edge = this.edges.get(literal);
    if (edge && this.outgoing[edge.from].at(-1) === edge) this.outgoing[edge.from].pop();
  }

  /** The least values from 0 up that satisfy the constraints. */
  least(): number[] {
    const values = this.values.map(() => 0);
    const edges = this.outgoing.flat();
    for (let changed = true; changed;) {
      changed = false;
      for (const { from, to, weight } of edges) {
        if (values[from] + weight <= values[to]) continue;
        values[to] = values[from] + weight;
        changed = true;
      }
    }
    return values;
  }
}
