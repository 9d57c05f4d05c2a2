// `hs-automata` on BDDs. The automata are small and stay explicit; the model is touched only through images and
// fixpoints, so the cost follows the size of its sets of states, and not their number.
import type { Assignment } from '@tensekit/bdd';
import type { Walk } from '@tensekit/bdd-model';
import { solveOnBoard, type Cells, type Refutation, type SymbolicBoard } from '@tensekit/bdd-refinement';
import { defineEngine, type Problem, type Solution } from '@tensekit/engines';
import type { Sides } from '@tensekit/intervals';
import { definePlugin, finishSync, type Plugin, type Question, type Run, type Work } from '@tensekit/kernel';
import { expandModalities, hsOperators, relationOf } from '@tensekit/logic-hs';
import { convertedSupport } from '@tensekit/models';
import { unlessStopped } from '@tensekit/path-search';
import {
  compileIntervals,
  hasMoreToShow,
  intervalSemanticsOf,
  judgedFormula,
  NO_EXAMPLE,
  show,
  type Shown,
} from '@tensekit/procedure-hs-automata';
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

function* solve(problem: Problem, run: Run): Work<Solution> {
  const sight = problem.brief as Sight;
  const semantics = {
    before: <T>(pasts: Sides<T>): T => pasts[sight.before](),
    after: <T>(futures: Sides<T>): T => futures[sight.after](),
  };
  const judged = { formula: judgedFormula(problem), options: problem.options };
  const printer = { print: (formula: Formula): string => print(formula, hsOperators) };
  const notes: string[] = [];

  function* shownOn(
    board: SymbolicBoard,
    colouringOf: (atom: Formula) => Cells,
    holds: boolean,
  ): Work<Refutation | undefined> {
    const shown = yield* show(problem, semantics, holds, {
      board,
      tracer: board,
      colouringOf,
      *shortestRejected(reader) {
        return (yield* board.shortestRejected(reader))?.steps.slice();
      },
    });
    const refutationOf = (track: Shown<Assignment>): Refutation => ({
      ...finishSync(counterexample(board, { steps: track.points }, sight)),
      ...convertedSupport(track, refutationOf),
    });
    if (holds && !shown) notes.push(NO_EXAMPLE);
    return shown && { ...refutationOf(shown), isExample: holds };
  }

  const solution = yield* solveOnBoard(
    problem,
    { isFinite: false, seesAnyPast: sight.before === 'any' && looksBack(problem.formula) },
    function* (board, colouringOf) {
      const fresh = board.copy();
      const track = yield* board.shortestRejected(
        yield* compileIntervals(judged, semantics, board, colouringOf, printer),
      );
      const hasMore = hasMoreToShow(problem, semantics, !track);
      const shown = hasMore ? yield* unlessStopped(shownOn(fresh, colouringOf, !track), undefined) : undefined;
      return shown ?? (track && (yield* counterexample(board, track, sight)));
    },
    run,
  );
  return notes.length ? { ...solution, notes } : solution;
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
