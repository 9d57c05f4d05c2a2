// `marked-automata` on BDDs. Each path formula is compiled on its small explicit sketch, as there; only the product
// of the sketch with the model is symbolic.
import type { Assignment } from '@tensekit/bdd';
import { solveOnBoard, type Cells, type Refutation, type SymbolicBoard } from '@tensekit/bdd-refinement';
import { defineEngine, type Problem, type Solution } from '@tensekit/engines';
import { definePlugin, finishSync, type Plugin, type Run, type Work } from '@tensekit/kernel';
import { foOperators } from '@tensekit/logic-fo';
import { hybridCtlStarOperators } from '@tensekit/logic-hybrid-ctl-star';
import { convertedSupport } from '@tensekit/models';
import { refuseData, sketchOf, supported, type Course, type Quantified } from '@tensekit/procedure-marked-automata';
import { maxAutomatonFlag, type Machine } from '@tensekit/refinement';
import { atomsOf, print, type Formula } from '@tensekit/syntax';

function refutationOf(board: SymbolicBoard, course: Course<Assignment>): Refutation {
  const { points: steps, loop } = course;
  return {
    walk: { steps, loop },
    ...(loop === undefined && { onward: finishSync(board.lassoFrom(steps[steps.length - 1])) }),
    ...convertedSupport(course, (branch) => refutationOf(board, branch)),
  };
}

function solve(problem: Problem, run: Run): Work<Solution> {
  const operators = problem.logic === 'fo' ? foOperators : hybridCtlStarOperators;
  const printer = { print: (formula: Formula): string => print(formula, operators) };
  return solveOnBoard(
    problem,
    { isFinite: problem.semantics === 'finite', seesAnyPast: false },
    function* (board, colouringOf) {
      const quantified = new Map<Formula, Quantified<Cells>>();
      const sketch = yield* sketchOf(board, problem.formula, colouringOf, printer, quantified);
      function* pathFrom(
        point: Assignment | undefined,
        colouring: Cells,
        machine: Machine,
      ): Work<Course<Assignment> | undefined> {
        const walk = yield* board.pathOf(colouring, machine, point);
        return walk && { points: walk.steps, loop: walk.loop };
      }
      const course = yield* pathFrom(undefined, sketch.joint, sketch.refuter());
      const ground = { quantified, colouringOf, colourAt: board.colourAt.bind(board), pathFrom };
      return course && refutationOf(board, yield* supported<Cells, Assignment>(course, problem.formula, ground, run));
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
