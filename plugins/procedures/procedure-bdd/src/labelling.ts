// CTL by fixpoints on sets of states: Burch, Clarke, McMillan, Dill and Hwang, "Symbolic model checking: 10^20 states
// and beyond". Any other path formula goes through its tester, as in Kesten and Pnueli, "A compositional approach to
// CTL* verification".
import { stateFormulasOf } from '@tensekit/automata';
import type { Bdd } from '@tensekit/bdd';
import type { Work } from '@tensekit/kernel';
import { isAtom, isConnective, not, subformulas, type Formula } from '@tensekit/syntax';
import { productOf } from './product';
import { meaningOf, type Subject } from './subject';

const OPERATORS = new Set(['X', 'WX', 'F', 'G', 'U', 'W', 'R']);

export const isQuantifier = ({ op }: Formula): boolean => op === 'A' || op === 'E';

/** Whether the formula is one operator of CTL, or none, over state formulas. */
function isCtlPath(path: Formula): boolean {
  const states = stateFormulasOf(path);
  return states.has(path) || (OPERATORS.has(path.op) && !path.strict && path.args.every((arg) => states.has(arg)));
}

export const isCtl = (formula: Formula): boolean =>
  stateFormulasOf(formula).has(formula) &&
  subformulas(formula).every((node) => !isQuantifier(node) || isCtlPath(node.args[0]));

/** The truth of state formulas. It is right at the states `within` a set that has all reachable ones. */
export class Labelling {
  private readonly labels = new Map<Formula, Bdd>();

  constructor(
    private readonly subject: Subject,
    readonly within: Bdd,
  ) {}

  fair(): Work<Bdd> {
    return this.subject.model.fairStates(this.subject.session, this.within);
  }

  /** Labels the quantified subformulas from the innermost outwards. */
  *statesOf(formula: Formula): Work<Bdd> {
    const { labels, subject } = this;
    const plain = new Set<Formula>();
    const states = stateFormulasOf(formula);
    for (const node of subformulas(formula)) {
      if (isAtom(node) || (isConnective(node) && node.args.every((arg) => plain.has(arg)))) plain.add(node);
      if (plain.has(node) || labels.has(node) || !states.has(node)) continue;
      const mark = subject.session.mark();
      const work = isQuantifier(node) ? this.quantified(node) : this.combined(node);
      labels.set(node, subject.session.keep(yield* work));
      subject.session.release(mark);
    }
    return yield* this.known(formula);
  }

  /** Whether a state formula holds at each initial state that has a fair path. */
  *holdsInitially(formula: Formula): Work<boolean> {
    const { session, model } = this.subject;
    const parts = formula.op === 'and' ? formula.args : [formula];
    for (const part of parts) {
      const invariant =
        this.within === model.explored.states && model.explored.isComplete ? this.invariantOf(part) : undefined;
      const judged = yield* session.and(invariant ? 1 : model.initial, yield* this.fair());
      if ((yield* session.and(judged, (yield* this.statesOf(invariant ?? part)) ^ 1)) !== 0) return false;
    }
    return true;
  }

  /** The `φ` of `AG φ` or of `!EF !φ`. */
  private invariantOf(formula: Formula): Formula | undefined {
    const isNegated = formula.op === 'not';
    const { op, args } = isNegated ? formula.args[0] : formula;
    if (op !== (isNegated ? 'E' : 'A') || args[0].op !== (isNegated ? 'F' : 'G') || !isCtlPath(args[0]))
      return undefined;
    return isNegated ? not(args[0].args[0]) : args[0].args[0];
  }

  /** Of a formula that has been labelled, or has no quantifier. */
  private *known(formula: Formula): Work<Bdd> {
    const { labels, subject } = this;
    if (!labels.has(formula)) labels.set(formula, subject.session.keep(yield* meaningOf(subject, formula)));
    return labels.get(formula) as Bdd;
  }

  private *operandsOf({ args }: Formula): Work<Bdd[]> {
    const operands: Bdd[] = [];
    for (const arg of args) operands.push(yield* this.known(arg));
    return operands;
  }

  private *combined(node: Formula): Work<Bdd> {
    const { session } = this.subject;
    const operands = yield* this.operandsOf(node);
    const [a, b] = operands;
    if (node.op === 'not') return a ^ 1;
    if (node.op === 'implies') return yield* session.or(a ^ 1, b);
    if (node.op === 'iff') return yield* session.iff(a, b);
    return yield* node.op === 'and' ? session.all(operands) : session.any(operands);
  }

  private *quantified({ op, args: [path] }: Formula): Work<Bdd> {
    const flip = Number(op === 'A');
    const isPlain = this.subject.problem.semantics === 'infinite' && isCtlPath(path);
    return (yield* isPlain ? this.byFixpoints(path, flip) : this.byTester(flip ? not(path) : path)) ^ flip;
  }

  /** The states at which `E path` holds or, if `flip` is 1, `E !path`. */
  private *byFixpoints(path: Formula, flip: number): Work<Bdd> {
    const { session, model } = this.subject;
    const fair = yield* this.fair();
    const fairly = (states: Bdd): Work<Bdd> => session.and(states, fair);
    function* until(keep: Bdd, goal: Bdd): Work<Bdd> {
      return yield* model.reaching(session, yield* fairly(goal), yield* fairly(yield* session.or(keep, goal)));
    }
    function* always(keep: Bdd): Work<Bdd> {
      const kept = yield* fairly(keep);
      return kept === fair ? fair : yield* model.fairWithin(session, kept);
    }
    function* weakUntil(keep: Bdd, goal: Bdd): Work<Bdd> {
      const done = yield* until(keep, goal);
      return yield* session.or(done, yield* always(yield* session.and(keep, done ^ 1)));
    }

    if (!OPERATORS.has(path.op)) return yield* fairly((yield* this.known(path)) ^ flip);
    const [a, b] = (yield* this.operandsOf(path)).map((operand) => operand ^ flip);
    switch (path.op) {
      case 'F':
        return yield* flip ? always(a) : until(1, a);
      case 'G':
        return yield* flip ? until(1, a) : always(a);
      case 'U':
        return yield* flip ? weakUntil(b, yield* session.and(a, b)) : until(a, b);
      case 'R':
        return yield* flip ? until(a, b) : weakUntil(b, yield* session.and(a, b));
      case 'W':
        return yield* flip ? until(b, yield* session.and(a, b)) : weakUntil(a, b);
      default:
        return yield* fairly(yield* model.relation.preimage(session, yield* fairly(a)));
    }
  }

  private *byTester(path: Formula): Work<Bdd> {
    const { session } = this.subject;
    const fair = yield* this.fair();
    const { model, start, ending } = yield* productOf(this.subject, path, (leaf) => this.statesOf(leaf));
    let accepted: Bdd;
    if (!ending) accepted = yield* model.fairWithin(session, fair);
    else {
      const lastSteps = ending.onStep ? yield* model.relation.where(session, [ending.holds]) : undefined;
      const ends = lastSteps ? yield* lastSteps.preimage(session, fair) : ending.holds;
      accepted = yield* model.reaching(session, yield* session.and(ends, fair), fair);
    }
    return yield* session.restrict(accepted, start);
  }
}
