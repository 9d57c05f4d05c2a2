import type { Run } from '@tensekit/kernel';

/** The constraint `value[to] >= value[from] + weight`, and the literal that demands it. */
export interface Edge {
  readonly from: number;
  readonly to: number;
  readonly weight: number;
  readonly literal: number;
}

/** A stack of difference constraints over whole numbers, with values that satisfy them all. */
export class Differences {
  private readonly values: number[] = [];
  private readonly outgoing: Edge[][] = [];

  constructor(private readonly run: Run) {}

  addUnknown(): number {
    this.outgoing.push([]);
    return this.values.push(0) - 1;
  }

  /** Adds a constraint, or else returns the literals of a cycle that it contradicts. */
  push(edge: Edge): number[] | undefined {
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
        return cycle.map(({ literal }) => literal);
      }
      raised.set(next.to, { value, by: next });
      for (const onward of this.outgoing[next.to]) queue.push(onward);
    }
    for (const [unknown, { value }] of raised) this.values[unknown] = value;
    this.outgoing[edge.from].push(edge);
    return undefined;
  }

  /** Takes back the constraint that was added last. */
  pop(edge: Edge): void {
    const edges = this.outgoing[edge.from];
    if (edges.at(-1) === edge) edges.pop();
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
