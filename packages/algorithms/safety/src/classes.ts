import type { Run } from '@tensekit/kernel';
import { nodeOf, type Literal } from '@tensekit/symbolic';
import { rootsOf, type Machine } from './machine';

/** The signals of a machine in classes of those that have always been equal, or opposite, in 32 simulations at once. */
export class Classes {
  /** Operands first. */
  readonly nodes: Int32Array;
  /** For each node, the literal of the first in its class that it seems to equal; for the first, its own. */
  readonly leaders: Int32Array;
  /** For each node, its value in each simulation. */
  readonly words: Int32Array;
  /** The nodes that are not first in their class. */
  members: number[];
  /** The simulations whose steps have met the constraints. */
  alive = -1;
  /** How many times the gates have been evaluated. */
  passes = 0;
  private readonly gates: Int32Array;
  private readonly latches: Int32Array;
  private readonly nexts: Int32Array;
  private readonly nextWords: Int32Array;
  private seed = 0x2545f491;

  constructor(
    private readonly machine: Machine,
    private readonly run: Run,
  ) {
    const { graph } = machine;
    this.nodes = graph.nodesBelow(rootsOf(machine));
    this.gates = this.nodes.filter((node) => graph.isGate(node));
    this.latches = Int32Array.from(machine.latches, ({ now }) => nodeOf(now));
    this.nexts = Int32Array.from(machine.latches, ({ next }) => next);
    this.nextWords = new Int32Array(machine.latches.length);
    this.leaders = new Int32Array(graph.size);
    this.words = new Int32Array(graph.size);
    this.members = Array.from(this.nodes);
    this.restart();
    for (const node of this.nodes) this.leaders[node] = this.words[node] & 1;
  }

  /** Seeded, so that each run goes the same way. */
  random(): number {
    let x = this.seed;
    x ^= x << 13;
    x ^= x >>> 17;
    return (this.seed = x ^ (x << 5));
  }

  wordOf(literal: Literal): number {
    return this.words[nodeOf(literal)] ^ -(literal & 1);
  }

  /** Puts all simulations in initial states. */
  restart(): void {
    for (const { now, reset } of this.machine.latches)
      this.words[nodeOf(now)] = reset === undefined ? this.random() : 0 - reset;
    this.alive = -1;
    this.evaluate(() => this.random());
  }

  /** Computes the gates from the latches' words and these inputs. */
  evaluate(inputWord: (input: Literal) => number): void {
    const { words, gates } = this;
    const { graph, inputs } = this.machine;
    for (const input of inputs) words[nodeOf(input)] = inputWord(input);
    for (let i = 0; i < gates.length; i++) {
      const a = graph.left(gates[i]);
      const b = graph.right(gates[i]);
      words[gates[i]] = (words[a >> 1] ^ -(a & 1)) & (words[b >> 1] ^ -(b & 1));
    }
    this.passes++;
    this.run.tick(1 + (gates.length >> 2));
  }

  /** Goes to the next states, and evaluates them under these inputs. */
  step(inputWord: (input: Literal) => number = () => this.random()): void {
    const { words, latches, nexts, nextWords } = this;
    for (const constraint of this.machine.constraints) this.alive &= this.wordOf(constraint);
    for (let i = 0; i < nexts.length; i++) nextWords[i] = this.wordOf(nexts[i]);
    for (let i = 0; i < latches.length; i++) words[latches[i]] = nextWords[i];
    this.evaluate(inputWord);
  }

  /** Splits the classes by the present values. Returns whether any was split. */
  refine(): boolean {
    const { leaders, words, alive, members } = this;
    /** For each old leader and each difference from it, the literal of the new leader that stands for the old one. */
    const successors = new Map<number, Map<number, Literal>>();
    let kept = 0;
    for (const node of members) {
      const leader = leaders[node];
      const difference = (words[node] ^ words[leader >> 1] ^ -(leader & 1)) & alive;
      if (difference !== 0) {
        const parts = successors.get(leader >> 1) ?? new Map<number, Literal>();
        const successor = parts.get(difference) ?? 2 * node + (leader & 1);
        successors.set(leader >> 1, parts.set(difference, successor));
        leaders[node] = successor ^ (leader & 1);
      }
      if (leaders[node] !== 2 * node) members[kept++] = node;
    }
    members.length = kept;
    return successors.size > 0;
  }

  isolate(node: number): void {
    this.leaders[node] = 2 * node;
    this.members = this.members.filter((member) => member !== node);
  }
}
