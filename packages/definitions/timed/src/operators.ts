import {
  allOf,
  implies,
  make,
  rational,
  withArgs,
  type Bound,
  type Duration,
  type Formula,
  type Relation,
} from '@tensekit/syntax';
import { byDefinition } from '@tensekit/terms';

/** 1 looks ahead, and -1 looks back. */
export type Direction = 1 | -1;

/** A temporal operator, read as a search along the input for a place where its goal has a certain value. */
export interface Search {
  readonly direction: Direction;
  /** Whether only the neighbouring event is looked at, as by `X` and `Y`. */
  readonly step: boolean;
  /** True where the operator seeks a witness (`F`, `U`), and false where it seeks a counterexample (`G`, `R`). */
  readonly sought: boolean;
  readonly goal: Formula;
  /** It must have the sought value on the way to the goal. */
  readonly keep?: Formula;
}

const KINDS = new Map<string, readonly [direction: Direction, sought: boolean, step?: boolean]>([
  ['X', [1, true, true]],
  ['WX', [1, false, true]],
  ['F', [1, true]],
  ['G', [1, false]],
  ['U', [1, true]],
  ['W', [1, true]],
  ['R', [1, false]],
  ['Y', [-1, true, true]],
  ['Z', [-1, false, true]],
  ['O', [-1, true]],
  ['H', [-1, false]],
  ['S', [-1, true]],
  ['T', [-1, false]],
]);

/** Undefined if the operator is not temporal. `a W b` reads as `a U b`, and holds also where `a` persists. */
export function searchOf({ op, args }: Formula): Search | undefined {
  const kind = KINDS.get(op);
  if (!kind) return undefined;
  const [direction, sought, step = false] = kind;
  return { direction, step, sought, goal: args[args.length - 1], keep: args.length > 1 ? args[0] : undefined };
}

/** `clock relation duration`, where `clock` stands for the time now minus the time at `clock`. */
export interface Constraint {
  readonly clock: string;
  readonly relation: Relation;
  readonly duration: Duration;
}

export function constraintOf({ op, variables, relation, duration }: Formula): Constraint | undefined {
  return op === 'clock' && variables && relation && duration ? { clock: variables[0], relation, duration } : undefined;
}

export const clockFormula = (clock: string, relation: Relation, duration: Duration): Formula =>
  make('clock', [], { variables: [clock], relation, duration });

/** Whether the bound admits the distance 0, and so the present. */
export const admitsZero = (bound: Bound | undefined): boolean =>
  !bound || (bound.lower.value.n === 0n && !bound.lowerOpen && !(bound.upper?.value.n === 0n && bound.upperOpen));

function constraintsOf({ lower, lowerOpen, upper, upperOpen }: Bound, clock: string, direction: Direction): Formula[] {
  const signed = ({ value, unit }: Duration): Duration => ({
    value: rational(value.n * BigInt(direction), value.d),
    unit,
  });
  const [beyond, within] = direction > 0 ? (['>', '<'] as const) : (['<', '>'] as const);
  const limit = (side: '<' | '>', open: boolean, end: Duration): Formula =>
    clockFormula(clock, open ? side : `${side}=`, signed(end));
  const punctual = upper && !lowerOpen && !upperOpen && limit('<', false, lower) === limit('<', false, upper);
  if (punctual) return [clockFormula(clock, '=', signed(lower))];
  return [
    ...(lowerOpen || lower.value.n > 0n ? [limit(beyond, lowerOpen, lower)] : []),
    ...(upper ? [limit(within, upperOpen, upper)] : []),
  ];
}

/** Trades the top operator's time bound for a clock, whose name must not be free in the formula. */
export function withoutBound(formula: Formula, clock: string): Formula {
  const search = searchOf(formula);
  if (!search || !formula.bound) return formula;
  if (formula.op === 'W')
    return make(
      'or',
      byDefinition(formula).args.map((part) => withoutBound(part, clock)),
    );
  const plain = make(formula.op, formula.args, { strict: formula.strict });
  const constraints = constraintsOf(formula.bound, clock, search.direction);
  if (!constraints.length) return plain;
  const goal = search.sought ? allOf([search.goal, ...constraints]) : implies(allOf(constraints), search.goal);
  const body = withArgs(plain, [...formula.args.slice(0, -1), goal]);
  return body.free.includes(clock) ? make('let', [body], { binds: clock }) : body;
}
