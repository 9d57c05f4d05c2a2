// Bozzelli, Molinari, Montanari, Peron and Sala, "Interval vs. Point Temporal Logic Model Checking", Theorems 16
// and 17. The interval is the rest of the track. `X`, `F`, `G` and an until between state formulas have direct
// rules; any other until takes Wilke's induction. A path quantifier is `<A>` at a point.
import { Stop, isStop, type Run } from '@tensekit/kernel';
import { withinBudget } from '@tensekit/separation';
import {
  and,
  anyOf,
  FALSE,
  implies,
  isConnective,
  make,
  memoise,
  not,
  or,
  rebuild,
  TRUE,
  type Formula,
} from '@tensekit/syntax';
import type { Alphabet } from './alphabet';
import { backwardDfa, leastDfa, range, reversal } from './automata';
import { atLastPoint, isInherited, stepAhead } from './meets';
import { box, diamond, POINT, smallest } from './modalities';
import { View, type Letters } from './views';
import { induce } from './wilke';

const MOST_LEAVES = 12;

/** The operators for which a shortest track does not settle the quantifier. */
const STEPS = new Map([
  ['E', ['X', 'F', 'U']],
  ['A', ['WX', 'G', 'R', 'W']],
]);

const isQuantifier = ({ op }: Formula): boolean => STEPS.has(op);

/** The nodes of a formula down to its leaves: the leaves, and then the rest with operands first. */
function splitAt(formula: Formula, isLeaf: (node: Formula) => boolean): { leaves: Formula[]; inner: Formula[] } {
  const [leaves, inner]: Formula[][] = [[], []];
  const visit: (node: Formula) => void = memoise((node) => {
    if (isLeaf(node)) return void leaves.push(node);
    node.args.forEach((operand) => visit(operand));
    inner.push(node);
  });
  visit(formula);
  return { leaves, inner };
}

/** Translates future formulas of finite LTL and finitary CTL*. */
export class TrackTranslator {
  constructor(private readonly run: Run) {}

  /** The formula that all initial tracks satisfy exactly if they all satisfy this one. */
  translate(formula: Formula): Formula {
    if (formula.op === 'A') return this.translate(formula.args[0]);
    const branching = splitAt(formula, isQuantifier).leaves.length > 0;
    return branching && this.isState(formula) ? implies(POINT, this.atPoint(formula)) : this.from(0)(formula);
  }

  private readonly isState: (formula: Formula) => boolean = memoise((formula) =>
    isConnective(formula) ? formula.args.every(this.isState) : formula.args.length === 0 || isQuantifier(formula),
  );

  /** Whether the formula stays true when the track is cut at the left. */
  private readonly isLasting: (formula: Formula) => boolean = memoise(({ op, args }) => {
    if (op === 'and' || op === 'or' || op === 'WX') return args.every(this.isLasting);
    return op === 'G' || (op === 'F' && this.isLasting(args[0]));
  });

  /** A state formula, on an interval of one point. */
  private readonly atPoint: (formula: Formula) => Formula = memoise((formula) => {
    if (isConnective(formula)) return rebuild(formula, formula.args.map(this.atPoint));
    if (!isQuantifier(formula)) return formula;
    const [path] = formula.args;
    if (STEPS.get(formula.op)?.includes(path.op) && path.args.every(this.isState)) {
      return withinBudget(stepAhead(path.op, path.args.map(this.atEnd)), this.run);
    }
    return (formula.op === 'E' ? diamond : box)('A', this.from(0)(path));
  });

  /** A state formula, at the last point of any interval. */
  private readonly atEnd = (formula: Formula): Formula =>
    isQuantifier(formula) ? this.atPoint(formula) : atLastPoint(this.atPoint(formula));

  private readonly translators = new Map<number, (formula: Formula) => Formula>();

  /** Translates path formulas that are read so many points into an interval that has more points than that. */
  private from(offset: number): (formula: Formula) => Formula {
    const translator =
      this.translators.get(offset) ?? memoise((node) => withinBudget(this.path(node, offset), this.run));
    this.translators.set(offset, translator);
    return translator;
  }

