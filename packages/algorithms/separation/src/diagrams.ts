const CAPACITY = 1 << 16;
const LEAF_LEVEL = 1 << 30;
const [ITE, EXISTS, SHIFT] = [0, 1, 2];

/** Thrown when the nodes or the steps that were granted run out. */
export const EXHAUSTED = new Error('the decision diagrams outgrew their budget');

const mix = (a: number, b: number, c: number): number =>
  (Math.imul(a, 0x9e3779b1) + Math.imul(b, 0x85ebca6b) + Math.imul(c, 0xc2b2ae35)) >>> 13;

/**
 * Reduced ordered binary decision diagrams in a table of fixed size. A diagram is a number: 0 is false and 1 is true.
 * An even level is a variable of the present position, and the level below it is the same one at the next position.
 */
export class Diagrams {
  /** The steps left. */
  fuel = 0;
  private count = 2;
  private readonly levels = new Int32Array(CAPACITY).fill(LEAF_LEVEL, 0, 2);
  private readonly lows = new Int32Array(CAPACITY);
  private readonly highs = new Int32Array(CAPACITY);
  private readonly unique = new Int32Array(2 * CAPACITY);
  /** Rows of three operands, a stamp and a result. The stamp tells the operation and the round. */
  private readonly cache = new Int32Array(5 * CAPACITY);
  private round = 0;

  /** Forgets every diagram. */
  reset(fuel: number): void {
    this.fuel = fuel;
    this.count = 2;
    this.unique.fill(0);
    this.round += 3;
  }

  variable(level: number): number {
    return this.node(level, 0, 1);
  }

  not(f: number): number {
    return this.choose(f, 0, 1);
  }

  and(f: number, g: number): number {
    return this.choose(f, g, 0);
  }

  or(f: number, g: number): number {
    return this.choose(f, 1, g);
  }

  iff(f: number, g: number): number {
    return this.choose(f, g, this.not(g));
  }

  /** The conjunction, with the variables of the present (parity 0) or the next position (1) quantified away. */
  product(f: number, g: number, parity: number): number {
    if (f === 0 || g === 0 || (f === 1 && g === 1)) return f && g;
    const known = this.recall(EXISTS, f, g, parity);
    if (known >= 0) return known;
    const level = Math.min(this.levels[f], this.levels[g]);
    const low = this.product(this.low(f, level), this.low(g, level), parity);
    const hidden = level % 2 === parity;
    const high = hidden && low === 1 ? 1 : this.product(this.high(f, level), this.high(g, level), parity);
    return this.store(EXISTS, f, g, parity, hidden ? this.or(low, high) : this.node(level, low, high));
  }

  /** Moves every variable to the next position (1), or back (-1). */
  shift(f: number, by: number): number {
    if (f < 2) return f;
    const known = this.recall(SHIFT, f, by, 0);
    if (known >= 0) return known;
    const moved = this.node(this.levels[f] + by, this.shift(this.lows[f], by), this.shift(this.highs[f], by));
    return this.store(SHIFT, f, by, 0, moved);
  }

  private choose(f: number, g: number, h: number): number {
    if (f === 1 || g === h) return g;
    if (f === 0) return h;
    if (g === 1 && h === 0) return f;
    const known = this.recall(ITE, f, g, h);
    if (known >= 0) return known;
    const level = Math.min(this.levels[f], this.levels[g], this.levels[h]);
    const low = this.choose(this.low(f, level), this.low(g, level), this.low(h, level));
    const high = this.choose(this.high(f, level), this.high(g, level), this.high(h, level));
    return this.store(ITE, f, g, h, this.node(level, low, high));
  }

  private low(f: number, level: number): number {
    return this.levels[f] === level ? this.lows[f] : f;
  }

  private high(f: number, level: number): number {
    return this.levels[f] === level ? this.highs[f] : f;
  }

  private node(level: number, low: number, high: number): number {
    if (low === high) return low;
    const mask = this.unique.length - 1;
    let slot = mix(level, low, high) & mask;
    for (let f = this.unique[slot]; f; f = this.unique[(slot = (slot + 1) & mask)]) {
      if (this.levels[f] === level && this.lows[f] === low && this.highs[f] === high) return f;
    }
    if (this.count === CAPACITY) throw EXHAUSTED;
    this.levels[this.count] = level;
    this.lows[this.count] = low;
    this.highs[this.count] = high;
    return (this.unique[slot] = this.count++);
  }

  private recall(operation: number, a: number, b: number, c: number): number {
    if (--this.fuel < 0) throw EXHAUSTED;
    const { cache } = this;
    const row = 5 * ((mix(a, b, c) + operation) % CAPACITY);
    const hit = cache[row] === a && cache[row + 1] === b && cache[row + 2] === c;
    return hit && cache[row + 3] === this.round + operation ? cache[row + 4] : -1;
  }

  private store(operation: number, a: number, b: number, c: number, result: number): number {
    const { cache } = this;
    const row = 5 * ((mix(a, b, c) + operation) % CAPACITY);
    cache[row] = a;
    cache[row + 1] = b;
    cache[row + 2] = c;
    cache[row + 3] = this.round + operation;
    return (cache[row + 4] = result);
  }
}
