// Decides first-order logic on paths, and the well-formed hybrid CTL* of Bozzelli, Molinari, Montanari, Peron and
// Sala, "Interval vs. Point Temporal Logic Model Checking".
//
// As in Büchi's "On a decision method in restricted second order arithmetic", a formula with free variables is an
// automaton over letters that carry a mark for each variable, and a quantifier is a projection. The automata here
// are finite and deterministic: what the rest of a path holds is guessed, and kept honest, by refining the graph, as
// for trace-based HS. A path quantifier gathers the guesses that a state can make come true.
//
// For a fixed formula the cost is linear in the model. In the formula it can rise by one exponential with each
// alternation of quantifiers; `--max-automaton` bounds that.
import {
  definePlugin,
  type CheckProcedure,
  type Delegate,
  type Offer,
  type Outcome,
  type Plugin,
  type Question,
  type Refusal,
  type Run,
  type SatProcedure,
  type Work,
} from '@tensekit/kernel';
import type { Kripke } from '@tensekit/models';
import { boardOf, maxAutomatonFlag, tooManyAtoms, Valuations } from '@tensekit/refinement';
import { atomsOf, subformulas, type Formula } from '@tensekit/syntax';
import { check } from './check';
import { FirstOrder } from './first-order';
import { compileLinear, NOW } from './linear';
import { truthAtStart } from './marked';

export { sketchOf, type Quantified } from './branching';
export { supported, type Course } from './support';

function* satisfy({ formula, semantics, options }: Question<undefined>, run: Run, checker: Delegate): Work<Outcome> {
  const valuations = new Valuations(formula, semantics === 'finite', options, run);
  const { arena } = valuations;
  const logic = new FirstOrder(boardOf(arena));
  const leaves = new Map(atomsOf(formula).map((atom) => [atom, logic.coloured(valuations.colouringOf(atom), NOW)]));
  const holdsFrom = truthAtStart(arena, yield* compileLinear(arena, formula, leaves, checker));
  const walk = arena.pathFrom(arena.stage.graph.initial.filter(holdsFrom));
  return walk ? { verdict: 'sat', evidence: valuations.example(walk) } : { verdict: 'unsat' };
}

/** The refusal for a formula that compares data values. */
export function refuseData(formula: Formula): Refusal | undefined {
  const about = subformulas(formula).find(({ op, free }) => op === 'similar' || (op === 'compare' && free.length > 0));
  return about && { reason: 'it cannot compare data values', about };
}

function assess({ formula, model }: Question): Offer | Refusal {
  return refuseData(formula) ?? (model ? undefined : tooManyAtoms(formula)) ?? { cost: 50 };
}

const checking: CheckProcedure<Kripke> = {
  id: 'marked-automata',
  title: 'First-order logic and well-formed hybrid CTL*, by automata with marks for the bound positions',
  task: 'check',
  logics: ['fo', 'hybrid-ctl-star'],
  semantics: ['infinite', 'finite'],
  models: ['kripke'],
  assess,
  decide: check,
};

const satisfying: SatProcedure = {
  id: 'fo-sat',
  title: 'Satisfiability of first-order logic without data, by the same automata on the model of all valuations',
  task: 'sat',
  logics: ['fo'],
  semantics: ['infinite', 'finite'],
  models: [],
  assess,
  decide: satisfy,
};

export const markedAutomata = (): Plugin =>
  definePlugin({
    name: '@tensekit/procedure-marked-automata',
    procedures: [checking, satisfying],
    flags: [maxAutomatonFlag],
  });
