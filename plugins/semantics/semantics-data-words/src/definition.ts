/**
 * The truth of HTL and FO at a position under an assignment, clause by clause as in Kara and Schwentick,
 * Expressiveness of Hybrid Temporal Logic on Data Words, with time bounds, clocks and comparisons of fields added.
 */
import { roundsOf, settlingOf, variableOf } from '@tensekit/data-words';
import type { Run } from '@tensekit/kernel';
import { compareValues } from '@tensekit/models';
import {
  compareRationals,
  evaluateConnective,
  isAtom,
  isConnective,
  make,
  memoise,
  relationHolds,
  subformulas,
  subtract,
} from '@tensekit/syntax';
import type { Duration, Formula, Term } from '@tensekit/syntax';
import { atomsOn, byDefinition, holdsIn, isComputed, sceneAt, type Scene } from '@tensekit/terms';
import { amountOf, eventAt, timeOf, type Sequence } from './sequence';

/** The position that each variable names. */
export type Assignment = ReadonlyMap<string, number>;

/** How a search ended, and at which position. */
export interface Ending {
  readonly met: 'goal' | 'obstacle' | 'deadline' | 'end';
  readonly at: number;
}

/** The stretch that a search went through, and the places of its variables then. */
interface Trail {
  readonly places: string;
  readonly first: number;
  readonly ending: Ending;
}

const placesOf = ({ free }: Formula, assignment: Assignment): string =>
  free.map((variable) => assignment.get(variable)).join();

/** `operand` gives the truth of the operator's first or second operand at one position. */
type Condition = (operand: (index: number) => boolean) => boolean;

/** An operator as a search for a `goal` through positions that satisfy `keep`. A `dual` holds if that fails. */
interface Search {
  readonly keep: Condition;
  readonly goal: Condition;
  readonly dual?: boolean;
  /** It looks at the neighbouring position only. */
  readonly single?: boolean;
}

const next: Search = { keep: () => true, goal: (operand) => operand(0), single: true };
const weakNext: Search = { keep: () => true, goal: (operand) => !operand(0), single: true, dual: true };
const eventually: Search = { keep: () => true, goal: (operand) => operand(0) };
const always: Search = { keep: () => true, goal: (operand) => !operand(0), dual: true };
const until: Search = { keep: (operand) => operand(0), goal: (operand) => operand(1) };
const release: Search = { keep: (operand) => !operand(0), goal: (operand) => !operand(1), dual: true };
const unless: Search = { keep: (operand) => !operand(1), goal: (operand) => !operand(0) && !operand(1), dual: true };

const FUTURE = new Map(
  Object.entries({ X: next, WX: weakNext, F: eventually, G: always, U: until, R: release, W: unless }),
);
const PAST = new Map(Object.entries({ Y: next, Z: weakNext, O: eventually, H: always, S: until, T: release }));

export const searchOf = ({ op }: Formula): Search | undefined => FUTURE.get(op) ?? PAST.get(op);
export const looksBack = ({ op }: Formula): boolean => PAST.has(op);

/** A formula up to this size is judged afresh, unless it is a search. */
const SMALL = 16;
const MAX_REMEMBERED = 2_000_000;

export class Definition {
  private readonly known = new Map<string, boolean>();
  private readonly computes = memoise((node) => isComputed(this.sequence, node));
  private readonly lastSearches = new Map<Formula, Trail>();
  /** FO has none: there `x.a = b` reads both columns at `x`. */
  private readonly hasPresent: boolean;
  private readonly atoms: ReturnType<typeof atomsOn>;
  private readonly settling?: (subformula: Formula) => number;

  constructor(
    readonly sequence: Sequence,
    formula: Formula,
    private readonly run: Run,
  ) {
    this.hasPresent = !subformulas(formula).some(({ op }) => op === 'exists' || op === 'forall');
    this.atoms = atomsOn(sequence, run);
    // A bounded `W` is judged by its parts, which must be known here too.
    const parts = subformulas(formula)
      .filter(({ op, bound }) => op === 'W' && bound)
      .map(byDefinition);
    this.settling = sequence.loop && settlingOf(make('and', [formula, ...parts]), roundsOf(sequence));
  }

  holds(formula: Formula, at: number, assignment: Assignment): boolean {
    if (isAtom(formula)) return this.atoms(formula)(eventAt(this.sequence, at));
    const cheap = !formula.args.length || (isConnective(formula) && formula.size <= SMALL);
    if (cheap) return this.clause(formula, at, assignment);
    const key = `${formula.id} ${at} ${placesOf(formula, assignment)}`;
    const value = this.known.get(key) ?? this.clause(formula, at, assignment);
    if (this.known.size >= MAX_REMEMBERED) this.known.clear();
    this.known.set(key, value);
    return value;
  }

  /** Runs the search of a temporal operator. Without a time bound, one that joins the last ends as that did. */
  ending(formula: Formula, from: number, assignment: Assignment): Ending {
    if (formula.bound || searchOf(formula)?.single) return this.search(formula, from, assignment);
    const places = placesOf(formula, assignment);
    const last = this.lastSearches.get(formula);
    const ending = this.search(formula, from, assignment, last?.places === places ? last : undefined);
    const first = formula.strict ? from + (looksBack(formula) ? -1 : 1) : from;
    this.lastSearches.set(formula, { places, first, ending });
    return ending;
  }

