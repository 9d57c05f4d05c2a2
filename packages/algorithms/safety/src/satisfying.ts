import { exampleOf, withoutBraces } from '@tensekit/automata';
import { isStop, Stop, type Outcome, type Question, type Run, type Work } from '@tensekit/kernel';
import { atomConstraints } from '@tensekit/models';
import { Aig, FALSE_BIT, negate, TRUE_BIT, type Literal, type TransitionSystem } from '@tensekit/symbolic';
import { atomsOf, isAtom, subformulas, type Formula } from '@tensekit/syntax';
import { testerOf, withTester } from '@tensekit/testers';
import type { Goal } from './reduction';
import { Seeker, type Method } from './seeker';

function connective(graph: Aig, op: string, operands: Literal[]): Literal {
  const [a, b] = operands;
  if (op === 'not') return negate(a);
  if (op === 'iff') return graph.iff(a, b);
  if (op === 'implies') return graph.or(negate(a), b);
  return op === 'and' || op === 'true' ? graph.all(operands) : graph.any(operands);
}

/** The system whose paths are all words over a formula's atoms: it has no state, and each atom is an input. */
class Words {
  readonly atoms: readonly Formula[];
  readonly system: TransitionSystem;
  private readonly graph = new Aig();
  private readonly literals = new Map<Formula, Literal>();

  constructor(formula: Formula) {
    const consistency = atomConstraints(formula);
    this.atoms = [...new Set([...atomsOf(formula), ...atomsOf(consistency)])];
    const inputs = this.atoms.map((atom) => this.literalOf(atom));
    const literal = this.literalOf(consistency);
    this.system = {
      graph: this.graph,
      latches: [],
      inputs,
      vectors: [],
      initial: [],
      steps: literal === TRUE_BIT ? [] : [{ literal }],
      justice: [],
      compassion: [],
      errors: { initial: FALSE_BIT, step: FALSE_BIT },
    };
  }

  literalOf(proposition: Formula): Literal {
    const { graph, literals } = this;
    for (const node of literals.has(proposition) ? [] : subformulas(proposition)) {
      if (literals.has(node)) continue;
      const operands = node.args.map((arg) => literals.get(arg) as Literal);
      literals.set(node, isAtom(node) ? graph.variable() : connective(graph, node.op, operands));
    }
    return literals.get(proposition) as Literal;
  }
}

/** A formula is satisfiable if its tester has a fair path among all words, or a track that ends well. */
export function* satisfy(question: Question<undefined>, method: Method, run: Run): Work<Outcome> {
  const formula = withoutBraces(question.formula);
  const finite = question.semantics === 'finite';
  const words = new Words(formula);
  const { atoms, system } = words;
  const tester = testerOf(system.graph, formula, finite, (part) => ({ literal: words.literalOf(part), onStep: true }));
  const goal: Goal = tester.ends ? { kind: 'step', literal: tester.ends.literal } : { kind: 'lasso' };
  const reworded = (text: string): string => text.replace('counterexample', 'example');
  let shown = '';
  try {
    const { trace, message } = yield* new Seeker(method, question.options, run).seek(withTester(system, tester), goal, {
      show: (clause) => void (shown = `; ${reworded(clause)}`),
    });
    if (!trace) return message ? { verdict: 'unknown', message: reworded(message) } : { verdict: 'unsat' };
    const { inputs, loop = inputs.length - 1 } = trace();
    const letters = inputs.map((bits) => atoms.map((_, index) => bits[index] === 1));
    return { verdict: 'sat', evidence: exampleOf(formula, { atoms, letters, loop: finite ? undefined : loop }, run) };
  } catch (error) {
    throw isStop(error) ? new Stop(error.message + shown) : error;
  }
}
