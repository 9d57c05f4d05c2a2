import {
  definePlugin,
  type Account,
  type Evidence,
  type Model,
  type Plugin,
  type Question,
  type Run,
} from '@tensekit/kernel';
import { isKripke, isPath, isPathOf, startsInitially, valuesAlong, type Kripke, type Path } from '@tensekit/models';
import { stepPlace } from '@tensekit/path-semantics';
import { isPropositional, type Formula } from '@tensekit/syntax';

const TIMELINE_COLUMNS = 24;

/** The model and the `φ` of `G φ`, if the question has that form. */
function invariantOf({ model, formula, options }: Question<Model>): { model: Kripke; condition: Formula } | undefined {
  const fits = formula.op === 'G' && !formula.strict && isPropositional(formula.args[0]) && options.track === undefined;
  return fits && isKripke(model) ? { model, condition: formula.args[0] } : undefined;
}

function evaluate(question: Question<Model>, run: Run): boolean | undefined {
  const invariant = invariantOf(question);
  if (!invariant) return undefined;
  const predicate = invariant.model.predicate(invariant.condition);
  const reached = new Set(invariant.model.initial(run));
  for (const state of reached) {
    if (!predicate.onStep && !predicate.test(state)) return false;
    const { count, targets, actions } = invariant.model.successors(state, run);
    for (let i = 0; i < count; i++) {
      if (predicate.onStep && !predicate.test(state, actions[i], targets[i])) return false;
      reached.add(targets[i]);
    }
  }
  return true;
}

function holdsAt(model: Kripke, { states, actions }: Path, condition: Formula, index: number): boolean {
  return model.predicate(condition).test(states[index], actions?.[index], states[index + 1]);
}

/** A counterexample ends at the bad state or, if the condition reads the step, just after the bad step. */
function badIndex(model: Kripke, path: Path, condition: Formula): number {
  return path.states.length - (model.predicate(condition).onStep ? 2 : 1);
}

function confirm(question: Question<Model>, path: Evidence, run: Run): boolean | undefined {
  const invariant = invariantOf(question);
  if (!invariant) return undefined;
  const { model, condition } = invariant;
  if (!isPath(path) || !startsInitially(model, path, run) || !isPathOf(model, path, run)) return false;
  const index = badIndex(model, path, condition);
  return index >= 0 && !holdsAt(model, path, condition, index);
}

function explain(question: Question<Model>, path: Evidence | undefined): Account<number> | undefined {
  const invariant = invariantOf(question);
  if (!invariant || !isPath(path)) return undefined;
  const { model, condition } = invariant;
  const bad = badIndex(model, path, condition);
  const first = Math.max(0, bad + 1 - TIMELINE_COLUMNS);
  return {
    start: 0,
    columns: Array.from({ length: bad + 1 - first }, (_, offset) => first + offset),
    judge: {
      holds: (formula, index) => formula !== question.formula && holdsAt(model, path, formula, index),
      reasons: (formula, index) =>
        formula === question.formula
          ? { claims: [{ formula: condition, point: bad }] }
          : { claims: [], note: valuesAlong(model, path, formula, index) },
      place: (index) => stepPlace(model, path, index),
    },
  };
}

export const reachable = (): Plugin =>
  definePlugin({
    name: '@tensekit/semantics-reachable',
    semantics: [
      {
        id: 'reachable',
        title: 'G φ at every reachable state, fairness and dead ends aside',
        logics: ['ltl'],
        evaluate,
        confirm,
        explain,
      },
    ],
  });