  private search(formula: Formula, from: number, assignment: Assignment, earlier?: Trail): Ending {
    const { keep, goal, single } = searchOf(formula) as Search;
    const step = looksBack(formula) ? -1 : 1;
    let last = this.sequence.loop ? Infinity : this.sequence.length - 1;
    let at = formula.strict || single ? from + step : from;
    const operand = (index: number): boolean => this.holds(formula.args[index], at, assignment);
    for (; at >= 0 && at <= last; at += step) {
      this.run.tick();
      if (earlier && (at - earlier.first) * step >= 0 && (earlier.ending.at - at) * step >= 0) return earlier.ending;
      const timing = this.timing(formula, from, at);
      if (timing > 0 || (timing < 0 && single)) return { met: 'deadline', at };
      if (timing === 0 && goal(operand)) return { met: 'goal', at };
      if (single || !keep(operand)) return { met: 'obstacle', at };
      if (timing === 0 && last === Infinity && step > 0) last = this.lastWorthSeeing(formula, at, assignment);
    }
    return { met: 'end', at: at - step };
  }

  /** The first position at which the body of `exists` holds, or that of `forall` fails. */
  decidingPosition(quantifier: Formula, assignment: Assignment): number | undefined {
    const extended = new Map(assignment);
    const last = this.lastWorthSeeing(quantifier, 0, assignment);
    for (let at = 0; at <= last; at++) {
      this.run.tick();
      extended.set(variableOf(quantifier), at);
      if (this.holds(quantifier.args[0], 0, extended) === (quantifier.op === 'exists')) return at;
    }
    return undefined;
  }

  /** Whether one position comes too early (negative), in time (zero) or too late for a bound that starts at another. */
  timing({ bound }: Formula, from: number, at: number): number {
    if (!bound) return 0;
    const order = (duration: Duration): number => this.elapsedAgainst(Math.min(from, at), Math.max(from, at), duration);
    if (bound.upper && order(bound.upper) >= (bound.upperOpen ? 0 : 1)) return 1;
    return order(bound.lower) >= (bound.lowerOpen ? 1 : 0) ? 0 : -1;
  }

  /** The text that one side of a comparison stands for, if it is a column or a field. */
  valueOf(term: Term, at: number, assignment: Assignment): string | undefined {
    const position = term.kind === 'field' ? (assignment.get(term.variable) ?? 0) : at;
    return this.sequence.column(term.text)?.text(eventAt(this.sequence, position));
  }

  /** What terms read at a position. */
  sceneAt(at: number, assignment: Assignment): Scene {
    const { sequence, run } = this;
    return sceneAt(sequence, eventAt(sequence, at), {
      run,
      eventOf: (variable) => eventAt(sequence, assignment.get(variable) ?? 0),
      holds: (filter, event) => this.holds(filter, event, assignment),
    });
  }

  dataAt(position: number): string | undefined {
    return this.sequence.data?.text(eventAt(this.sequence, position));
  }

  private clause(formula: Formula, at: number, assignment: Assignment): boolean {
    const { op, args, relation = '=' } = formula;
    if (isConnective(formula)) return evaluateConnective(formula, (operand) => this.holds(operand, at, assignment));
    if (formula.test) return holdsIn(formula, this.sceneAt(at, assignment), this.run);
    if (op === 'W' && formula.bound) return this.holds(byDefinition(formula), at, assignment);
    const [x, y] = formula.variables?.map((variable) => assignment.get(variable) ?? 0) ?? [];
    switch (op) {
      case 'let':
        return this.holds(args[0], at, new Map(assignment).set(variableOf(formula), at));
      case 'at':
      case 'apply':
        return this.holds(args[0], x, assignment);
      case 'here':
        return at === x;
      case 'same':
        return this.sameData(at, x);
      case 'similar':
        return this.sameData(x, y);
      case 'order':
        return relationHolds(relation, x - y);
      case 'successor':
        return y === x + 1;
      case 'clock':
        return relationHolds(relation, this.elapsedAgainst(x, at, formula.duration as Duration));
      case 'compare':
        return this.compares(formula, at, assignment);
      case 'exists':
      case 'forall':
        return (this.decidingPosition(formula, assignment) !== undefined) === (op === 'exists');
      default:
        return (this.ending(formula, at, assignment).met === 'goal') !== (searchOf(formula)?.dual ?? false);
    }
  }

  private sameData(one: number, other: number): boolean {
    const value = this.dataAt(one);
    return value !== undefined && value === this.dataAt(other);
  }

  private compares(formula: Formula, at: number, assignment: Assignment): boolean {
    const { left, relation, right } = formula as Required<Formula>;
    const readsPresent = this.hasPresent && right.kind === 'name' && this.sequence.column(right.text);
    if (left.kind === 'field' && right.kind !== 'field' && !readsPresent) {
      const atom = make('compare', [], { left: { kind: 'name', text: left.text }, relation, right });
      return this.holds(atom, assignment.get(left.variable) ?? 0, assignment);
    }
    if (this.computes(formula)) return holdsIn(formula, this.sceneAt(at, assignment), this.run);
    const [a, b] = [this.valueOf(left, at, assignment), this.valueOf(right, at, assignment)];
    return a !== undefined && b !== undefined && compareValues(a, relation, b, this.sequence.valueScale);
  }

  /** The order of the time from one position to another against a constant. */
  private elapsedAgainst(from: number, to: number, duration: Duration): number {
    const { sequence } = this;
    return compareRationals(subtract(timeOf(sequence, to), timeOf(sequence, from)), amountOf(sequence, duration));
  }

  /** The end of a finite word; on a loop, one round after the operands have begun to repeat. */
  private lastWorthSeeing(formula: Formula, from: number, assignment: Assignment): number {
    const { length, loop } = this.sequence;
    if (!loop || !this.settling) return length - 1;
    const lastMark = Math.max(loop.start, ...formula.free.map((variable) => assignment.get(variable) ?? 0));
    return Math.max(from, lastMark + this.settling(formula)) + (length - loop.start) - 1;
  }
}
