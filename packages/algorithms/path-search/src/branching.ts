import { stateFormulasOf } from '@tensekit/automata';
import { settle, type Run, type Work } from '@tensekit/kernel';
import { statesWhere, type Fairness, type Graph, type Path, type Predicate } from '@tensekit/models';
import { isAtom, isConnective, memoise, not, subformulas, withArgs, type Formula } from '@tensekit/syntax';
import type { Refutation, Subject } from './decide';
import { pathSatisfying, wholeOf } from './linear';
import { supported, type Labelled } from './support';

/** The states at which a fair path that satisfies a path formula starts. Its state formulas are labelled by then. */
type Quantify = (formula: Formula, labelling: Labelling) => Work<Uint8Array>;

const isQuantifier = ({ op }: Formula): boolean => op === 'A' || op === 'E';

function combined(op: string, left: Uint8Array, right: Uint8Array): Uint8Array {
  const result = new Uint8Array(left.length);
  // Bit `2 * left + right` of the table is the connective's value.
  const table = { and: 0b1000, or: 0b1110, implies: 0b1011, iff: 0b1001, not: 0b0011 }[op] ?? 0;
  for (let state = 0; state < result.length; state++) result[state] = (table >> (2 * left[state] + right[state])) & 1;
  return result;
}

/** The truth of state formulas at every state of the whole model, computed from the innermost outwards. */
export class Labelling {
  private readonly labels = new Map<Formula, Uint8Array>();

  private constructor(
    private readonly plain: Subject,
    readonly graph: Graph,
    readonly fairness: Fairness,
    private readonly run: Run,
  ) {}

  /** Explores the model, and labels each quantified subformula. */
  static *of(subject: Subject, formula: Formula, quantify: Quantify, run: Run): Work<Labelling> {
    const { graph, fairness } = yield* wholeOf(subject, run);
    const labelling = new Labelling(subject, graph, fairness, run);
    for (const node of subformulas(formula).filter(isQuantifier)) {
      const some = yield* quantify(node.op === 'E' ? node.args[0] : not(node.args[0]), labelling);
      labelling.labels.set(node, node.op === 'E' ? some : combined('not', some, some));
      yield;
    }
    return labelling;
  }

  /** The subject, with the labelled formulas as further atoms. */
  get subject(): Subject {
    const predicate = (formula: Formula): Predicate => {
      const members = this.statesOf(formula);
      return { onStep: false, test: (state) => members[state] === 1 };
    };
    return { ...this.plain, predicate };
  }

  /** For each state, 1 if the state formula holds there. Do not write to it. */
  statesOf(formula: Formula): Uint8Array {
    let members = this.labels.get(formula);
    if (members) return members;
    this.run.reserve(this.graph.size);
    if (this.isPlain(formula)) members = statesWhere(this.plain.model, this.graph, formula, this.run);
    else {
      members = this.statesOf(formula.args[0]);
      for (const operand of formula.op === 'not' ? formula.args : formula.args.slice(1)) {
        this.run.tick(members.length >> 4);
        members = combined(formula.op, members, this.statesOf(operand));
      }
    }
    this.labels.set(formula, members);
    return members;
  }

  private readonly isPlain: (formula: Formula) => boolean = memoise(
    (formula) => isAtom(formula) || (isConnective(formula) && formula.args.every(this.isPlain)),
  );
}

/** The operands of which one path must give only one a certain value, and only at one position, to give the node `value`. */
function decisiveOperands({ op, args }: Formula, value: boolean): number[] {
  const all = args.map((_, index) => index);
  if (op === 'U' || op === 'W' || op === 'R') return [value === (op === 'R') ? 0 : 1];
  if (op === 'F' || op === 'G') return value === (op === 'F') ? all : [];
  return ['not', 'and', 'or', 'implies', 'X', 'WX'].includes(op) ? all : [];
}

/**
 * Drops the quantifiers that one path can stand for. Some path falsifies the result exactly if one falsifies the
 * formula, and it shows the nested failures too: `AG (p -> AF q)` becomes `G (p -> F q)`.
 */
export function linearised(formula: Formula): Formula {
  const stateFormulas = stateFormulasOf(formula);
  const towards = [false, true].map((value) => memoise((node) => strip(node, value)));
  function strip(node: Formula, value: boolean): Formula {
    const { op, args } = node;
    if (isQuantifier(node)) return value === (op === 'E') ? towards[Number(value)](args[0]) : node;
    const isChoice = op === 'and' ? !value : (op === 'or' || op === 'implies') && value;
    const pathOperands = args.filter((arg) => !stateFormulas.has(arg)).length;
    const stripped = [...args];
    for (const index of decisiveOperands(node, value)) {
      // Unless one operand is enough, the path can serve only one, and the others must not depend on it.
      if (!isChoice && pathOperands > Number(!stateFormulas.has(args[index]))) continue;
      const flips = op === 'not' || (op === 'implies' && index === 0);
      stripped[index] = towards[Number(value !== flips)](args[index]);
      if (!isChoice && stripped[index] !== args[index]) break;
    }
    return withArgs(node, stripped);
  }
  // From the inside out, so that no call goes deep.
  for (const node of subformulas(formula)) for (const stripTowards of towards) stripTowards(node);
  return towards[0](formula);
}

function labelledBy(labelling: Labelling, quantifiers: readonly Formula[], run: Run): Labelled<Path> {
  return {
    quantifiers,
    marksAlong({ states }, formula) {
      const members = labelling.statesOf(formula);
      return settle(states.map((state) => members[state]));
    },
    *pathFrom({ states }, index, formula) {
      return (yield* pathSatisfying(labelling.subject, formula, run, Int32Array.of(states[index])))?.path;
    },
  };
}

/** A counterexample to a CTL* formula. `label` is asked only for the quantifiers that the path cannot stand for. */
export function* refuteBranching(
  subject: Subject,
  formula: Formula,
  label: (rest: Formula) => Work<Labelling>,
  run: Run,
): Work<Refutation | undefined> {
  const linear = subject.track ? formula : linearised(formula);
  const quantifiers = subformulas(linear).filter(isQuantifier);
  const labelling = quantifiers.length ? yield* label(linear) : undefined;
  const refutation = yield* pathSatisfying(labelling?.subject ?? subject, not(linear), run);
  if (!refutation) return undefined;
  const path = labelling
    ? yield* supported(refutation.path, formula, labelledBy(labelling, quantifiers, run), run)
    : refutation.path;
  return { ...refutation, path, atStart: refutation.certainAt === 0 && stateFormulasOf(linear).has(linear) };
}
