import { finishSync, type Run, type Work } from '@tensekit/kernel';
import { isConnective, memoise, subformulas, type Formula } from '@tensekit/syntax';
import type { Axis } from './axis';
import { chainOf, type Chain } from './chains';
import { Scanner, type ScanSettings } from './scanner';
import type { Grid, Tick } from './ticks';

interface Step {
  readonly node: Formula;
  readonly operands: readonly Formula[];
  /** The operands that no later step reads. */
  readonly spent: Formula[];
}

/** How closed formulas in core form are evaluated on one grid. The cases of a log share it. */
export class Plan implements ScanSettings {
  private readonly scanners = new Map<Formula, Scanner>();

  constructor(
    readonly grid: Grid,
    readonly dense: boolean,
    readonly run: Run,
  ) {}

  readonly chainOf = memoise((node): Chain | undefined => (this.dense ? undefined : chainOf(node)));

  readonly isScanned = memoise((node): boolean =>
    node.op === 'let' ? !this.chainOf(node) : isConnective(node) && node.args.some((arg) => this.isScanned(arg)),
  );

  /** Operands come before what needs them, and the formula itself last. */
  readonly stepsOf = memoise((formula): readonly Step[] => {
    const steps = new Map<Formula, Step>();
    const lastReader = new Map<Formula, Step>();
    for (const pending = [formula]; pending.length;) {
      const node = pending[pending.length - 1];
      const operands = this.operandsOf(node);
      const missing = operands.filter((operand) => !steps.has(operand));
      for (const operand of missing.reverse()) pending.push(operand);
      if (missing.length || steps.has(pending.pop() as Formula)) continue;
      const step = { node, operands, spent: [] };
      steps.set(node, step);
      for (const operand of operands) lastReader.set(operand, step);
    }
    for (const [operand, step] of lastReader) step.spent.push(operand);
    return [...steps.values()];
  });

  scannerOf(formula: Formula, axis: Axis): Scanner {
    const scanner = this.scanners.get(formula) ?? new Scanner(formula, axis, this);
    this.scanners.set(formula, scanner);
    return scanner;
  }

  private readonly operandsOf = memoise((node): readonly Formula[] => {
    if (!this.isScanned(node)) return this.chainOf(node)?.conditions ?? node.args;
    // A scanner asks for its tables as it goes. Nested binders are done first, so that this never recurses deeply.
    const tables = subformulas(node).flatMap((part) => (part.free.length ? part.args : []));
    return [...new Set(tables.filter((table) => !table.free.length && table.depth > 8))];
  });
}

/** Evaluates closed formulas in core form on one input, bottom-up. `T` holds a truth for every cell. */
export abstract class Evaluator<T> {
  private readonly tables = new Map<Formula, ArrayLike<Tick>>();

  constructor(protected readonly plan: Plan) {}

  *truth(formula: Formula): Work<T> {
    const values = new Map<Formula, T>();
    for (const { node, operands, spent } of this.plan.stepsOf(formula)) {
      const inputs = operands.map((operand) => values.get(operand) as T);
      if (this.plan.isScanned(node)) {
        operands.forEach((operand, k) => this.tables.set(operand, this.changesOf(inputs[k])));
        values.set(node, yield* this.scan(node));
      } else values.set(node, this.apply(node, inputs, spent));
      for (const operand of spent) values.delete(operand);
      if (this.isLarge) yield;
    }
    return values.get(formula) as T;
  }

  /** A test of the formula at single cells of the axis. Binders at the top are judged only where they are asked. */
  *test(formula: Formula, axis: Axis): Work<(cell: Tick) => boolean> {
    if (this.plan.isScanned(formula)) return (cell) => this.plan.scannerOf(formula, axis).holdsAt(axis, cell);
    const truth = yield* this.truth(formula);
    return (cell) => this.valueAt(truth, cell);
  }

  protected readonly changes = (formula: Formula): ArrayLike<Tick> => {
    const table = this.tables.get(formula) ?? this.changesOf(finishSync(this.truth(formula)));
    this.tables.set(formula, table);
    return table;
  };

  /** Whether a step takes long enough to pause after it. */
  protected abstract readonly isLarge: boolean;
  /** No later step reads the operands that are `spent`. */
  protected abstract apply(node: Formula, operands: readonly T[], spent: readonly Formula[]): T;
  protected abstract scan(node: Formula): Work<T>;
  protected abstract changesOf(truth: T): ArrayLike<Tick>;
  protected abstract valueAt(truth: T, cell: Tick): boolean;
}
