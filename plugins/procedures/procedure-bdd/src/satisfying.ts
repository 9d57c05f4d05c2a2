import type { Bdd } from '@tensekit/bdd';
import type { Cone, Solution } from '@tensekit/engines';
import { countOption, type Flag, type Work } from '@tensekit/kernel';
import { make } from '@tensekit/syntax';
import { stateFormulasOf } from '@tensekit/automata';
import { Labelling } from './labelling';
import { meaningOf, type Subject } from './subject';

const LISTED = 100;

export const satisfyingFlags: readonly Flag[] = [
  {
    id: 'satisfying',
    title: 'Count and list the reachable states of an SMV model or a circuit where the formula holds',
    commands: ['check'],
    implies: { procedure: 'bdd' },
  },
  { id: 'maxSatisfying', title: `List so many of those states (default ${LISTED})`, value: 'N', commands: ['check'] },
];

/** A path formula holds at a state if it does on all paths from there. An invariant is judged by its condition. */
function* statesOf(subject: Subject, reachable: Bdd): Work<Bdd> {
  const { problem, session, model } = subject;
  const { formula, semantics } = problem;
  if (semantics !== 'reachable')
    return yield* new Labelling(subject, reachable).statesOf(
      stateFormulasOf(formula).has(formula) ? formula : make('A', [formula]),
    );
  const holds = yield* meaningOf(subject, formula.args[0]);
  if (!problem.observe(formula.args[0]).onStep) return holds;
  return (yield* (yield* model.relation.where(session, [holds ^ 1])).preimage(session, 1)) ^ 1;
}

/** The first states of a set, by the values of the variables as they are declared. Each has a bit for each latch. */
function* firstOf({ session, model }: Subject, { system }: Cone, states: Bdd, most: number): Work<Uint8Array[]> {
  const indexOf = new Map(system.latches.map(({ now }, index) => [now, index]));
  const declared = system.vectors.flatMap(({ bits }) => bits.flatMap((bit) => indexOf.get(bit) ?? []).reverse());
  const order = [...new Set([...declared, ...indexOf.values()])];
  const listed: Uint8Array[] = [];
  const state = new Uint8Array(order.length);
  const mark = session.mark();
  for (const stack = [{ depth: 0, bit: 0, rest: states }]; listed.length < most;) {
    const { depth, bit, rest } = stack.pop() ?? { depth: -1, bit: 0, rest: 0 };
    if (depth < 0) break;
    if (rest === 0) continue;
    if (depth > 0) state[order[depth - 1]] = bit;
    if (depth === order.length) {
      session.run.reserveHeap(listed.length % 1024 ? 0 : 1024 * 100 * (order.length + 4));
      listed.push(state.slice());
      continue;
    }
    const variable = session.variable(model.bits[order[depth]]);
    for (const value of [1, 0])
      stack.push({ depth: depth + 1, bit: value, rest: yield* session.restrict(rest, variable ^ value ^ 1) });
    session.release(
      mark,
      0,
      stack.map((entry) => entry.rest),
    );
  }
  return listed;
}

/** The subject's model must be of the whole system. */
export function* satisfyingStates(subject: Subject, cone: Cone): Work<Solution['satisfying']> {
  const { problem, session, model } = subject;
  const reachable = yield* model.reachable(session);
  const states = yield* session.and(reachable, yield* statesOf(subject, reachable));
  const listed = yield* firstOf(subject, cone, states, countOption(problem.options, 'maxSatisfying') ?? LISTED);
  return { count: model.count(states), reachable: model.count(reachable), states: listed };
}
