import type { Move, Walk } from '@tensekit/automata';
import type { Run, Work } from '@tensekit/kernel';
import { grown, type Fairness, type Graph, type MarkSet, type Path, type Predicate } from '@tensekit/models';
import { STATES_BETWEEN_PAUSES } from './breadth-first';
import { PairTable } from './pair-table';
import { pathAlong } from './paths';
import type { Product } from './product';

/** Says whether to follow the edges of the node that a breadth-first search meets as its `index`th. */
export type Admission = (index: number, state: number, location: number) => boolean;

/** The nodes of a product, numbered in breadth-first order. The first are the starts, which must differ. */
export class NodeQueue {
  size = 0;
  private readonly numbers: PairTable;
  /** For each node: its state, its location, and the node from which it was first reached. */
  private nodes: Int32Array = new Int32Array(256);

  constructor(
    product: Product,
    starts: Iterable<number>,
    private readonly run: Run,
  ) {
    this.numbers = new PairTable(run);
    for (const start of starts) this.add(start, product.automaton.initial, -1);
  }

  state(node: number): number {
    return this.nodes[3 * node];
  }

  location(node: number): number {
    return this.nodes[3 * node + 1];
  }

  parent(node: number): number {
    return this.nodes[3 * node + 2];
  }

  /** The node's number, whether or not it is new. */
  add(state: number, location: number, parent: number): number {
    const known = this.numbers.get(state, location);
    if (known) return known - 1;
    const at = 3 * this.size++;
    this.run.countStates(this.size);
    if (at + 3 > this.nodes.length) this.nodes = grown(this.nodes, at + 3, this.run);
    this.nodes[at] = state;
    this.nodes[at + 1] = location;
    this.nodes[at + 2] = parent;
    this.numbers.set(state, location, this.size);
    return this.size - 1;
  }

  /** Lets the event loop turn after each batch of nodes. */
  isTimeToPause(node: number): boolean {
    if ((node + 1) % STATES_BETWEEN_PAUSES !== 0) return false;
    this.run.progress('searching', this.size, 'states');
    return true;
  }
}

/** A product, or the part of it that was admitted, as a stored graph. A node that was not admitted has no edges. */
export class Unfolding {
  private constructor(
    readonly graph: Graph,
    /** Whether every node was admitted. */
    readonly isWhole: boolean,
    private readonly product: Product,
    private readonly queue: NodeQueue,
    private readonly run: Run,
  ) {}

  static *of(product: Product, starts: Iterable<number>, run: Run, admits: Admission = () => true): Work<Unfolding> {
    const queue = new NodeQueue(product, starts, run);
    const initial = Int32Array.from({ length: queue.size }, (_, node) => node);
    let offsets: Int32Array = new Int32Array(256);
    let targets: Int32Array = new Int32Array(256);
    let [node, edges, isWhole] = [0, 0, true];
    const store = (edge: number, { target }: Move): void => {
      if (edges === targets.length) targets = grown(targets, edges + 1, run);
      targets[edges++] = queue.add(product.space.targets[edge], target, node);
    };
    for (; node < queue.size; node++) {
      if (admits(node, queue.state(node), queue.location(node)))
        product.forEachEdge(queue.state(node), queue.location(node), store);
      else isWhole = false;
      if (node + 2 > offsets.length) offsets = grown(offsets, node + 2, run);
      offsets[node + 1] = edges;
      if (queue.isTimeToPause(node)) yield;
    }
    const graph = { size: node, initial, offsets: offsets.subarray(0, node + 1), targets: targets.subarray(0, edges) };
    return new Unfolding(graph, isWhole, product, queue, run);
  }

  /** The model's fairness together with the automaton's acceptance. */
  fairness(): Fairness {
    const { arena, automaton } = this.product;
    const accepting = Array.from({ length: automaton.acceptanceSets }, () => this.noMembers('edges').fill(1));
    if (accepting.length) {
      this.forEachEdge((index, _state, _edge, { postponed }) => {
        for (const set of postponed) accepting[set][index] = 0;
      });
    }
    return {
      justice: [
        ...accepting.map((members): MarkSet => ({ on: 'edges', members })),
        ...arena.model.justice.map((set) => this.marksOf(set)),
      ],
      compassion: arena.compassion.map(({ request, response }) => ({
        request: this.marksOf(request),
        response: this.marksOf(response),
      })),
    };
  }

  /** The nodes at which a finite word may end. */
  finalNodes(mayEnd: (state: number) => boolean): Uint8Array {
    const { product, queue } = this;
    return this.noMembers('states').map((_, node) => {
      const state = queue.state(node);
      return Number(mayEnd(state) && product.moves(state, queue.location(node), 0).some(({ final }) => final));
    });
  }

  /** The path of the model that a walk of the graph stands for. */
  pathOf({ states: nodes, edges, loop }: Walk): Path {
    const { product, queue, graph } = this;
    const states = nodes.map((node) => queue.state(node));
    const steps = edges.map((index, i) => {
      const taken: number[] = [];
      product.forEachEdge(states[i], queue.location(nodes[i]), (edge) => taken.push(edge));
      return taken[index - graph.offsets[nodes[i]]] - product.space.starts[states[i]];
    });
    return pathAlong(product.arena.model, states, steps, this.run, loop);
  }

  private noMembers(on: MarkSet['on']): Uint8Array {
    const length = on === 'edges' ? this.graph.targets.length : this.graph.size;
    this.run.reserve(length);
    return new Uint8Array(length);
  }

  private marksOf(predicate: Predicate): MarkSet {
    if (!predicate.onStep) {
      this.run.tick(this.graph.size);
      return {
        on: 'states',
        members: this.noMembers('states').map((_, node) => Number(predicate.test(this.queue.state(node)))),
      };
    }
    const { space } = this.product;
    const members = this.noMembers('edges');
    this.forEachEdge((index, state, edge) => {
      members[index] = Number(predicate.test(state, space.actions[edge], space.targets[edge]));
    });
    return { on: 'edges', members };
  }

  private forEachEdge(visit: (index: number, state: number, edge: number, move: Move) => void): void {
    const { size, offsets } = this.graph;
    let [index, state] = [0, 0];
    const count = (edge: number, move: Move): void => visit(index++, state, edge, move);
    for (let node = 0; node < size; node++) {
      state = this.queue.state(node);
      if (offsets[node] < offsets[node + 1]) this.product.forEachEdge(state, this.queue.location(node), count);
    }
  }
}
