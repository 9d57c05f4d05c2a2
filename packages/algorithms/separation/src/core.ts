import type { Run } from '@tensekit/kernel';
import { compareFormulas, FALSE, make, memoise, not, TRUE, type Formula } from '@tensekit/syntax';
import { withinBudget } from './budget';

/** The words on which a rewriting must be right. */
export type Horizon = 'finite' | 'infinite' | 'any';

/** The two operators that look one way in time. */
export interface Tense {
  readonly next: string;
  readonly until: string;
}

export const FUTURE: Tense = { next: 'X', until: 'U' };
export const PAST: Tense = { next: 'Y', until: 'S' };

export const opposite = (tense: Tense): Tense => (tense === FUTURE ? PAST : FUTURE);

export function tenseOf({ op, bound }: Formula): Tense | undefined {
  if (bound) return undefined;
  if (op === 'X' || op === 'U') return FUTURE;
  return op === 'Y' || op === 'S' ? PAST : undefined;
}

export const isBoolean = ({ op }: Formula): boolean => op === 'not' || op === 'and' || op === 'or' || op === 'iff';

/** The operands of a node of the core. Any other node is an atom here, whatever it holds. */
export const partsOf = (formula: Formula): readonly Formula[] =>
  isBoolean(formula) || tenseOf(formula) ? formula.args : [];

/** The distinct nodes below a formula, operands first, without entering those that `enters` rejects. */
export function nodesOf(formula: Formula, enters: (node: Formula) => boolean = () => true): Formula[] {
  const found = new Set<Formula>();
  const visit = (node: Formula): void => {
    if (found.has(node)) return;
    if (enters(node)) for (const part of partsOf(node)) visit(part);
    found.add(node);
  };
  visit(formula);
  return [...found];
}

/** Holds at the first position only. */
export const FIRST = not(make('Y', [TRUE]));

type Junction = 'and' | 'or';

const dual = (op: Junction): Junction => (op === 'and' ? 'or' : 'and');
const operandsUnder = (op: Junction, formula: Formula): readonly Formula[] =>
  formula.op === op ? formula.args : [formula];

/** Looking for a common factor is quadratic, so wider junctions are left as they are. */
const WIDEST_FACTORED = 16;

/**
 * Builds formulas of the core: the connectives but `implies`, and `X`, `U`, `Y` and `S`. Negations sit below `and`
 * and `or`, whose operands are sorted, so that formulas which are plainly equal are the same node.
 */
export class Core {
  constructor(
    readonly horizon: Horizon,
    readonly run: Run,
  ) {}

  readonly not: (formula: Formula) => Formula = memoise((formula) =>
    formula.op === 'and' || formula.op === 'or'
      ? this.node(dual(formula.op), formula.args.map(this.not).sort(compareFormulas))
      : not(formula),
  );

  and(...operands: Formula[]): Formula {
    return this.junction('and', operands);
  }

  or(...operands: Formula[]): Formula {
    return this.junction('or', operands);
  }

  iff(left: Formula, right: Formula): Formula {
    const [small, large] = [left, right].sort(compareFormulas);
    if (small === large) return TRUE;
    if (small === this.not(large)) return FALSE;
    for (const [side, other] of [
      [small, large],
      [large, small],
    ]) {
      if (side === TRUE || side === FALSE) return side === TRUE ? other : this.not(other);
    }
    return this.node('iff', [small, large]);
  }

  /** If `condition` then `yes`, else `no`. */
  choose(condition: Formula, yes: Formula, no: Formula): Formula {
    if (yes === no) return yes;
    if (yes === this.not(no)) return this.iff(condition, yes);
    if (yes === TRUE) return this.or(condition, no);
    if (no === TRUE) return this.or(this.not(condition), yes);
    return this.or(this.and(condition, yes), this.and(this.not(condition), no));
  }

