// The states that steps lead to, or come from. With one part the search is breadth-first. With several it chains
// them: each part goes on from what the last one found, which takes far fewer rounds and keeps the sets regular.
import { sizeOf, type Bdd, type Keeper, type RootSource, type Session } from '@tensekit/bdd';
import type { Work } from '@tensekit/kernel';
import type { Direction } from './move';
import type { Relation } from './relation';

const MOST_ROUNDS = 5_000_000;

/** Each round of a fixpoint deals with a new state, so the limit on states also ends a search of a very deep model. */
export const countRounds = ({ run }: Session, rounds: number): void => run.countStates(rounds, MOST_ROUNDS);

/** A search that can be left after any round, and taken up by another session. Without a keeper, its owner holds its sets. */
export class Closure implements RootSource {
  reached: Bdd;
  /** What the last round added. */
  frontier: Bdd;
  rounds = 0;
  private knownSize = 0;

  constructor(
    private readonly relation: Relation,
    private readonly direction: Direction,
    start: Bdd,
    private readonly within: Bdd = 1,
    keeper?: Keeper,
  ) {
    this.reached = this.frontier = start;
    keeper?.sources.add(this);
  }

  get isComplete(): boolean {
    return this.frontier === 0 || this.reached === this.within;
  }

  addRoots(roots: Bdd[]): void {
    roots.push(this.reached, this.frontier, this.within);
  }

  /** Leaves the new `reached` and `frontier` held. */
  *advance(session: Session): Work<void> {
    const { relation, direction, within, rounds } = this;
    countRounds(session, rounds);
    const start = session.mark();
    const [reached, frontier] = [session.hold(this.reached), session.hold(this.frontier)];
    const moves = yield* relation.moves(session);
    const frontierSize = sizeOf(session.manager, frontier);
    if (2 * frontierSize > this.knownSize) this.knownSize = sizeOf(session.manager, reached);
    let found =
      2 * frontierSize > this.knownSize && (moves.length > 1 || frontierSize > this.knownSize) ? reached : frontier;

    if (moves.length === 1 && direction === 'backward') found = yield* relation.loosened(session, found);

    const mark = session.mark();
    // The parts may be listed with or against the flow of the model, so later rounds take them both ways.
    const isReversed = (direction === 'backward') !== (rounds % 3 === 2);
    for (let i = 0; i < moves.length; i++) {
      const move = moves[isReversed ? moves.length - 1 - i : i];
      const next = yield* session.and(yield* move.apply(session, found, direction), within);
      found = session.release(mark, moves.length > 1 ? yield* session.or(found, next) : next);
    }
    const added = yield* session.and(found, reached ^ 1);
    this.reached = session.release(start, yield* session.or(reached, added), [added]);
    this.frontier = added;
    this.rounds = rounds + 1;
  }
}

/** The states of `start`, and those that steps within a set lead to from them or, backward, from which they lead there. */
export function* closureOf(
  session: Session,
  relation: Relation,
  direction: Direction,
  start: Bdd,
  within: Bdd = 1,
): Work<Bdd> {
  const mark = session.mark();
  const closure = new Closure(relation, direction, start, within);
  while (!closure.isComplete) {
    yield* closure.advance(session);
    session.release(mark, closure.reached, [closure.frontier]);
  }
  return session.release(mark, closure.reached);
}
