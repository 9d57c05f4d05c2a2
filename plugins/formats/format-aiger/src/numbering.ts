import type { Run } from '@tensekit/kernel';
import type { Wire } from './circuit';
import type { Cursor } from './cursor';

/** A literal as the file has it, and its line. */
export interface Mention {
  readonly literal: number;
  readonly line: number;
}

interface Gate {
  readonly operands: readonly Mention[];
  isEntered?: boolean;
}

/** The ASCII form numbers its variables freely, and has its gates in any order. This gives them the binary form's numbers. */
export class Numbering {
  readonly gates: Wire[] = [];
  private readonly numbers = new Map([[0, 0]]);
  private readonly waiting = new Map<number, Gate>();

  constructor(
    private readonly cursor: Cursor,
    private readonly run: Run,
  ) {}

  /** Inputs come first, then latches. */
  declare(literal: number): void {
    this.numbers.set(this.unused(literal), this.numbers.size);
  }

  declareGate(literal: number, operands: readonly Mention[]): void {
    this.waiting.set(this.unused(literal), { operands });
  }

  /** Call it once all gates are declared. */
  orderGates(): void {
    const { numbers, waiting } = this;
    for (const root of waiting.keys()) {
      for (const stack = [root]; stack.length;) {
        this.run.tick();
        const variable = stack[stack.length - 1];
        const gate = waiting.get(variable) as Gate;
        gate.isEntered = true;
        const missing = gate.operands.find(({ literal }) => waiting.has(literal >> 1));
        if (missing && waiting.get(missing.literal >> 1)?.isEntered)
          throw this.cursor.fault(`the gate ${2 * variable} depends on itself`, 'a cycle needs a latch', missing.line);
        if (missing) {
          stack.push(missing.literal >> 1);
          continue;
        }
        this.gates.push(...gate.operands.map((operand) => this.wireOf(operand)));
        numbers.set(variable, numbers.size);
        waiting.delete(variable);
        stack.pop();
      }
    }
  }

  wireOf({ literal, line }: Mention): Wire {
    const number = this.numbers.get(literal >> 1);
    if (number === undefined)
      throw this.cursor.fault(`no input, latch or gate defines the literal ${literal}`, undefined, line);
    return 2 * number + (literal & 1);
  }

  private unused(literal: number): number {
    if (literal < 2 || literal & 1)
      throw this.cursor.fault(`${literal} cannot be defined: that takes an even literal from 2 up`);
    if (this.numbers.has(literal >> 1) || this.waiting.has(literal >> 1))
      throw this.cursor.fault(`the literal ${literal} is defined twice`);
    return literal >> 1;
  }
}
