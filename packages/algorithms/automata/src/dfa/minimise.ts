// Hopcroft, "An n log n algorithm for minimizing states in a finite automaton": split blocks of states by
// the block that a letter leads to, and revisit only the smaller half of a split. Cost: letters * n log n.
import type { Run } from '@tensekit/kernel';
import { buildDfa, incomingMoves, type Dfa } from './dfa';

/** The states in blocks, each a stretch of `members`. Marked states gather at the front of their block. */
class Partition {
  readonly members: Int32Array;
  readonly blockOf: Int32Array;
  readonly from = [0];
  readonly to: number[];
  private readonly place: Int32Array;
  private readonly marked = [0];
  private readonly touched: number[] = [];

  constructor(size: number) {
    this.members = new Int32Array(size).map((_, state) => state);
    this.place = this.members.slice();
    this.blockOf = new Int32Array(size);
    this.to = [size];
  }

  /** At most once for each state between two splits. */
  mark(state: number): void {
    const block = this.blockOf[state];
    if (this.marked[block] === 0) this.touched.push(block);
    const front = this.from[block] + this.marked[block]++;
    const displaced = this.members[front];
    this.members[this.place[state]] = displaced;
    this.place[displaced] = this.place[state];
    this.members[front] = state;
    this.place[state] = front;
  }

  /** Parts the marked states from the others. The smaller part of a block becomes a new, last block. */
  split(): void {
    for (let block = this.touched.pop(); block !== undefined; block = this.touched.pop()) {
      const [from, to] = [this.from[block], this.to[block]];
      const middle = from + this.marked[block];
      this.marked[block] = 0;
      if (middle === to) continue;
      const frontIsSmaller = middle - from <= to - middle;
      (frontIsSmaller ? this.from : this.to)[block] = middle;
      this.addBlock(frontIsSmaller ? from : middle, frontIsSmaller ? middle : to);
    }
  }

  private addBlock(from: number, to: number): void {
    for (let i = from; i < to; i++) this.blockOf[this.members[i]] = this.from.length;
    this.from.push(from);
    this.to.push(to);
    this.marked.push(0);
  }
}

function equivalentStates(dfa: Dfa, run: Run): Int32Array {
  const { offsets, moves } = incomingMoves(dfa);
  const partition = new Partition(dfa.size);
  dfa.accepting.forEach((flag, state) => flag && partition.mark(state));
  partition.split();
  const sourcesByLetter = Array.from({ length: dfa.letters }, (): number[] => []);
  // Block 0 splits nothing that the others together do not, as the automaton is complete.
  for (let block = 1; block < partition.from.length; block++) {
    for (const state of partition.members.subarray(partition.from[block], partition.to[block])) {
      for (let i = offsets[state]; i < offsets[state + 1]; i++) {
        sourcesByLetter[moves[i] % dfa.letters].push(Math.floor(moves[i] / dfa.letters));
      }
    }
    for (const sources of sourcesByLetter) {
      run.tick(sources.length + 1);
      for (const source of sources) partition.mark(source);
      partition.split();
      sources.length = 0;
    }
  }
  return partition.blockOf;
}

/** The smallest automaton for the same words. Two that accept the same words come out equal, state for state. */
export function minimiseDfa(dfa: Dfa, run: Run): Dfa {
  const blockOf = equivalentStates(dfa, run);
  const { letters, next, accepting } = dfa;
  return buildDfa<number>(
    {
      letters,
      start: 0,
      key: (state) => blockOf[state],
      step: (state, letter) => next[state * letters + letter],
      accepts: (state) => accepting[state] === 1,
    },
    run,
    Infinity,
  );
}
