import type { Run, Work } from '@tensekit/kernel';
import { allOf, and, anyOf, make, or, type Formula } from '@tensekit/syntax';
import { constraintOf, landmarkFinder, searchOf, type Constraint, type Search } from '@tensekit/timed';
import { Cursor, type Axis, type Probe } from './axis';
import { cutAtExpiry } from './expiry';
import {
  bindingProbe,
  clockProbe,
  constantProbe,
  equivalenceProbe,
  junctionProbe,
  remembering,
  scanProbe,
  stepProbe,
  tableProbe,
} from './probes';
import { binderHeight, regionProbe, type Landmark } from './regions';
import { tickOf, ticksUpTo, type Grid, type Tick } from './ticks';

export interface ScanSettings {
  readonly grid: Grid;
  readonly dense: boolean;
  readonly run: Run;
  /** Whether a closed formula is judged by scanning, where it is needed, rather than everywhere by a sweep. */
  isScanned(formula: Formula): boolean;
}

const RUNS_BETWEEN_PAUSES = 1024;

/** Judges one closed formula with binders on demand, cell by cell. Its closed parts come as tables from the axis. */
export class Scanner {
  private readonly cursor: Cursor;
  private readonly slots = new Map<string, number>();
  private readonly probes = new Map<Formula, Probe>();
  private readonly root: Probe;

  constructor(
    formula: Formula,
    axis: Axis,
    private readonly settings: ScanSettings,
  ) {
    this.cursor = new Cursor(axis, settings.dense ? tickOf(1n, settings.grid) : 1, settings.dense);
    this.root = this.probeOf(formula);
  }

  holdsAt(axis: Axis, cell: Tick): boolean {
    if (axis !== this.cursor.axis) {
      this.cursor.axis = axis;
      this.cursor.axisStamp = this.cursor.nextStamp();
    }
    return this.root(cell);
  }

  /** Calls `mark` with each run of cells before `end` on which the formula holds. */
  *tabulate(axis: Axis, end: Tick, mark: (from: Tick, end: Tick) => void): Work<void> {
    const { cursor } = this;
    for (let cell = axis.first, runs = 1; cell < end; runs++) {
      const holds = this.holdsAt(axis, cell);
      const next = cursor.high < end ? cursor.high + cursor.one : end;
      if (holds) mark(cell, next);
      cell = next;
      if (runs % RUNS_BETWEEN_PAUSES === 0) yield;
    }
  }

  private slotOf(clock: string): number {
    const slot = this.slots.get(clock) ?? this.slots.size;
    if (slot === this.slots.size) {
      this.slots.set(clock, slot);
      this.cursor.clocks.push(this.cursor.axis.first);
      this.cursor.stamps.push(0);
    }
    return slot;
  }

  private slotsOf({ free }: Formula): number[] {
    return free.map((clock) => this.slotOf(clock));
  }

  private probeOf(node: Formula): Probe {
    let probe = this.probes.get(node);
    if (!probe) this.probes.set(node, (probe = this.compile(node)));
    return probe;
  }

  /** Under a clock a closed operand is asked again for each binding, so it is worth a table. */
  private operandOf(parent: Formula, operand: Formula): Probe {
    if (operand.op === 'true' || operand.op === 'false') return constantProbe(this.cursor, operand.op === 'true');
    const direct = operand.free.length || (!parent.free.length && this.settings.isScanned(operand));
    return direct ? this.probeOf(operand) : tableProbe(this.cursor, operand);
  }

  private compile(node: Formula): Probe {
    const constraint = constraintOf(node);
    if (constraint) return this.compileConstraint(constraint);
    const search = searchOf(node);
    if (search) return this.compileSearch(node, search);
    if (node.op === 'not') {
      const operand = this.operandOf(node, node.args[0]);
      return (cell) => !operand(cell);
    }
    const probe = node.binds === undefined ? this.compileConnective(node) : this.compileBinder(node, node.binds);
    return remembering(this.cursor, this.slotsOf(node), probe);
  }

  private compileConstraint({ clock, relation, duration }: Constraint): Probe {
    const limit = (open: boolean): Tick => ticksUpTo(duration.value, open, this.settings.grid);
    const above = relation[0] === '<' ? undefined : limit(relation !== '>');
    const upTo = relation[0] === '>' ? undefined : limit(relation === '<');
    return clockProbe(this.cursor, this.slotOf(clock), above, upTo);
  }

  private compileConnective(node: Formula): Probe {
    const { op, args } = node;
    if (op === 'iff')
      return equivalenceProbe(this.cursor, this.operandOf(node, args[0]), this.operandOf(node, args[1]));
    // Constraints come first, as they are cheap and reach far, and then one table for all that a sweep can judge.
    const isConstraint = (arg: Formula): boolean => (arg.op === 'not' ? arg.args[0] : arg).op === 'clock';
    const isSwept = (arg: Formula): boolean =>
      !arg.free.length && (node.free.length > 0 || !this.settings.isScanned(arg));
    const swept = args.filter(isSwept);
    const ordered = [
      ...args.filter(isConstraint),
      ...(swept.length ? [(op === 'or' ? anyOf : allOf)(swept)] : []),
      ...args.filter((arg) => !isConstraint(arg) && !isSwept(arg)),
    ];
    return junctionProbe(
      this.cursor,
      ordered.map((operand) => this.operandOf(node, operand)),
      op === 'or',
    );
  }

  private compileSearch(node: Formula, { direction, step, goal }: Search): Probe {
    if (step) return stepProbe(this.cursor, this.operandOf(node, goal), direction);
    // Residues multiply with the clocks, so a scan is compiled only when it is first run.
    let probe: Probe | undefined;
    const compile = (): Probe => {
      if (!node.strict)
        return this.operandOf(node, or(goal, and(node.args[0], make(node.op, node.args, { strict: true }))));
      const cut = cutAtExpiry(node, direction);
      const operands = [this.operandOf(node, cut.keep), this.operandOf(node, cut.goal)] as const;
      return scanProbe(this.cursor, this.slotsOf(node), operands, direction > 0, this.settings.run);
    };
    return (cell) => (probe ??= compile())(cell);
  }

  private compileBinder(node: Formula, clock: string): Probe {
    const { grid, dense, run } = this.settings;
    const binding = bindingProbe(this.cursor, this.slotOf(clock), this.probeOf(node.args[0]), run);
    if (!dense) return binding;
    const anchors = landmarkFinder({ isLeaf: (part) => part !== node && !part.free.length, run })(node);
    const landmarks = [...anchors].map(([anchor, offsets]): Landmark => ({
      anchor: typeof anchor === 'string' ? this.slotOf(anchor) : tableProbe(this.cursor, anchor),
      offsets: offsets.map((offset) => ticksUpTo(offset, false, grid)),
    }));
    return regionProbe(this.cursor, binding, landmarks, tickOf(2n ** BigInt(binderHeight(node).own), grid));
  }
}