  next(tense: Tense, operand: Formula): Formula {
    if (operand === FALSE) return FALSE;
    if (tense === FUTURE && this.horizon === 'infinite') {
      if (operand === TRUE) return TRUE;
      if (operand.op === 'not') return this.not(this.next(tense, operand.args[0]));
    }
    return this.node(tense.next, [operand]);
  }

  until(tense: Tense, hold: Formula, goal: Formula): Formula {
    if (goal === TRUE || goal === FALSE || hold === FALSE || hold === goal) return goal;
    if (goal.op === tense.until && (goal.args[0] === TRUE || goal.args[0] === hold)) return goal;
    return this.node(tense.until, [hold === this.not(goal) ? TRUE : hold, goal]);
  }

  sometime(tense: Tense, goal: Formula): Formula {
    return this.until(tense, TRUE, goal);
  }

  /** The same operator of the core over other operands. */
  rebuild(formula: Formula, parts: readonly Formula[]): Formula {
    if (parts.every((part, i) => part === formula.args[i])) return formula;
    const { op } = formula;
    const tense = tenseOf(formula);
    if (tense) return op === tense.next ? this.next(tense, parts[0]) : this.until(tense, parts[0], parts[1]);
    if (op === 'and' || op === 'or') return this.junction(op, parts);
    return op === 'not' ? this.not(parts[0]) : this.iff(parts[0], parts[1]);
  }

  /** A function that swaps each outermost node for which `replacement` has an answer. */
  replacing(replacement: (node: Formula) => Formula | undefined): (formula: Formula) => Formula {
    const replace: (formula: Formula) => Formula = memoise(
      (node) => replacement(node) ?? this.rebuild(node, partsOf(node).map(replace)),
    );
    return replace;
  }

  /** The formula with a constant for each occurrence of `part` that is under connectives alone. */
  cofactor(formula: Formula, part: Formula, value: Formula): Formula {
    return this.replacing((node) => (node === part ? value : isBoolean(node) ? undefined : node))(formula);
  }

  junction(op: Junction, operands: readonly Formula[]): Formula {
    const [unit, zero] = op === 'and' ? [TRUE, FALSE] : [FALSE, TRUE];
    const parts = new Set(operands.flatMap((operand) => operandsUnder(op, operand)));
    parts.delete(unit);
    const sorted = [...parts].sort(compareFormulas);
    if (parts.has(zero) || sorted.some((part) => part.op === 'not' && parts.has(part.args[0]))) return zero;
    if (sorted.length < 2) return sorted[0] ?? unit;
    return (sorted.length <= WIDEST_FACTORED && this.factored(op, sorted)) || this.node(op, sorted);
  }

  /** `(a & b) | (a & c)` as `a & (b | c)`, for the factor that saves most. */
  private factored(op: Junction, parts: readonly Formula[]): Formula | undefined {
    const inner = dual(op);
    const savings = new Map<Formula, number>();
    let best: Formula | undefined;
    for (const factor of parts.flatMap((part) => operandsUnder(inner, part))) {
      const saved = (savings.get(factor) ?? -factor.size) + factor.size;
      savings.set(factor, saved);
      if (saved > ((best && savings.get(best)) ?? 0)) best = factor;
    }
    if (!best) return undefined;
    const sharing = parts.filter((part) => operandsUnder(inner, part).includes(best));
    const others = parts.filter((part) => !sharing.includes(part));
    const factorSets = sharing.map((part) => new Set(operandsUnder(inner, part)));
    const common = [...factorSets[0]].filter((factor) => factorSets.every((factors) => factors.has(factor)));
    // Taking many out one by one would be quadratic.
    const taken = new Set(common.length > WIDEST_FACTORED ? common : [best]);
    const rests = factorSets.map((factors) =>
      this.junction(
        inner,
        [...factors].filter((factor) => !taken.has(factor)),
      ),
    );
    return this.junction(op, [...others, this.junction(inner, [...taken, this.junction(op, rests)])]);
  }

  private node(op: string, args: readonly Formula[]): Formula {
    return withinBudget(make(op, args), this.run);
  }
}
