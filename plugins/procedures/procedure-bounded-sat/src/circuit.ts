import type { Run } from '@tensekit/kernel';
import { FALSE, negated, Solver, TRUE, type Literal } from '@tensekit/sat';
import { Differences } from './differences';

/** An unknown whole number plus a constant. */
export interface Sum {
  readonly unknown: number;
  readonly offset: number;
}

/** Builds gates, each once. A gate only implies its inputs, so it must never be negated; a `bit` may. */
export class Circuit {
  private readonly gates = new Map<string, Literal>();
  private readonly unknowns = new Map<string, number>();
  private readonly bits: Literal[] = [];
  private readonly differences: Differences;
  private readonly solver: Solver;

  constructor(run: Run) {
    this.differences = new Differences(run);
    this.solver = new Solver(run, { sparse: true, theory: this.differences });
  }

  bit(name: string): Literal {
    return this.once(`bit ${name}`, () => this.bits[this.bits.push(this.solver.fresh()) - 1]);
  }

  number(name: string, offset = 0): Sum {
    const unknown = this.unknowns.get(name) ?? this.differences.addUnknown();
    this.unknowns.set(name, unknown);
    return { unknown, offset };
  }

  /** `high - low >= distance`. */
  atLeast(high: Sum, low: Sum, distance: number): Literal {
    const weight = distance + low.offset - high.offset;
    if (high.unknown === low.unknown) return weight <= 0 ? TRUE : FALSE;
    return this.once(`gap ${low.unknown} ${high.unknown} ${weight}`, () =>
      this.differences.define({ from: low.unknown, to: high.unknown, weight, literal: this.solver.fresh() }),
    );
  }

  all(inputs: readonly Literal[]): Literal {
    return this.gate(inputs, TRUE, (output, parts) =>
      parts.forEach((part) => this.solver.add([negated(output), part])),
    );
  }

  any(inputs: readonly Literal[]): Literal {
    return this.gate(inputs, FALSE, (output, parts) => this.solver.add([negated(output), ...parts]));
  }

  /** The values in a model where the goal is true, with few bits set and low numbers. */
  solve(goal: Literal): Solution | undefined {
    for (const bit of this.bits) this.solver.promote(bit);
    this.solver.add([goal]);
    if (!this.solver.solveNow([])) return undefined;
    const values = this.differences.least();
    return {
      bit: (name) => this.solver.holds(this.gates.get(`bit ${name}`) ?? FALSE),
      number: (name) => values[this.unknowns.get(name) ?? -1],
    };
  }

  private gate(
    inputs: readonly Literal[],
    unit: Literal,
    connect: (output: Literal, parts: Literal[]) => void,
  ): Literal {
    if (inputs.includes(negated(unit))) return negated(unit);
    const parts = [...new Set(inputs)].filter((input) => input !== unit);
    if (parts.length < 2) return parts[0] ?? unit;
    return this.once(`${unit} ${parts.join()}`, () => {
      const output = this.solver.fresh();
      connect(output, parts);
      return output;
    });
  }

  private once(key: string, create: () => Literal): Literal {
    const literal = this.gates.get(key) ?? create();
    this.gates.set(key, literal);
    return literal;
  }
}

export interface Solution {
  bit(name: string): boolean;
  /** Nothing if the circuit never named it. */
  number(name: string): number | undefined;
}
