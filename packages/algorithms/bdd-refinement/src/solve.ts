import { openModel, reachableError, type Opened, type Walk } from '@tensekit/bdd-model';
import type { Problem, Solution } from '@tensekit/engines';
import { finishSync, type Run, type Work } from '@tensekit/kernel';
import { convertedSupport, type Support } from '@tensekit/models';
import { foldLasso } from '@tensekit/refinement';
import type { Trace } from '@tensekit/symbolic';
import { atomsOf, type Formula } from '@tensekit/syntax';
import { SymbolicBoard } from './board';
import type { Cells } from './painter';
import { systemOfPoints, traceOfStates } from './points';

export interface Setting {
  /** Whether the paths that count are the finite tracks that extend to a fair path. */
  readonly isFinite: boolean;
  /** Whether the formula sees every past of a state. A variable that it does not read may then rule one out. */
  readonly seesAnyPast: boolean;
}

export interface Refutation {
  readonly walk: Walk;
  /** The last index of the failing interval, on a lasso. */
  readonly end?: number;
  /** For a track: a fair lasso from its last state. */
  readonly onward?: Walk;
  readonly support?: Support<Refutation>;
  /** The formula holds, and this is an example of it. */
  readonly isExample?: boolean;
}

type Refute = (board: SymbolicBoard, colouringOf: (proposition: Formula) => Cells) => Work<Refutation | undefined>;

/** Further bits unroll loops, and users should not see that. */
function folded({ states, inputs, loop }: Trace, keep: number): Trace {
  if (loop === undefined) return { states, inputs };
  const numbers = new Map<string, number>();
  const items = states.map((state, i) => {
    const key = `${state.join('')} ${inputs[i].join('')}`;
    return numbers.get(key) ?? numbers.set(key, numbers.size).size - 1;
  });
  const shortest = foldLasso(items, loop, keep);
  return { states: states.slice(0, shortest.length), inputs: inputs.slice(0, shortest.length), loop: shortest.loop };
}

function traceOf(opened: Opened, refutation: Refutation): Trace {
  const { walk, end, onward } = refutation;
  const { encoding } = opened.model;
  const trace = {
    ...folded(encoding.traceOf(walk), (end ?? 0) + 1),
    ...(end !== undefined && { end }),
    ...(onward && { onward: folded(encoding.traceOf(onward), 1) }),
  };
  return {
    ...opened.cone.lift(trace, opened.session.run),
    ...convertedSupport(refutation, (branch) => traceOf(opened, branch)),
  };
}

function* search(problem: Problem, opened: Opened, setting: Setting, refute: Refute): Work<Solution> {
  const { model, session } = opened;
  const { encoding, domain } = model;
  const states = setting.seesAnyPast && problem.system.isListed ? domain : yield* model.reachable(session);
  const board = new SymbolicBoard(
    session,
    model,
    yield* model.fairStates(session, states),
    setting.isFinite,
    problem.options,
  );
  if (board.initial === 0) return { verdict: 'holds', hasNoFairPath: true };
  const refutation = yield* refute(board, (proposition) =>
    board.marking(finishSync(encoding.functionsOf(session, [problem.observe(proposition).literal], domain))[0]),
  );
  return refutation
    ? { verdict: refutation.isExample ? 'holds' : 'fails', trace: traceOf(opened, refutation) }
    : { verdict: 'holds' };
}

function* opening<T>(open: Work<Opened>, use: (opened: Opened) => Work<T>): Work<T> {
  const opened = yield* open;
  try {
    return yield* use(opened);
  } finally {
    opened.session.close();
  }
}

/** Sets up the board for a problem, and turns the walk that `refute` finds on it into a trace. */
export function* solveOnBoard(problem: Problem, setting: Setting, refute: Refute, run: Run): Work<Solution> {
  const { system, shared } = problem;
  const observed = atomsOf(problem.formula).map((atom) => problem.observe(atom));
  const roots = observed.map(({ literal }) => literal);
  if (setting.seesAnyPast) roots.push(...system.latches.map(({ now }) => now));
  const error = yield* opening(openModel(problem, roots, true, run), (opened) => reachableError(problem, opened, run));
  if (error) return { verdict: 'error', trace: error };
  const use = (opened: Opened): Work<Solution> => search(problem, opened, setting, refute);
  if (!observed.some(({ onStep }) => onStep)) return yield* opening(openModel(problem, roots, true, run), use);

  if (!shared.has('points')) shared.set('points', { system: systemOfPoints(system), shared: new Map() });
  const { trace, ...solution } = yield* opening(openModel(shared.get('points') as Problem, roots, true, run), use);
  return { ...solution, trace: trace && traceOfStates(system, trace) };
}
