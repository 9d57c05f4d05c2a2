/** Twice a variable, plus 1 if it is negated. Variable 0 is false; then come the inputs, the latches and the gates. */
export type Wire = number;

/** The letters of the symbol table: input, latch, output, bad state, constraint, justice, fairness. */
export type Section = 'i' | 'l' | 'o' | 'b' | 'c' | 'j' | 'f';

/** What an AIGER file says, numbered as in the binary form: each gate comes after its operands. */
export interface Circuit {
  readonly inputs: number;
  /** A latch without a reset starts with either value. */
  readonly latches: readonly { readonly next: Wire; readonly reset?: 0 | 1 }[];
  /** Two operands for each gate. */
  readonly gates: Int32Array;
  readonly outputs: readonly Wire[];
  readonly bad: readonly Wire[];
  readonly constraints: readonly Wire[];
  readonly justice: readonly (readonly Wire[])[];
  readonly fairness: readonly Wire[];
  /** By section and position, as in `l3`. */
  readonly symbols: ReadonlyMap<string, string>;
  readonly comment: string;
}

/** How many inputs and latches there are. Their values are a state. */
export const widthOf = ({ inputs, latches }: Circuit): number => inputs + latches.length;

export const valueOf = (values: Uint8Array, wire: Wire): number => values[wire >> 1] ^ (wire & 1);

/** Fills in the gates, given the values of the inputs and the latches. */
export function simulate(circuit: Circuit, values: Uint8Array): void {
  const { gates } = circuit;
  for (let at = 0, variable = 1 + widthOf(circuit); at < gates.length; at += 2)
    values[variable++] = valueOf(values, gates[at]) & valueOf(values, gates[at + 1]);
}
