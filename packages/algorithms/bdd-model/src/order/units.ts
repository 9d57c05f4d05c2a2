import { nodeOf, type Literal, type TransitionSystem } from '@tensekit/symbolic';

/** Bits that hold one value, and so stay together in the first order. */
export interface Unit {
  /** The nodes of latches, or of inputs. The most significant comes first. */
  readonly bits: readonly number[];
  readonly size: number;
  readonly isInput: boolean;
}

/** The variables of a system, as the order sees them. */
export class Units {
  readonly all: Unit[] = [];
  /** For each node of a variable, the index of its unit, and its place there counted from the least significant. */
  readonly unitOf: Int32Array;
  readonly placeOf: Int32Array;
  /** The inputs that are just the next value of a latch, each with that latch. They belong to its unit. */
  readonly primed = new Map<number, number>();
  readonly nextOf = new Map<number, Literal>();
  /** The gates of the system, operands first. */
  readonly gates: Int32Array;

  /** `conditions` are those that will be asked about. */
  constructor(
    readonly system: TransitionSystem,
    conditions: readonly Literal[],
  ) {
    const { graph, latches, inputs, vectors, initial, steps } = system;
    const isInput = new Set(inputs);
    for (const { now, next } of latches) {
      this.nextOf.set(nodeOf(now), next);
      if (isInput.has(next) && !this.primed.has(nodeOf(next))) this.primed.set(nodeOf(next), nodeOf(now));
    }
    this.unitOf = new Int32Array(graph.size).fill(-1);
    this.placeOf = new Int32Array(graph.size);
    const isOpen = (bit: Literal): boolean =>
      this.unitOf[nodeOf(bit)] < 0 &&
      (this.nextOf.has(nodeOf(bit)) || (isInput.has(bit) && !this.primed.has(nodeOf(bit))));
    for (const { bits, size } of vectors) if (bits.length > 0 && bits.every(isOpen)) this.add(bits, size);
    for (const bit of [...latches.map(({ now }) => now), ...inputs]) if (isOpen(bit)) this.add([bit], 2);
    for (const [input, latch] of this.primed) {
      this.unitOf[input] = this.unitOf[latch];
      this.placeOf[input] = this.placeOf[latch];
    }
    const constraints = [...initial, ...steps].map(({ literal }) => literal);
    const below = graph.nodesBelow([...this.nextOf.values(), ...constraints, ...conditions]);
    this.gates = below.filter((node) => graph.isGate(node));
  }

  private add(literals: readonly Literal[], size: number): void {
    const bits = literals.map(nodeOf);
    bits.forEach((bit, place) => {
      this.unitOf[bit] = this.all.length;
      this.placeOf[bit] = place;
    });
    this.all.push({ bits: bits.reverse(), size, isInput: !this.nextOf.has(bits[0]) });
  }
}
