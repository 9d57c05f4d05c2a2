import { codeOf, isWide, valueOfCode, type Scalar, type Variable } from '@tensekit/smv';

/** Some bits of one 32-bit word of a vector. */
export interface Field {
  readonly word: number;
  readonly shift: number;
  readonly mask: number;
}

export function bitsOf({ type, domain }: Variable): number {
  return type.kind === 'word' ? type.width : 32 - Math.clz32(domain.size - 1);
}

/** Where the code of each variable's value lies in a packed vector. Only a wide word has more than one field. */
export class Layout {
  readonly words: number;
  /** For each word, the bits that hold something. */
  readonly occupied: readonly number[];
  private readonly fields = new Map<Variable, Field[]>();

  constructor(readonly variables: readonly Variable[]) {
    // The state table takes no shorter vectors.
    const used = [0, 0];
    let firstWithRoom = 0;
    const place = (bits: number): Field => {
      while (used[firstWithRoom] === 32) firstWithRoom++;
      let word = Math.max(firstWithRoom, used.length - 8);
      while (word < used.length && used[word] + bits > 32) word++;
      const shift = used[word] ?? 0;
      used[word] = shift + bits;
      return { word, shift, mask: (2 ** bits - 1) << shift };
    };
    for (const variable of variables) {
      const fields: Field[] = [];
      for (let left = bitsOf(variable); left > 0; left -= 32) fields.push(place(Math.min(32, left)));
      this.fields.set(variable, fields.length ? fields : [{ word: 0, shift: 0, mask: 0 }]);
    }
    this.words = used.length;
    this.occupied = used.map((bits) => (2 ** bits - 1) | 0);
  }

  has(variable: Variable): boolean {
    return this.fields.has(variable);
  }

  /** The lowest bits first. */
  fieldsOf(variable: Variable): readonly Field[] {
    const fields = this.fields.get(variable);
    if (!fields) throw new Error(`the layout has no place for ${variable.name}`);
    return fields;
  }

  read(vector: Int32Array, variable: Variable): Scalar {
    const parts = this.fieldsOf(variable).map(({ word, shift, mask }) => (vector[word] & mask) >>> shift);
    const code = isWide(variable.type) ? parts.reduceRight((high, part) => (high << 32n) | BigInt(part), 0n) : parts[0];
    return valueOfCode(variable.domain, code);
  }

  write(vector: Int32Array, variable: Variable, value: Scalar): void {
    const code = BigInt(codeOf(variable.domain, value));
    this.fieldsOf(variable).forEach(({ word, shift, mask }, i) => {
      vector[word] = (vector[word] & ~mask) | (Number(BigInt.asIntN(32, code >> BigInt(32 * i))) << shift);
    });
  }
}

/** The vectors that generated code reads and writes: the state, the next state and the inputs. */
export class Registers {
  readonly now: Int32Array;
  readonly next: Int32Array;
  readonly input: Int32Array;

  constructor(
    readonly states: Layout,
    readonly inputs: Layout,
  ) {
    this.now = new Int32Array(states.words);
    this.next = new Int32Array(states.words);
    this.input = new Int32Array(inputs.words);
  }
}
