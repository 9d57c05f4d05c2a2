// Truth in hybrid CTL* with linear past, clause by clause. A path quantifier ranges over infinitely many paths, so
// truth has a third value: `undefined`, where what is known of them does not settle it.
import type { Run } from '@tensekit/kernel';
import type { Path } from '@tensekit/models';
import { isAtom, isConnective, memoise, subformulas, type Formula } from '@tensekit/syntax';
import { roundsToRepeat } from './thresholds';

export type Truth = boolean | undefined;

/** A position on a path from the root, counted along its unrolling, with the positions that variables name. */
export interface Point {
  readonly path: Path;
  readonly position: number;
  readonly bindings: Readonly<Record<string, number>>;
}

/** A truth value, and the operand and the point that settle it, if one does. */
export interface Finding {
  readonly truth: Truth;
  readonly because?: { readonly formula: Formula; readonly point: Point };
}

/** How far a search goes where it is not known when truth repeats. */
const FALLBACK_ROUNDS = 3;
/** In ticks, for what a remembered value costs in time and memory. */
const ENTRY_COST = 20;

const PAST = new Set(['Y', 'Z', 'O', 'H', 'S', 'T']);
const ONE_STEP = new Set(['X', 'WX', 'Y', 'Z']);
/** The operators that hold where there is nothing to look at, and that one point can refute. */
const UNIVERSAL = new Set(['WX', 'Z', 'G', 'H', 'R', 'T']);

export const negation = (truth: Truth): Truth => (truth === undefined ? undefined : !truth);

export const isQuantifier = ({ op }: Formula): boolean => op === 'A' || op === 'E';

export function indexAt({ states, loop = 0 }: Path, position: number): number {
  return position < states.length ? position : loop + ((position - loop) % (states.length - loop));
}

/** A variable after whose point the formula is false, if its form shows one. */
function deadlineOf({ op, args, free }: Formula): string | undefined {
  if (op === 'here') return free[0];
  return op === 'and' || op === 'F' ? args.map(deadlineOf).find((name) => name !== undefined) : undefined;
}

export abstract class HybridTruth {
  private readonly onPaths = new WeakMap<Path, Map<string, Finding>>();
  /** Tracks that stand for all the paths that begin with them. */
  protected readonly unfinished = new WeakSet<Path>();
  /** Whether a quantifier's truth depends on the state alone. */
  protected readonly isOfState = memoise(
    (node) => !node.free.length && !subformulas(node).some(({ op }) => PAST.has(op)),
  );
  private readonly rounds: ReadonlyMap<Formula, number>;

  constructor(
    formula: Formula,
    protected readonly run: Run,
  ) {
    this.rounds = roundsToRepeat(formula, this.isOfState);
  }

  protected abstract holdsAt(atom: Formula, path: Path, index: number): boolean;

  /** The truth of a path quantifier that the point's own path does not show. */
  protected abstract elsewhere(quantifier: Formula, point: Point): Finding;

  protected quantified(formula: Formula, point: Point): Truth {
    return this.find(formula, point).truth;
  }

  of(formula: Formula, point: Point): Truth {
    const { op, args, binds = '' } = formula;
    const { path, position, bindings } = point;
    this.run.tick();
    if (isAtom(formula)) return this.holdsAt(formula, path, indexAt(path, position));
    if (isConnective(formula)) return this.connective(formula, point);
    if (op === 'here') return bindings[formula.free[0]] === position;
    if (op === 'let') return this.of(args[0], { ...point, bindings: { ...bindings, [binds]: position } });
    return isQuantifier(formula) ? this.quantified(formula, point) : this.find(formula, point).truth;
  }

  /** For a temporal operator or a path quantifier. */
  find(formula: Formula, point: Point): Finding {
    const known = this.onPaths.get(point.path) ?? new Map<string, Finding>();
    this.onPaths.set(point.path, known);
    const key = this.keyOf(formula, point, point.position);
    const finding =
      known.get(key) ?? (isQuantifier(formula) ? this.quantifier(formula, point) : this.temporal(formula, point));
    known.set(key, finding);
    return finding;
  }

