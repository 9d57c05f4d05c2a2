// `hs-automata` on BDDs. The automata are small and stay explicit; the model is touched only through images and
// fixpoints, so the cost follows the size of its sets of states, and not their number.
import type { Walk } from '@tensekit/bdd-model';
import { solveOnBoard, type Refutation, type SymbolicBoard } from '@tensekit/bdd-refinement';
import { defineEngine, type Problem, type Solution } from '@tensekit/engines';
import type { Sides } from '@tensekit/intervals';
import { definePlugin, type Plugin, type Question, type Run, type Work } from '@tensekit/kernel';
import { expandModalities, hsOperators, relationOf } from '@tensekit/logic-hs';
import { compileIntervals, intervalSemanticsOf, judgedFormula } from '@tensekit/procedure-hs-automata';
import { maxAutomatonFlag } from '@tensekit/refinement';
import { make, print, subformulas, TRUE, type Formula } from '@tensekit/syntax';

type Side = keyof Sides<unknown>;

/** What the semantics lets an interval see. */
interface Sight {
  readonly before: Side;
  readonly after: Side;
}

const NAMES: Sides<Side> = { any: () => 'any', own: () => 'own' };

function sightOf(question: Question): Sight {
  const semantics = intervalSemanticsOf(question);
  return { before: semantics.before(NAMES), after: semantics.after(NAMES) };
}

function looksBack(formula: Formula): boolean {
  const modalities = new Set(subformulas(formula).flatMap((node) => (relationOf(node) ? node.op : [])));
  const parts = [...modalities].flatMap((op) => subformulas(expandModalities(make(op, [TRUE]), { strict: false })));
  return parts.some(({ op }) => op === '<Ai>' || op === '<Ei>');
}

/** A track with a fair future or, where intervals see their own future, one whole path. */
function* counterexample(board: SymbolicBoard, track: Walk, { after }: Sight): Work<Refutation> {
  const end = track.steps.length - 1;
  const onward = yield* board.lassoFrom(track.steps[end]);
  if (after === 'any') return { walk: track, onward };
  return { walk: { steps: [...track.steps.slice(0, end), ...onward.steps], loop: end + (onward.loop ?? 0) }, end };
}

function solve(problem: Problem, run: Run): Work<Solution> {
  const sight = problem.brief as Sight;
  const semantics = {
    before: <T>(pasts: Sides<T>): T => pasts[sight.before](),
    after: <T>(futures: Sides<T>): T => futures[sight.after](),
  };
  const judged = { formula: judgedFormula(problem), options: problem.options };
  const printer = { print: (formula: Formula): string => print(formula, hsOperators) };
  return solveOnBoard(
    problem,
    { isFinite: false, seesAnyPast: sight.before === 'any' && looksBack(problem.formula) },
    function* (board, colouringOf) {
      const track = yield* board.shortestRejected(
        yield* compileIntervals(judged, semantics, board, colouringOf, printer),
      );
      return track && (yield* counterexample(board, track, sight));
    },
    run,
  );
}

const procedure = defineEngine({
  id: 'hs-symbolic',
  title: 'All of HS by the automata of hs-automata on BDDs, for models too large to list',
  logics: ['hs'],
  semantics: ['state-based', 'computation-tree', 'trace-based'],
  takesListed: true,
  assess: () => ({ cost: 500, pausesRarely: true }),
  brief: sightOf,
  solve,
});

export const hsSymbolic = (): Plugin =>
  definePlugin({ name: '@tensekit/procedure-hs-symbolic', procedures: [procedure], flags: [maxAutomatonFlag] });
