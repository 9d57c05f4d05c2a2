import { stateFormulasOf } from '@tensekit/automata';
import { openModel, reachableError, variablesOf } from '@tensekit/bdd-model';
import type { Cone, Problem, Solution } from '@tensekit/engines';
import { flagOption, type Run, type Work } from '@tensekit/kernel';
import { linearised, supported } from '@tensekit/path-search';
import { atomsOf, isPropositional, not, subformulas, type Formula } from '@tensekit/syntax';
import { certification } from './certification';
import { delayOf } from './delay';
import { isCtl, isQuantifier, Labelling } from './labelling';
import { pathSatisfying, trackTo, type Finding } from './linear';
import { satisfyingStates } from './satisfying';
import { meaningOf, type Subject } from './subject';
import { labelledBy } from './support';
import { warningsOf } from './warnings';

/** The `φ` of `G φ` or `AG φ`, if it is propositional. */
export function conditionOf(formula: Formula): Formula | undefined {
  const { op, strict, args } = formula.op === 'A' ? formula.args[0] : formula;
  return op === 'G' && !strict && isPropositional(args[0]) ? args[0] : undefined;
}

/** Labels what one path cannot stand for, and looks for that path. CTL needs none unless it fails. */
function* refuteBranching(subject: Subject, linear: Formula): Work<Finding & { labelling?: Labelling }> {
  const { problem, session, model } = subject;
  const byFixpoints = problem.semantics === 'infinite' && isCtl(problem.formula);
  const quantified = subformulas(linear).filter(isQuantifier);
  if (!byFixpoints && quantified.length === 0)
    return yield* pathSatisfying(subject, not(linear), (leaf) => meaningOf(subject, leaf));

  const labelling = yield* model.overReachable(session, function* (within) {
    const labels = new Labelling(subject, within);
    if (byFixpoints && (yield* labels.holdsInitially(problem.formula))) return undefined;
    for (const node of quantified) yield* labels.statesOf(node);
    return labels;
  });
  if (!labelling) return {};
  const finding = yield* pathSatisfying(subject, not(linear), (leaf) => labelling.statesOf(leaf));
  if (byFixpoints && !finding.trace) throw new Error('a formula that fails by its labels has no counterexample');
  return { ...finding, labelling };
}

function* decide(subject: Subject, cone: Cone): Work<Solution> {
  const { problem, session, model } = subject;
  const condition = conditionOf(problem.formula);
  const linear = linearised(problem.formula);
  const ending = condition && {
    holds: (yield* meaningOf(subject, condition)) ^ 1,
    onStep: problem.observe(condition).onStep,
  };
  const { trace, certainAt, invariant, labelling }: Finding & { labelling?: Labelling } = yield* ending
    ? trackTo(subject, model, ending)
    : refuteBranching(subject, linear);
  if (!trace) return { verdict: 'holds', ...(condition && (yield* certification(subject, condition, invariant))) };
  const atStart = problem.logic !== 'ltl' && certainAt === 0 && stateFormulasOf(linear).has(linear);
  const whole = cone.lift(trace, session.run);
  const quantifiers = subformulas(linear).filter(isQuantifier);
  if (!labelling || !quantifiers.length) return { verdict: 'fails', trace: whole, certainAt, atStart };
  const labelled = labelledBy(subject, cone, labelling, quantifiers);
  return {
    verdict: 'fails',
    trace: yield* supported(whole, problem.formula, labelled, session.run),
    certainAt,
    atStart,
  };
}

export function* solve(problem: Problem, run: Run): Work<Solution> {
  const lists = flagOption(problem.options, 'satisfying') && problem.logic !== 'delay';
  const atoms = atomsOf(problem.formula).map((atom) => problem.observe(atom).literal);
  const roots = lists ? [...atoms, ...variablesOf(problem.system)] : atoms;
  const opened = yield* openModel(problem, roots, problem.semantics !== 'reachable', run);
  const { session, cone } = opened;
  try {
    const error = yield* reachableError(problem, opened, run);
    if (error) return { verdict: 'error', trace: error };
    const honoursCompassion = problem.compassion.length > 0 && problem.logic !== 'delay';
    const subject = { problem, session, model: honoursCompassion ? opened.model : opened.model.withoutCompassion() };
    if (problem.logic === 'delay') return { verdict: 'computed', value: yield* delayOf(subject) };
    const satisfying = lists && { satisfying: yield* satisfyingStates(subject, cone) };
    const solution = { ...satisfying, ...(yield* decide(subject, cone)) };
    return { ...solution, ...(yield* warningsOf(subject, cone, solution.verdict === 'holds')) };
  } finally {
    session.close();
  }
}
