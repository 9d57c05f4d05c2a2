// `marked-automata` on BDDs. Each path formula is compiled on its small explicit sketch, as there; only the product
// of the sketch with the model is symbolic.
import { solveOnBoard } from '@tensekit/bdd-refinement';
import { defineEngine, type Problem, type Solution } from '@tensekit/engines';
import { definePlugin, type Plugin, type Run, type Work } from '@tensekit/kernel';
import { foOperators } from '@tensekit/logic-fo';
import { hybridCtlStarOperators } from '@tensekit/logic-hybrid-ctl-star';
import { refuseData, sketchOf } from '@tensekit/procedure-marked-automata';
import { maxAutomatonFlag } from '@tensekit/refinement';
import { atomsOf, print, type Formula } from '@tensekit/syntax';

function solve(problem: Problem, run: Run): Work<Solution> {
  const operators = problem.logic === 'fo' ? foOperators : hybridCtlStarOperators;
  const printer = { print: (formula: Formula): string => print(formula, operators) };
  return solveOnBoard(
    problem,
    { isFinite: problem.semantics === 'finite', seesAnyPast: false },
    function* (board, colouringOf) {
      const sketch = yield* sketchOf(board, problem.formula, colouringOf, printer);
      const walk = yield* board.pathOf(sketch.joint, sketch.refuter());
      if (!walk || walk.loop !== undefined) return walk && { walk };
      return { walk, onward: yield* board.lassoFrom(walk.steps[walk.steps.length - 1]) };
    },
    run,
  );
}

const procedure = defineEngine({
  id: 'marked-symbolic',
  title: 'First-order logic and well-formed hybrid CTL* by the automata of marked-automata on BDDs',
  logics: ['fo', 'hybrid-ctl-star'],
  semantics: ['infinite', 'finite'],
  takesListed: true,
  assess({ formula, model }) {
    const refusal = refuseData(formula);
    if (refusal) return refusal;
    const about = atomsOf(formula).find((atom) => model.predicate(atom).onStep);
    return about ? { reason: 'this atom describes a step, not a state', about } : { cost: 500, pausesRarely: true };
  },
  solve,
});

export const markedSymbolic = (): Plugin =>
  definePlugin({ name: '@tensekit/procedure-marked-symbolic', procedures: [procedure], flags: [maxAutomatonFlag] });
