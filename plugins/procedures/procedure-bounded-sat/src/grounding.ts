import { isSearch } from '@tensekit/data-search';
import { settlingOf, variableOf } from '@tensekit/data-words';
import type { Run } from '@tensekit/kernel';
import { FALSE, TRUE, type Literal } from '@tensekit/sat';
import type { Bound, Duration, Formula } from '@tensekit/syntax';
import type { Cells } from './cells';
import type { Circuit } from './circuit';
import type { Contents } from './contents';
import { amountOf } from './shapes';

/** The cell that each variable names. */
type Assignment = ReadonlyMap<string, number>;

const admitsZero = (bound: Bound | undefined): boolean => !bound || (!bound.lowerOpen && bound.lower.value.n === 0n);

/**
 * Writes out a formula of the core on the cells of one shape. On a word this is exact. On a signal a literal says
 * that the formula has its value throughout a cell, for reasons that are the same throughout it, which may take a
 * few more instants than the shortest model has.
 */
export class Grounding {
  private readonly known = new Map<string, Literal>();
  private readonly settling: (subformula: Formula) => number;

  constructor(
    formula: Formula,
    private readonly cells: Cells,
    private readonly contents: Contents,
    private readonly circuit: Circuit,
    private readonly run: Run,
  ) {
    this.settling = settlingOf(formula, cells);
  }

  /** A literal that forces the formula to have this value at the cell. */
  forcing(node: Formula, value: boolean, cell: number, assignment: Assignment): Literal {
    const { count, length } = this.cells;
    const settled = count - length + this.settling(node);
    const at = length && !node.free.length && cell > settled ? settled + ((cell - settled) % length) : cell;
    const key = `${node.id} ${value} ${at} ${node.free.map((variable) => assignment.get(variable)).join()}`;
    this.run.tick(4);
    const literal = this.known.get(key) ?? this.clause(node, value, at, assignment);
    this.known.set(key, literal);
    return literal;
  }

  private clause(node: Formula, value: boolean, cell: number, assignment: Assignment): Literal {
    const { circuit, cells } = this;
    const { op, args } = node;
    const operand = (index: number, wanted: boolean): Literal => this.forcing(args[index], wanted, cell, assignment);
    const named = assignment.get(variableOf(node)) ?? 0;
    if (isSearch(node)) return this.search(node, value, cell, assignment);
    switch (op) {
      case 'true':
      case 'false':
        return (op === 'true') === value ? TRUE : FALSE;
      case 'not':
        return operand(0, !value);
      case 'and':
      case 'or':
        return circuit[(op === 'and') === value ? 'all' : 'any'](args.map((_, index) => operand(index, value)));
      case 'iff':
        return circuit.any([true, false].map((left) => circuit.all([operand(0, left), operand(1, left === value)])));
      case 'let':
        return this.forcing(args[0], value, cell, new Map(assignment).set(variableOf(node), cell));
      case 'at':
        return this.forcing(args[0], value, named, assignment);
      case 'here':
        return (cell === named) === value ? TRUE : FALSE;
      case 'clock': {
        const [ticks, strictly] = [this.ticks(node.duration as Duration), node.relation === '>'];
        return value ? cells.allAfter(cell, named, ticks, strictly) : cells.allAfter(named, cell, -ticks, !strictly);
      }
      case 'X':
      case 'Y':
        return this.neighbour(node, value, cell, assignment);
      default:
        return this.contents.literal(node, value, cells.written(cell), cells.written(named));
    }
  }

  private ticks(duration: Duration): number {
    return this.cells.ticks(amountOf(duration));
  }

  private neighbour(node: Formula, value: boolean, cell: number, assignment: Assignment): Literal {
    const next = node.op === 'X' ? cell + 1 : cell - 1;
    if (next < 0 || (!this.cells.length && next >= this.cells.count)) return value ? FALSE : TRUE;
    const there = this.forcing(node.args[0], value, next, assignment);
    return value
      ? this.circuit.all([there, this.meets(node, cell, next)])
      : this.circuit.any([there, this.misses(node, cell, next)]);
  }