  protected keyOf({ id, free }: Formula, { bindings }: Point, where: number | string): string {
    this.run.tick(ENTRY_COST);
    return `${id} ${where} ${free.map((name) => bindings[name]).join()}`;
  }

  private connective({ op, args }: Formula, point: Point): Truth {
    if (!args.length) return op === 'true';
    if (op === 'not') return negation(this.of(args[0], point));
    if (op === 'iff') {
      const [left, right] = args.map((operand) => this.of(operand, point));
      return left === undefined || right === undefined ? undefined : left === right;
    }
    const decisive = op !== 'and';
    let otherwise: Truth = !decisive;
    for (const [index, operand] of args.entries()) {
      const truth = this.of(operand, point);
      if (truth === undefined) otherwise = undefined;
      else if (truth === (op === 'implies' && index === 0 ? false : decisive)) return decisive;
    }
    return otherwise;
  }

  private quantifier(formula: Formula, here: Point): Finding {
    const [operand] = formula.args;
    const wanted = formula.op === 'E';
    return this.of(operand, here) === wanted
      ? { truth: wanted, because: { formula: operand, point: here } }
      : this.elsewhere(formula, here);
  }

  /** The positions that an operator looks at, nearest first, and whether looking further could add nothing. */
  private scope(
    { op, args, free, strict }: Formula,
    { path, position, bindings }: Point,
  ): { first: number; last: number; complete: boolean } {
    const first = position + (strict || ONE_STEP.has(op) ? (PAST.has(op) ? -1 : 1) : 0);
    if (PAST.has(op)) return { first, last: ONE_STEP.has(op) ? Math.max(first, 0) : 0, complete: true };
    const end = path.loop === undefined ? path.states.length - 1 : Infinity;
    const deadline = op === 'F' || op === 'U' ? deadlineOf(args[args.length - 1]) : undefined;
    if (deadline !== undefined) return { first, last: Math.min(bindings[deadline], end), complete: true };
    if (path.loop === undefined || ONE_STEP.has(op))
      return {
        first,
        last: ONE_STEP.has(op) ? Math.min(first, end) : end,
        complete: !this.unfinished.has(path) || (ONE_STEP.has(op) && first <= end),
      };
    const rounds = Math.max(...args.map((operand) => this.rounds.get(operand) ?? Infinity));
    const anchor = Math.max(first, path.loop, ...free.map((name) => bindings[name]));
    const complete = rounds < Infinity;
    return {
      first,
      last: anchor + ((complete ? rounds : FALLBACK_ROUNDS) + 1) * (path.states.length - path.loop),
      complete,
    };
  }

  /** Goes from point to point until the last operand settles the matter, or the first of two no longer lets it go on. */
  private temporal(formula: Formula, from: Point): Finding {
    const { op, args } = formula;
    const { first, last, complete } = this.scope(formula, from);
    const [wanted, step] = [!UNIVERSAL.has(op), PAST.has(op) ? -1 : 1];
    const [goal, meanwhile] = [args[args.length - 1], args.length > 1 ? args[0] : undefined];
    let [wayIsSure, maySucceed] = [true, false];
    for (let position = first; (last - position) * step >= 0; position += step) {
      const point = { ...from, position };
      const reached = this.of(goal, point);
      if (reached === wanted)
        return wayIsSure ? { truth: wanted, because: { formula: goal, point } } : { truth: undefined };
      maySucceed ||= reached === undefined;
      const goesOn = meanwhile ? this.of(meanwhile, point) : wanted;
      if (meanwhile && goesOn === !wanted)
        return maySucceed ? { truth: undefined } : { truth: !wanted, because: { formula: meanwhile, point } };
      wayIsSure &&= goesOn !== undefined;
    }
    if (op === 'W') return { truth: complete && wayIsSure ? true : undefined };
    return { truth: complete && !maySucceed ? !wanted : undefined };
  }
}
