import { pick, valueOf, type Assignment, type Bdd, type Session } from '@tensekit/bdd';
import type { Work } from '@tensekit/kernel';
import { countRounds } from './closure';
import type { Walk } from './encoding';
import { meeting, type Condition, type Core } from './fairness';
import type { Direction } from './move';
import type { Relation } from './relation';

interface Side {
  readonly direction: Direction;
  readonly rings: Bdd[];
  seen: Bdd;
  cost: number;
}

/** So many failures to close a loop are followed by single steps; later ones by walks of doubling length. */
const PATIENT_TRIES = 4;

/** A neighbour of the state in a set, as like it as may be. */
function* neighbour(
  session: Session,
  relation: Relation,
  state: Assignment,
  direction: Direction,
  among: Bdd,
): Work<Assignment> {
  const mark = session.mark();
  const near = yield* relation.step(session, session.cube(relation.bits, state), direction);
  const picked = pick(session.manager, yield* session.and(near, among), state);
  session.release(mark);
  return picked;
}

/**
 * A shortest track from one set to another whose other states are all `within` a third. It searches breadth-first from
 * both ends, and gives each the same time.
 */
export function* shortestTrack(
  session: Session,
  relation: Relation,
  from: Bdd,
  to: Bdd,
  within: Bdd = 1,
): Work<Assignment[] | undefined> {
  const { manager } = session;
  const start = session.mark();
  const ahead: Side = { direction: 'forward', rings: [from], seen: from, cost: 0 };
  const behind: Side = { direction: 'backward', rings: [to], seen: to, cost: 0 };
  const allowed = yield* session.any([within, from, to]);
  const last = ({ rings }: Side): Bdd => rings[rings.length - 1];
  let common = yield* session.and(from, to);
  for (let mark = session.mark(); common === 0;) {
    const side = ahead.cost <= behind.cost ? ahead : behind;
    countRounds(session, side.rings.length);
    const before = manager.steps;
    const near = yield* session.and(yield* relation.step(session, last(side), side.direction), allowed);
    const ring = yield* session.and(near, side.seen ^ 1);
    if (ring === 0) return void session.release(start);
    side.rings.push(ring);
    side.seen = yield* session.or(side.seen, ring);
    common = yield* session.and(last(ahead), last(behind));
    side.cost += manager.steps - before;
    session.release(mark, ring);
    mark = session.mark();
    session.release(mark, common, [ahead.seen, behind.seen]);
  }

  const states = [pick(manager, common)];
  for (const ring of ahead.rings.reverse().slice(1))
    states.push(yield* neighbour(session, relation, states[states.length - 1], 'backward', ring));
  states.reverse();
  for (const ring of behind.rings.reverse().slice(1))
    states.push(yield* neighbour(session, relation, states[states.length - 1], 'forward', ring));
  session.release(start);
  for (let i = 0; i + 1 < states.length; i++)
    states[i] = yield* relation.stepBetween(session, states[i], states[i + 1]);
  return states;
}

/** A path that grows at its end. */
class Walker {
  constructor(
    private readonly session: Session,
    private readonly core: Core,
    readonly steps: Assignment[],
  ) {}

  get end(): Assignment {
    return this.steps[this.steps.length - 1];
  }

  get here(): Bdd {
    return this.session.cube(this.core.relation.bits, this.end);
  }

  *goTo(goal: Bdd): Work<boolean> {
    const track = yield* shortestTrack(this.session, this.core.relation, this.here, goal, this.core.states);
    if (track) this.steps.pop();
    for (const step of track ?? []) this.steps.push(step);
    return track !== undefined;
  }

  *step(relation: Relation = this.core.relation, goal: Bdd = this.core.states): Work<void> {
    const next = yield* neighbour(this.session, relation, this.end, 'forward', goal);
    this.steps[this.steps.length - 1] = yield* relation.stepBetween(this.session, this.end, next);
    this.steps.push(next);
  }

  /** Goes on until the condition has been met since the index, if it can be. */
  *meet(condition: Condition, since: number): Work<void> {
    const { session, steps } = this;
    const done = steps.slice(since, condition.steps ? -1 : undefined);
    if (done.some((step) => valueOf(session.manager, condition.holds, step))) return;
    if ((yield* this.goTo(yield* meeting(session, condition, this.core.states))) && condition.steps)
      yield* this.step(condition.steps);
  }
}

/** Cuts out of the stem each stretch that comes back to where it began. */
function withoutDetours(steps: readonly Assignment[], loop: number, bits: readonly number[]): Walk {
  const keys = steps.slice(0, loop + 1).map((step) => bits.map((bit) => step[bit]).join(''));
  const lastVisit = new Map(keys.map((key, i) => [key, i]));
  const stem: Assignment[] = [];
  for (let i = lastVisit.get(keys[0]) as number; i < loop; i = lastVisit.get(keys[i + 1]) as number)
    stem.push(steps[i]);
  return { steps: stem.concat(steps.slice(loop)), loop: stem.length };
}

/**
 * A lasso that goes on from the end of a track, which is in the core. It meets each condition and tries to come back.
 * If it cannot, it has come to a later component and starts again there: Clarke, Grumberg, McMillan and Zhao,
 * "Efficient generation of counterexamples and witnesses in symbolic model checking".
 */
export function* lassoAfter(session: Session, core: Core, track: readonly Assignment[]): Work<Walk> {
  const walker = new Walker(session, core, [...track]);
  const { steps } = walker;
  const mark = session.mark();
  for (let tries = 0; ; tries++) {
    countRounds(session, steps.length);
    const loop = steps.length - 1;
    const home = walker.here;
    for (const condition of [...core.justice, ...core.compassion.map(({ response }) => response)])
      yield* walker.meet(condition, loop);
    let isClosed: boolean;
    if (steps.length - 1 > loop) isClosed = yield* walker.goTo(home);
    else {
      const beforeHome = yield* session.and(yield* core.relation.preimage(session, home), core.states);
      isClosed = yield* walker.goTo(beforeHome);
      if (isClosed) yield* walker.step(core.relation, home);
      else yield* walker.step();
    }
    session.release(mark);
    if (isClosed) return withoutDetours(steps.slice(0, -1), loop, core.relation.bits);
    for (let more = 2 ** (tries - PATIENT_TRIES); more >= 1; more--) yield* walker.step();
  }
}