  /** The cells that a search may need, nearest first. From inside an interval, even a strict one sees more of it. */
  private *reach(node: Formula, cell: number, assignment: Assignment): Generator<number> {
    const { cells } = this;
    const step = node.op === 'U' ? 1 : -1;
    let last = cells.count - 1;
    if (cells.length) {
      const { bound } = node;
      const lastMark = Math.max(
        cells.count - cells.length,
        ...node.free.map((variable) => assignment.get(variable) ?? 0),
      );
      const rounds = bound ? cells.within(bound.upper ?? bound.lower) + 1 : 0;
      last = Math.max(cell, lastMark + this.settling(node)) + (rounds + 1) * cells.length;
    }
    for (let at = node.strict && !cells.isOpen(cell) ? cell + step : cell; at >= 0 && at <= last; at += step) yield at;
  }

  /** Whether the left operand is needed in the very cell where the right one is met: so it is in an interval. */
  private keepsIn(node: Formula, from: number, at: number): boolean {
    return this.cells.isOpen(at) && (at !== from || node.strict === true || !admitsZero(node.bound));
  }

  /** An until or a since holds by some cell that has all it needs, and fails if every cell lacks something. */
  private search(node: Formula, value: boolean, cell: number, assignment: Assignment): Literal {
    const [within, across] = value ? (['all', 'any'] as const) : (['any', 'all'] as const);
    const [open, settled] = value ? [TRUE, FALSE] : [FALSE, TRUE];
    const { circuit } = this;
    const candidates: Literal[] = [];
    let before = open;
    for (const at of this.reach(node, cell, assignment)) {
      const through = circuit[within]([before, this.forcing(node.args[0], value, at, assignment)]);
      const timing = value ? this.meets(node, cell, at) : this.misses(node, cell, at);
      const goal = timing === settled ? settled : this.forcing(node.args[1], value, at, assignment);
      candidates.push(circuit[within]([goal, timing, this.keepsIn(node, cell, at) ? through : before]));
      if ((before = through) === settled) break;
    }
    return circuit[across](candidates);
  }

  /** That from every time in one cell, some time in the other lies within the bound. */
  private meets({ op, bound }: Formula, from: number, at: number): Literal {
    if (!bound) return TRUE;
    const { cells, circuit } = this;
    const apart = (edge: 'start' | 'end', sign: number, ticks: number, open: boolean): Literal => {
      const [later, earlier] = (op === 'U' || op === 'X') === sign > 0 ? [at, from] : [from, at];
      const strictly = !cells.isOpen(from) && (open || cells.isOpen(at));
      return circuit.atLeast(cells[edge](later), cells[edge](earlier), sign * ticks + Number(strictly));
    };
    const [far, near] = op === 'U' || op === 'X' ? (['end', 'start'] as const) : (['start', 'end'] as const);
    const lateEnough = admitsZero(bound) ? TRUE : apart(far, 1, this.ticks(bound.lower), bound.lowerOpen);
    return circuit.all([lateEnough, bound.upper ? apart(near, -1, this.ticks(bound.upper), bound.upperOpen) : TRUE]);
  }

  /** That no time in one cell lies within the bound from any in the other. */
  private misses({ bound }: Formula, from: number, at: number): Literal {
    if (!bound) return FALSE;
    const { cells } = this;
    const [earlier, later] = [Math.min(from, at), Math.max(from, at)];
    const early = admitsZero(bound)
      ? FALSE
      : cells.allAfter(earlier, later, -this.ticks(bound.lower), !bound.lowerOpen);
    const late = bound.upper ? cells.allAfter(later, earlier, this.ticks(bound.upper), !bound.upperOpen) : FALSE;
    return this.circuit.any([early, late]);
  }
}
