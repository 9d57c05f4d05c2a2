// Fair states by nested fixpoints: Emerson and Lei, "Efficient model checking in fragments of the propositional
// mu-calculus", with compassion as in Kesten, Pnueli and Raviv, and with dead ends trimmed between the rounds as in
// Fisler and others, "Is there a best symbolic cycle-detection algorithm?".
import type { Bdd, Session } from '@tensekit/bdd';
import type { Work } from '@tensekit/kernel';
import { closureOf, countRounds } from './closure';
import { recurring } from './recurrence';
import type { Relation } from './relation';

/** A set of states or, if it reads the step, a set of steps. */
export interface Condition {
  readonly holds: Bdd;
  /** The model's steps that meet it, if it reads the step. */
  readonly steps?: Relation;
}

export interface Fairness {
  readonly justice: readonly Condition[];
  readonly compassion: readonly { readonly request: Condition; readonly response: Condition }[];
}

/**
 * States and steps among which every fair path ends up. Each of the states has a step, can go on to meet each justice
 * condition, and can go on from each request to its response.
 */
export interface Core extends Fairness {
  readonly states: Bdd;
  readonly relation: Relation;
}

/** The states of a set at which the condition can be met without leaving it. */
export function* meeting(session: Session, { holds, steps }: Condition, states: Bdd): Work<Bdd> {
  return yield* session.and(states, steps ? yield* steps.preimage(session, states) : holds);
}

/** Trimming that takes so many rounds looks for rules to leave out, and again whenever the rounds have grown fourfold. */
const ROUNDS_BEFORE_PRUNING = 4;

function* trimmed(session: Session, core: Core): Work<Core> {
  const mark = session.mark();
  let { states, relation } = core;
  for (let [before, rounds, prunesAt] = [0, 0, ROUNDS_BEFORE_PRUNING]; before !== states; rounds++) {
    countRounds(session, rounds);
    if (rounds === prunesAt && relation.parts.length > 1) {
      relation = yield* recurring(session, relation, states);
      prunesAt *= 4;
    }
    before = states;
    states = session.release(mark, yield* session.and(states, yield* relation.preimage(session, states)));
  }
  return { ...core, states, relation };
}

function* withoutSteps(session: Session, core: Core, banned: Bdd): Work<Core> {
  function* narrowed({ holds, steps }: Condition): Work<Condition> {
    return { holds, steps: steps && (yield* steps.where(session, [banned ^ 1])) };
  }
  const [justice, compassion] = [[...core.justice], [...core.compassion]];
  for (const [i, condition] of justice.entries()) justice[i] = yield* narrowed(condition);
  for (const [i, { request, response }] of compassion.entries())
    compassion[i] = { request: yield* narrowed(request), response: yield* narrowed(response) };
  return { states: core.states, relation: yield* core.relation.where(session, [banned ^ 1]), justice, compassion };
}

export function* coreOf(session: Session, relation: Relation, fairness: Fairness, within: Bdd): Work<Core> {
  const mark = session.mark();
  let core: Core = { states: within, relation, justice: fairness.justice, compassion: fairness.compassion };
  function* leadingTo(condition: Condition): Work<Bdd> {
    return yield* closureOf(
      session,
      core.relation,
      'backward',
      yield* meeting(session, condition, core.states),
      core.states,
    );
  }
  function* honouring({ request, response }: Core['compassion'][number]): Work<Core> {
    const hopeless = yield* session.and(
      yield* meeting(session, request, core.states),
      (yield* leadingTo(response)) ^ 1,
    );
    if (hopeless === 0) return core;
    if (!request.steps) return { ...core, states: yield* session.and(core.states, hopeless ^ 1) };
    return yield* withoutSteps(session, core, yield* session.and(hopeless, request.holds));
  }

  // The end has come when each rule in turn has nothing to do. Some leave nothing for themselves to do.
  const rules = core.justice.length + core.compassion.length + 1;
  for (let rule = 0, idle = 0; idle < rules && core.states !== 0; rule = (rule + 1) % rules) {
    const before = core;
    const pair = core.compassion[rule - core.justice.length];
    const isLast = rule === rules - 1;
    if (pair) core = yield* honouring(pair);
    else if (isLast) core = yield* trimmed(session, core);
    else core = { ...core, states: yield* leadingTo(core.justice[rule]) };
    session.release(mark, core.states);
    const isSettled = isLast || (!pair && !core.justice[rule].steps);
    idle = core.states === before.states && core.relation === before.relation ? idle + 1 : Number(isSettled);
  }
  return core;
}
