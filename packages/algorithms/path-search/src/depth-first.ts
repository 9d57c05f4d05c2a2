// Couvreur, "On-the-fly verification of linear temporal logic": one depth-first search keeps the strongly connected
// parts of its path on a stack, merges them whenever an edge leads back, and stops as soon as one holds every
// acceptance mark. Each edge of the product is looked at once, and none is stored.
import type { Run, Work } from '@tensekit/kernel';
import { grown } from '@tensekit/models';
import { STATES_BETWEEN_PAUSES } from './breadth-first';
import { PairTable } from './pair-table';
import { MAX_MARKS, type Product } from './product';

const UNSEEN = 0;
/** The rank of a node whose component is closed, and has no accepting cycle. */
const DEAD = -1;

/** Whether the product's acceptance is generalised Büchi, with few enough sets for a word of bits. */
export function suitsDepthFirst({ arena, automaton }: Product): boolean {
  return !arena.compassion.length && automaton.acceptanceSets + arena.model.justice.length <= MAX_MARKS;
}

export class CycleSearch {
  /** How many nodes were met and are not dead. Their ranks are 1 to `live`. */
  live = 0;
  private visited = 0;
  private readonly ranks: PairTable;
  private readonly allMarks: number;
  /** The state and the location of each live node. */
  private nodes: Int32Array = new Int32Array(256);
  /** For each node of the path: its rank, and the step and the move to try next. */
  private frames: Int32Array = new Int32Array(256);
  private top = -3;
  /** For each open component: the rank of its root, the marks inside it, and those of the edge into it. */
  private roots: Int32Array = new Int32Array(256);
  private root = -3;

  constructor(
    private readonly product: Product,
    private readonly run: Run,
  ) {
    this.ranks = new PairTable(run);
    this.allMarks = 2 ** (product.automaton.acceptanceSets + product.arena.model.justice.length) - 1;
  }

  /** Whether an accepting cycle can be reached. If so, the live nodes hold one, and a way to it. */
  *find(starts: Iterable<number>): Work<boolean> {
    const { initial } = this.product.automaton;
    for (const start of starts) {
      if (this.ranks.get(start, initial) === UNSEEN) this.push(start, initial, 0);
      while (this.top >= 0) {
        if (this.advance()) return true;
        this.run.progress('searching', this.visited, 'states');
        yield;
      }
    }
    return false;
  }

  isLive(state: number, location: number): boolean {
    return this.ranks.get(state, location) > 0;
  }

  private advance(): boolean {
    let turns = 0;
    for (; turns < 2 * STATES_BETWEEN_PAUSES && this.top >= 0; turns++) if (this.resume()) return true;
    this.run.tick(turns);
    return false;
  }

  /** Goes on with the edges of the last node of the path, up to a new node or to their end. */
  private resume(): boolean {
    const { product, ranks, frames, top } = this;
    const { space, readsSteps } = product;
    const state = this.nodes[2 * frames[top] - 2];
    const location = this.nodes[2 * frames[top] - 1];
    const first = space.starts[state];
    const end = space.end(state);
    const { targets } = space;
    let edge = first + frames[top + 1];
    let moves = edge < end ? product.moves(state, location, edge) : undefined;
    for (let choice = frames[top + 2]; moves && edge < end; edge++, choice = 0) {
      if (readsSteps) moves = product.moves(state, location, edge);
      for (; choice < moves.length; choice++) {
        const move = moves[choice];
        const rank = ranks.get(targets[edge], move.target);
        if (rank === DEAD) continue;
        const marks = move.marks | this.justiceMarks(state, edge);
        if (rank === UNSEEN) {
          frames[top + 1] = edge - first;
          frames[top + 2] = choice + 1;
          this.push(targets[edge], move.target, marks);
          return false;
        }
        if (this.merge(rank, marks) === this.allMarks) return true;
      }
    }
    this.pop();
    return false;
  }

  private justiceMarks(state: number, edge: number): number {
    const { arena, automaton, space } = this.product;
    const { justice } = arena.model;
    let marks = 0;
    for (let i = 0; i < justice.length; i++) {
      const isMet = justice[i].onStep
        ? justice[i].test(state, space.actions[edge], space.targets[edge])
        : justice[i].test(state);
      if (isMet) marks |= 1 << (automaton.acceptanceSets + i);
    }
    return marks;
  }

  /** Joins the components that an edge back to `rank` closes into one, and returns its marks. */
  private merge(rank: number, marks: number): number {
    const { roots } = this;
    let root = this.root;
    for (; roots[root] > rank; root -= 3) marks |= roots[root + 1] | roots[root + 2];
    this.root = root;
    return (roots[root + 1] |= marks);
  }

  private push(state: number, location: number, marks: number): void {
    const { run } = this;
    if (this.product.isBlocked(state, location)) return this.ranks.set(state, location, DEAD);
    this.product.space.expand(state, run);
    run.countStates(++this.visited);
    const rank = ++this.live;
    const top = (this.top += 3);
    const root = (this.root += 3);
    if (2 * rank > this.nodes.length) this.nodes = grown(this.nodes, 2 * rank, run);
    if (top + 3 > this.frames.length) this.frames = grown(this.frames, top + 3, run);
    if (root + 3 > this.roots.length) this.roots = grown(this.roots, root + 3, run);
    const { nodes, frames, roots } = this;
    this.ranks.set(state, location, rank);
    nodes[2 * rank - 2] = state;
    nodes[2 * rank - 1] = location;
    frames[top] = roots[root] = rank;
    frames[top + 1] = frames[top + 2] = roots[root + 1] = 0;
    roots[root + 2] = marks;
  }

  private pop(): void {
    const rank = this.frames[this.top];
    this.top -= 3;
    if (this.roots[this.root] !== rank) return;
    this.root -= 3;
    for (; this.live >= rank; this.live--)
      this.ranks.set(this.nodes[2 * this.live - 2], this.nodes[2 * this.live - 1], DEAD);
  }
}
