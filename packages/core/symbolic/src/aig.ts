/** Twice the number of a node, plus one if it is negated, as in AIGER. Node 0 is the constant. */
export type Literal = number;

export const FALSE_BIT: Literal = 0;
export const TRUE_BIT: Literal = 1;
export const negate = (literal: Literal): Literal => literal ^ 1;
export const nodeOf = (literal: Literal): number => literal >> 1;

/** A graph as plain data: two operands for each node, which are -1 for a variable and for the constant. */
export type AigData = Int32Array;

const NO_OPERAND = -1;

/** An and-inverter graph. It only grows, equal gates are one node, and a gate comes after its operands. */
export class Aig {
  /** The number of nodes, the constant included. */
  size = 1;
  private operands = new Int32Array(512).fill(NO_OPERAND);
  private table = new Int32Array(512);

  /** A copy with the same numbers for its nodes. */
  static from(data: AigData): Aig {
    const graph = new Aig();
    graph.size = data.length >> 1;
    graph.grow(data);
    return graph;
  }

  toData(): AigData {
    return this.operands.slice(0, 2 * this.size);
  }

  isGate(node: number): boolean {
    return this.operands[2 * node] !== NO_OPERAND;
  }

  left(node: number): Literal {
    return this.operands[2 * node];
  }

  right(node: number): Literal {
    return this.operands[2 * node + 1];
  }

  variable(): Literal {
    if (2 * this.size === this.operands.length) this.grow(this.operands);
    return 2 * this.size++;
  }

  and(a: Literal, b: Literal): Literal {
    if (a > b) return this.and(b, a);
    if (a === FALSE_BIT || a === negate(b)) return FALSE_BIT;
    if (a === TRUE_BIT || a === b) return b;
    const known = this.table[this.slotOf(a, b)];
    if (known) return 2 * known;
    const literal = this.variable();
    this.operands[literal] = a;
    this.operands[literal + 1] = b;
    this.table[this.slotOf(a, b)] = nodeOf(literal);
    return literal;
  }

  or(a: Literal, b: Literal): Literal {
    return negate(this.and(negate(a), negate(b)));
  }

  xor(a: Literal, b: Literal): Literal {
    const [x, y] = [a & ~1, b & ~1];
    return this.and(negate(this.and(x, y)), this.or(x, y)) ^ ((a ^ b) & 1);
  }

  iff(a: Literal, b: Literal): Literal {
    return negate(this.xor(a, b));
  }

  ite(condition: Literal, then: Literal, otherwise: Literal): Literal {
    if (then === otherwise) return then;
    if (then === TRUE_BIT) return this.or(condition, otherwise);
    if (otherwise === TRUE_BIT) return this.or(negate(condition), then);
    return this.or(this.and(condition, then), this.and(negate(condition), otherwise));
  }

  /** A balanced tree, so that the graph stays shallow. */
  all(literals: readonly Literal[]): Literal {
    const between = (from: number, to: number): Literal => {
      const middle = (from + to) >> 1;
      return to - from === 1 ? literals[from] : this.and(between(from, middle), between(middle, to));
    };
    return literals.length ? between(0, literals.length) : TRUE_BIT;
  }

  any(literals: readonly Literal[]): Literal {
    return negate(this.all(literals.map(negate)));
  }

  /** The nodes that the roots depend on, themselves included and the constant left out. Operands come first. */
  nodesBelow(roots: Iterable<Literal>): Int32Array {
    const seen = new Set<number>();
    const stack = Array.from(roots, nodeOf);
    for (let node = stack.pop(); node !== undefined; node = stack.pop()) {
      if (node === 0 || seen.has(node)) continue;
      seen.add(node);
      if (this.isGate(node)) stack.push(nodeOf(this.left(node)), nodeOf(this.right(node)));
    }
    return Int32Array.from(seen).sort();
  }

  /** Fills in the gates of `values`, which has a 0 or 1 for each node and is given those of the variables. */
  evaluate(values: Uint8Array): void {
    const { operands } = this;
    for (let node = 1; node < values.length; node++) {
      const a = operands[2 * node];
      const b = operands[2 * node + 1];
      if (a !== NO_OPERAND) values[node] = (values[a >> 1] ^ (a & 1)) & (values[b >> 1] ^ (b & 1));
    }
  }

  /** Where the gate is in the table, or the free place where it belongs. */
  private slotOf(a: Literal, b: Literal): number {
    const { operands, table } = this;
    const mask = table.length - 1;
    const hash = Math.imul(a, 0x9e3779b1) + Math.imul(b, 0x85ebca6b);
    for (let slot = (hash ^ (hash >>> 15)) & mask; ; slot = (slot + 1) & mask) {
      const node = table[slot];
      if (node === 0 || (operands[2 * node] === a && operands[2 * node + 1] === b)) return slot;
    }
  }

  private grow(operands: Int32Array): void {
    const length = 2 ** (32 - Math.clz32(operands.length));
    this.operands = new Int32Array(length).fill(NO_OPERAND);
    this.operands.set(operands);
    this.table = new Int32Array(length);
    for (let node = 1; node < this.size; node++) {
      if (this.isGate(node)) this.table[this.slotOf(this.left(node), this.right(node))] = node;
    }
  }
}
