// CTL by labelling: Clarke, Emerson and Sistla, "Automatic verification of finite-state concurrent systems using
// temporal logic specifications". Each subformula is a set of states. `EX` is one look at the edges, `EU` a search
// backwards, and fair `EG` a search for components; the other operators are combinations of these. Time is the size
// of the model times that of the formula.
import { fairStates, stateFormulasOf, statesReaching } from '@tensekit/automata';
import { definePlugin, settle, type CheckProcedure, type Plugin, type Run, type Work } from '@tensekit/kernel';
import type { Graph, Kripke } from '@tensekit/models';
import {
  decideBySearch,
  Labelling,
  refuseTrack,
  refuteBranching,
  type Refutation,
  type Subject,
} from '@tensekit/path-search';
import { and, not, subformulas, TRUE, type Formula } from '@tensekit/syntax';

const OPERATORS = new Set(['X', 'WX', 'F', 'G', 'U', 'W', 'R']);

/** A subformula that is not CTL, if there is one. */
function beyondCtl(formula: Formula): Formula | undefined {
  const states = stateFormulasOf(formula);
  const isCtlPath = (path: Formula): boolean =>
    states.has(path) || (OPERATORS.has(path.op) && !path.strict && path.args.every((arg) => states.has(arg)));
  if (!states.has(formula)) return formula;
  return subformulas(formula).find(({ op, args }) => (op === 'A' || op === 'E') && !isCtlPath(args[0]));
}

function statesBefore({ size, offsets, targets }: Graph, goals: Uint8Array, run: Run): Uint8Array {
  const result = new Uint8Array(size);
  run.tick(size);
  for (let state = 0; state < size; state++) {
    for (let edge = offsets[state]; edge < offsets[state + 1] && !result[state]; edge++)
      result[state] = goals[targets[edge]];
  }
  return result;
}

/** The states at which `E path` holds, where `path` has at most one temporal operator, perhaps negated. */
function existential(path: Formula, labelling: Labelling, fair: Uint8Array, run: Run): Uint8Array {
  const { graph, fairness } = labelling;
  const fairly = (goal: Formula): Uint8Array => labelling.statesOf(goal).map((member, state) => member & fair[state]);
  const until = (keep: Formula, goal: Formula): Uint8Array =>
    statesReaching(graph, fairly(goal), run, labelling.statesOf(keep));
  const always = (keep: Formula): Uint8Array => fairStates(graph, fairness, run, labelling.statesOf(keep));
  const weakUntil = (keep: Formula, goal: Formula): Uint8Array => {
    const forEver = always(keep);
    return until(keep, goal).map((member, state) => member | forEver[state]);
  };

  const isNegated = path.op === 'not';
  const { op, args } = isNegated ? path.args[0] : path;
  const [a, b] = isNegated ? args.map(not) : args;
  switch (op) {
    case 'F':
      return isNegated ? always(a) : until(TRUE, a);
    case 'G':
      return isNegated ? until(TRUE, a) : always(a);
    case 'U':
      return isNegated ? weakUntil(b, and(a, b)) : until(a, b);
    case 'R':
      return isNegated ? until(a, b) : weakUntil(b, and(a, b));
    case 'W':
      return isNegated ? until(b, and(a, b)) : weakUntil(a, b);
    case 'X':
    case 'WX':
      return statesBefore(graph, fairly(a), run);
    default:
      return fairly(path);
  }
}

function* refute(subject: Subject, formula: Formula, run: Run): Work<Refutation | undefined> {
  let fair: Uint8Array | undefined;
  const fairOf = ({ graph, fairness }: Labelling): Uint8Array => (fair ??= fairStates(graph, fairness, run));
  const labelling = yield* Labelling.of(
    subject,
    formula,
    (path, known) => settle(existential(path, known, fairOf(known), run)),
    run,
  );
  const holds = labelling.statesOf(formula);
  if (labelling.graph.initial.every((state) => holds[state] || !fairOf(labelling)[state])) return undefined;

  const refutation = yield* refuteBranching(labelling.subject, formula, () => settle(labelling), run);
  if (!refutation) throw new Error('a formula that fails by its labels has no counterexample');
  return refutation;
}

const procedure: CheckProcedure<Kripke> = {
  id: 'ctl-fixpoints',
  title: 'CTL by fixpoints over sets of states',
  task: 'check',
  logics: ['ctl', 'ctl-star'],
  semantics: ['infinite'],
  models: ['kripke'],
  assess(question) {
    const about = beyondCtl(question.formula);
    if (about) return { reason: 'it needs A or E right before each temporal operator', about };
    return refuseTrack(question) ?? { cost: 50 };
  },
  decide: (question, run) => decideBySearch(question, run, (subject) => refute(subject, question.formula, run)),
};

export const ctlFixpoints = (): Plugin => definePlugin({ name: '@tensekit/procedure-ctl', procedures: [procedure] });
