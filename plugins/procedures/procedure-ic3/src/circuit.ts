import type { Machine } from '@tensekit/safety';
import type { Literal, Network } from '@tensekit/sat';

/** A conjunction of literals of latches. */
export type Cube = readonly Literal[];

/** Up to this many, sorting by insertion beats a call of the built-in sort. */
const FEW_LITERALS = 48;

/** A machine in the literals of its network, and how often each latch has been in a lemma of late. */
export class Circuit {
  readonly latches: readonly Literal[];
  readonly inputs: readonly Literal[];
  readonly constraints: readonly Literal[];
  readonly bad: Literal;
  /** The initial states. */
  readonly resets: Cube;
  /** By literal of a latch: the literal that says the same of the next state. */
  readonly nextOf: Int32Array;
  private readonly isFalseAtStart: Uint8Array;
  private readonly sources: Int32Array;
  private readonly activity: Float64Array;
  private increment = 1;
  private readonly stamps: Int32Array;
  private stamp = 0;

  constructor(
    machine: Machine,
    readonly network: Network,
  ) {
    const { literalOf, size } = network;
    this.latches = machine.latches.map(({ now }) => literalOf(now));
    this.inputs = machine.inputs.map(literalOf);
    this.constraints = machine.constraints.map(literalOf);
    this.bad = literalOf(machine.bad);
    this.resets = machine.latches.flatMap(({ now, reset }) => (reset === undefined ? [] : literalOf(now) ^ reset ^ 1));
    this.nextOf = new Int32Array(2 * size);
    this.isFalseAtStart = new Uint8Array(2 * size);
    this.sources = new Int32Array(size);
    this.activity = new Float64Array(size);
    this.stamps = new Int32Array(2 * size);
    for (const { now, next } of machine.latches)
      for (const sign of [0, 1]) this.nextOf[literalOf(now) ^ sign] = literalOf(next) ^ sign;
    for (const literal of this.resets) this.isFalseAtStart[literal ^ 1] = 1;
    for (const variable of [...machine.inputs, ...machine.latches.map(({ now }) => now)])
      this.sources[literalOf(variable) >> 1] = variable;
  }

  /** The literal of a latch or an input in the machine's graph. */
  sourceOf(literal: Literal): Literal {
    return this.sources[literal >> 1] ^ (literal & 1);
  }

  primed(cube: Cube): Literal[] {
    const literals: Literal[] = [];
    for (let i = 0; i < cube.length; i++) literals.push(this.nextOf[cube[i]]);
    return literals;
  }

  /** The first literal that no initial state has, or -1. */
  againstStart(cube: Cube): Literal {
    for (let i = 0; i < cube.length; i++) if (this.isFalseAtStart[cube[i]]) return cube[i];
    return -1;
  }

  meetsStart(cube: Cube): boolean {
    return this.againstStart(cube) < 0;
  }

  /** Makes these literals the ones that `isMarked` knows. */
  mark(literals: readonly Literal[]): void {
    const stamp = ++this.stamp;
    for (let i = 0; i < literals.length; i++) this.stamps[literals[i]] = stamp;
  }

  isMarked(literal: Literal): boolean {
    return this.stamps[literal] === this.stamp;
  }

  bump(cube: Cube): void {
    const { activity } = this;
    for (const literal of cube) activity[literal >> 1] += this.increment;
    if ((this.increment /= 0.99) < 1e100) return;
    for (const latch of this.latches) activity[latch >> 1] /= this.increment;
    this.increment = 1;
  }

  /** A copy with the most active latches first. */
  byActivity(cube: Cube): Literal[] {
    const { activity } = this;
    const sorted = cube.slice();
    if (sorted.length > FEW_LITERALS) return sorted.sort((a, b) => activity[b >> 1] - activity[a >> 1]);
    for (let i = 1; i < sorted.length; i++) {
      const literal = sorted[i];
      let j = i;
      for (; j > 0 && activity[sorted[j - 1] >> 1] < activity[literal >> 1]; j--) sorted[j] = sorted[j - 1];
      sorted[j] = literal;
    }
    return sorted;
  }
}

export function negations(cube: Cube): Literal[] {
  const clause: Literal[] = [];
  for (let i = 0; i < cube.length; i++) clause.push(cube[i] ^ 1);
  return clause;
}