  private path(formula: Formula, offset: number): Formula {
    const view = new View().cut(offset, 0);
    const [a, b] = formula.args;
    if (this.isState(formula)) return view.first(pointsWhere(this.atPoint(formula)));
    if (isConnective(formula)) return rebuild(formula, formula.args.map(this.from(offset)));
    switch (formula.op) {
      case 'X':
        return a.op === 'F' ? this.sometime(a.args[0], offset + 1) : and(view.longerThan(1), this.from(offset + 1)(a));
      case 'WX':
        return a.op === 'G'
          ? not(this.sometime(not(a.args[0]), offset + 1))
          : or(not(view.longerThan(1)), this.from(offset + 1)(a));
      case 'F':
        return this.sometime(a, offset);
      case 'G':
        return not(this.sometime(not(a), offset));
      case 'U':
        return this.until(a, b, offset);
      case 'R':
        return not(this.until(not(a), not(b), offset));
      default:
        return this.isLasting(b)
          ? not(this.sometime(not(or(a, b)), offset))
          : not(this.until(not(b), not(or(a, b)), offset));
    }
  }

  private sometime(goal: Formula, offset: number): Formula {
    if (this.isState(goal)) return new View().cut(offset, 0).contains(pointsWhere(this.atPoint(goal)));
    const found = this.from(0)(goal);
    return offset ? diamond('E', found, offset) : or(found, diamond('E', found));
  }

  private until(hold: Formula, goal: Formula, offset: number): Formula {
    const view = new View().cut(offset, 0);
    const failure = not(or(hold, goal));
    if (this.isState(failure) && this.isState(goal)) {
      return view.reaches(pointsWhere(this.atPoint(goal)), pointsWhere(this.atPoint(failure)));
    }
    if (this.isLasting(goal)) return and(this.sometime(goal, offset), not(this.sometime(failure, offset)));
    if (goal.op === 'or') return anyOf(goal.args.map((part) => this.until(hold, part, offset)));
    return this.byInduction(make('U', [hold, goal]), view);
  }

  private byInduction(formula: Formula, view: View): Formula {
    const { run } = this;
    const isAtomic = (node: Formula): boolean => this.isState(node) && !isConnective(node);
    const { leaves, inner } = [splitAt(formula, isAtomic), splitAt(formula, this.isState)].reduce((a, b) =>
      b.leaves.length < a.leaves.length ? b : a,
    );
    if (leaves.length > MOST_LEAVES) {
      throw new Stop(`an until over ${leaves.length} conditions needs an alphabet of 2^${leaves.length} letters`);
    }
    const alphabet: Alphabet = {
      letters: range(2 ** leaves.length).map((bits) => leaves.map((_, i) => (bits >> i) & 1)),
      test: (leaf, [value]) => (value ? this.atPoint(leaves[leaf]) : not(this.atPoint(leaves[leaf]))),
      passing: pointsWhere,
    };
    const backward = leastDfa(backwardDfa([...leaves, ...inner], alphabet.letters, run), run);
    if (backward.size === 1) return backward.accepting[0] ? TRUE : FALSE;
    const forward = reversal(backward, backward.size + 2, run);
    return smallestOf([
      () => withinBudget(induce({ view: view.mirrored(), alphabet, dfa: backward }, run), run),
      ...(forward ? [(): Formula => withinBudget(induce({ view, alphabet, dfa: forward }, run), run)] : []),
    ]);
  }
}

/** The smallest of the results that stay within the budget. */
function smallestOf(attempts: readonly (() => Formula)[]): Formula {
  const results: Formula[] = [];
  for (const [index, attempt] of attempts.entries()) {
    try {
      results.push(attempt());
    } catch (error) {
      if (!isStop(error) || (index === attempts.length - 1 && results.length === 0)) throw error;
    }
  }
  return smallest(...results);
}

/** The points that satisfy a formula which is right on intervals of one point. */
function pointsWhere(formula: Formula): Letters {
  const guarded = (condition: Formula): Formula => (isInherited(condition) ? condition : and(POINT, condition));
  const { op, args } = formula;
  const denials = args.map(not);
  const denied = op === 'and' ? anyOf(denials) : op === 'or' ? and(...denials) : not(formula);
  return { all: guarded(formula), none: smallest(guarded(not(formula)), guarded(denied)) };
}
