/**
 * HTL to freeze LTL, after Kara and Schwentick.
 *
 * Proposition 3.6: a search that leaves the position of `x` and keeps its direction never returns, so the atom `x` is
 * true before the first step and false after it. Each nested binder may double the size.
 * Theorem 4.3: with one variable, `@x. φ` has one value under its binder, so a case split removes it, and separation
 * into past and future makes every search keep its direction. Both steps can blow up.
 */
import type { Run } from '@tensekit/kernel';
import { separate, simplify, withinBudget, type Horizon } from '@tensekit/separation';
import {
  and,
  FALSE,
  fold,
  implies,
  isConnective,
  make,
  memoise,
  not,
  or,
  rebuild,
  subformulas,
  TRUE,
} from '@tensekit/syntax';
import type { Formula, Term } from '@tensekit/syntax';
import { folded, FUTURE, PAST, skipsPresent, standingAt } from './tidy';

const [AHEAD, BACK] = [1, 2];

const directionOf = ({ op }: Formula): number => (FUTURE.has(op) ? AHEAD : PAST.has(op) ? BACK : 0);

/** How a formula reaches the free variables that it uses as atoms, jumps aside. */
interface Approach {
  readonly variables: readonly string[];
  /** The directions of the searches on the way. */
  readonly directions: number;
  /** Whether one search on the way runs against another. */
  readonly turns: boolean;
  readonly timed: boolean;
}

function approaches(): (formula: Formula) => Approach {
  const approach = memoise((node): Approach => {
    const below = node.op === 'at' ? [] : node.args.map(approach);
    const own = node.op === 'here' ? node.free : [];
    const variables = [...new Set([...own, ...below.flatMap((part) => part.variables)])].filter(
      (name) => name !== node.binds,
    );
    if (!variables.length) return { variables, directions: 0, turns: false, timed: false };
    const directions = below.reduce((all, part) => all | part.directions, directionOf(node));
    const turns = below.some((part) => part.turns) || (directionOf(node) !== 0 && directions === (AHEAD | BACK));
    return { variables, directions, turns, timed: node.bound !== undefined || below.some((part) => part.timed) };
  });
  return approach;
}

/** A subformula that jumps, or turns round on its way to a variable, if there is one. */
export function jumpOrTurn(formula: Formula): Formula | undefined {
  const approach = approaches();
  return subformulas(formula).find((node) => node.op === 'at' || approach(node).turns);
}

/** A subformula that separation would have to take a time bound apart for, if there is one. */
export function timedTurn(formula: Formula): Formula | undefined {
  const approach = approaches();
  return subformulas(formula).find((node) => approach(node).turns && approach(node).timed);
}

/** An operator that counts the present, as its demand on the present and the same operator from the next position. */
function unfolded(node: Formula, [first, second]: readonly Formula[], later: readonly Formula[]): Formula {
  const { op, bound } = node;
  const presentCounts = !bound || (!bound.lowerOpen && bound.lower.value.n === 0n) ? TRUE : FALSE;
  if (op === 'R' || op === 'T' || op === 'W') {
    const onward = folded(make(op === 'T' ? 'Z' : 'WX', [TRUE]), [folded(node, later)]);
    return op === 'W' ? or(second, and(first, onward)) : and(second, or(first, onward));
  }
  const onward = folded(make(op, later, { strict: true, bound }), later);
  if (op === 'G' || op === 'H') return and(implies(presentCounts, first), onward);
  return second ? or(and(presentCounts, second), and(first, onward)) : or(and(presentCounts, first), onward);
}

/** Replaces each variable that is used as an atom by a constant. `present` are those that name the present. */
export function withoutPlaces(formula: Formula, run: Run, present: readonly string[] = []): Formula {
  const approach = approaches();
  const known = new Map<string, Formula>();

  function clause(node: Formula, now: readonly string[]): Formula {
    if (node.op === 'here') return now.length ? TRUE : FALSE;
    const operands = (names: readonly string[]): Formula[] => node.args.map((arg) => on(arg, names));
    if (!directionOf(node)) return folded(node, operands(node.binds ? [...now, node.binds] : now));
    return !now.length || skipsPresent(node) ? folded(node, operands([])) : unfolded(node, operands(now), operands([]));
  }

  function on(node: Formula, names: readonly string[]): Formula {
    const now = approach(node).variables.filter((variable) => names.includes(variable));
    const key = [node.id, ...now].join(' ');
    const result = known.get(key) ?? withinBudget(clause(node, now), run);
    known.set(key, result);
    return result;
  }

  return on(formula, present);
}

/** Separates the searches that lead to the variable; all else is sealed, so that it stays as it is. */
function straightened(body: Formula, horizon: Horizon, run: Run): Formula {
  const approach = approaches();
  const seal = memoise((node): Formula => {
    if (isConnective(node) || approach(node).variables.length) return rebuild(node, node.args.map(seal));
    return node.args.length ? make('sealed', [node]) : node;
  });
  const straighten = memoise((node): Formula => {
    if (!approach(node).turns) return node;
    if (isConnective(node)) return rebuild(node, node.args.map(straighten));
    return fold<Formula>(separate(seal(node), horizon, run), (part, args) =>
      part.op === 'sealed' ? args[0] : rebuild(part, args),
    );
  });
  return straighten(body);
}

function renamed(formula: Formula, variable: string): Formula {
  const term = (side: Term | undefined): Term | undefined => (side?.kind === 'field' ? { ...side, variable } : side);
  return fold<Formula>(formula, (node, args) =>
    make(node.op, args, {
      ...node,
      binds: node.binds && variable,
      variables: node.variables && [variable],
      left: term(node.left),
      right: term(node.right),
    }),
  );
}

/** Freeze LTL with one variable, for a formula of HTL without idle binders that needs only one. */
export function oneVariableFreezeOf(formula: Formula, horizon: Horizon, run: Run): Formula {
  const variable = subformulas(formula).findLast((node) => node.binds)?.binds;
  if (variable === undefined) return formula;

  /** For a formula that is judged where the variable is, and whose own binders are done. */
  const atOrigin = memoise((whole): Formula => {
    const body = standingAt(variable, whole);
    const jump = subformulas(body).findLast((node) => node.op === 'at');
    if (!jump) {
      const straight = straightened(body, horizon, run);
      const placeless = withoutPlaces(straight, run, [variable]);
      const simpler = straight === body ? placeless : simplify(placeless, horizon, run);
      return simpler.size < placeless.size ? simpler : placeless;
    }
    const assuming = (value: Formula): Formula => {
      run.tick(body.depth);
      return atOrigin(fold<Formula>(body, (node, args) => (node === jump ? value : folded(node, args))));
    };
    return withinBudget(choice(atOrigin(jump.args[0]), assuming(TRUE), assuming(FALSE)), run);
  });

  return fold<Formula>(renamed(formula, variable), (node, args) =>
    withinBudget(folded(node, node.op === 'let' ? [atOrigin(args[0])] : args), run),
  );
}

function choice(condition: Formula, yes: Formula, no: Formula): Formula {
  if (yes === no) return yes;
  if (yes === TRUE || no === TRUE) return yes === TRUE ? or(condition, no) : implies(condition, yes);
  return or(and(condition, yes), and(not(condition), no));
}
