import { pick, type Assignment, type Bdd, type Keeper, type Session } from '@tensekit/bdd';
import type { Work } from '@tensekit/kernel';
import type { Encoding } from './encoding';
import { simplified, type Direction, type Move } from './move';
import type { Part } from './part';

/** The parts of a model with many rules are small as they are. */
const MOST_SIMPLIFIED = 16;

/** A set of steps: a union of parts, each a conjunction. */
export class Relation {
  private fine?: readonly Move[];
  private coarse?: readonly Move[];

  constructor(
    readonly encoding: Encoding,
    private readonly keeper: Keeper,
    /** The bits of the state. */
    readonly bits: readonly number[],
    readonly parts: readonly Part[],
    /** A set that no step leaves. What holds of the states outside it does not matter. */
    private care: Bdd = 1,
  ) {}

  /** Says that only steps from these states matter any more. No step may leave them, and they must be kept. */
  *keepTo(session: Session, care: Bdd): Work<void> {
    if (this.parts.length <= MOST_SIMPLIFIED) {
      for (const part of this.parts) yield* part.simplify(session, care);
      this.fine = this.coarse = undefined;
    }
    this.care = care;
  }

  /** A set that is as good as `states` to step backward from, and may be smaller. */
  *loosened(session: Session, states: Bdd): Work<Bdd> {
    return this.care === 1 ? states : yield* simplified(session, states, this.care);
  }

  /** The states that follow one of these. */
  image(session: Session, states: Bdd): Work<Bdd> {
    return this.step(session, states, 'forward');
  }

  /** The states that have a step to one of these. */
  preimage(session: Session, states: Bdd): Work<Bdd> {
    return this.step(session, states, 'backward');
  }

  *step(session: Session, states: Bdd, direction: Direction): Work<Bdd> {
    const moves = (this.coarse ??= yield* this.merged(session));
    const mark = session.mark();
    if (direction === 'backward') states = yield* this.loosened(session, states);
    const held = session.mark();
    let result = 0;
    for (const move of moves)
      result = session.release(held, yield* session.or(result, yield* move.apply(session, states, direction)));
    return session.release(mark, result);
  }

  /** One for each part, for a search that takes them in turn. */
  *moves(session: Session): Work<readonly Move[]> {
    if (this.fine) return this.fine;
    const moves: Move[] = [];
    for (const part of this.parts) moves.push(yield* part.moveOf(session));
    return (this.fine = moves.filter(({ clusters }) => clusters.every(({ relation }) => relation !== 0)));
  }

  /**
   * The steps that meet the conditions, which may read the state, the inputs and the next state. `bits` are further
   * bits of the state, of which only the conditions speak. The result lives as long as `keeper`.
   */
  *where(
    session: Session,
    conditions: readonly Bdd[],
    bits: readonly number[] = [],
    keeper: Keeper = session,
  ): Work<Relation> {
    const mark = session.mark();
    const parts: Part[] = [];
    for (const part of this.parts) {
      const narrowed = yield* part.narrowed(session, keeper, conditions, bits);
      if (narrowed) parts.push(narrowed);
      session.release(mark);
    }
    return new Relation(this.encoding, keeper, [...this.bits, ...bits], parts, this.care);
  }

  /** The steps of some of its parts. The result lives as long as the session. */
  only(session: Session, parts: readonly Part[]): Relation {
    return new Relation(this.encoding, session, this.bits, parts, this.care);
  }

  /** The first state, with the next values and the inputs of a step to the second, which must exist. */
  *stepBetween(session: Session, from: Assignment, to: Assignment): Work<Assignment> {
    const { bits } = this;
    const mark = session.mark();
    const step = new Uint8Array(session.manager.levelOf.length);
    for (const bit of bits) {
      step[bit] = from[bit];
      step[bit + 1] = to[bit];
    }
    const changed = bits.filter((bit) => from[bit] !== to[bit]);
    const ends = session.cube([...bits, ...bits.map((bit) => bit + 1)], step);
    for (const { choice, written, conjuncts } of this.parts) {
      if (written.length < bits.length && !changed.every((bit) => written.includes(bit))) continue;
      let inputs = choice;
      for (let i = 0; i < conjuncts.length && inputs !== 0; i++)
        inputs = yield* session.and(inputs, yield* session.restrict(conjuncts[i], ends));
      if (inputs === 0) continue;
      session.release(mark);
      return pick(session.manager, inputs, step);
    }
    throw new Error('no step joins two states of a path');
  }

  /** As few moves as stay small, for one step of all parts at once. */
  private *merged(session: Session): Work<readonly Move[]> {
    let open = yield* this.moves(session);
    const closed: Move[] = [];
    const mark = session.mark();
    const relationsOf = (moves: readonly Move[]): Bdd[] =>
      moves.flatMap(({ clusters }) => clusters.map(({ relation }) => relation));
    while (open.length > 1) {
      const next: Move[] = [];
      for (let i = 0; i < open.length; i += 2) {
        const both = i + 1 < open.length ? yield* open[i].mergedWith(session, open[i + 1]) : open[i];
        if (both) next.push(both);
        else closed.push(open[i], open[i + 1]);
      }
      open = next;
      session.release(mark, 0, relationsOf([...closed, ...open]));
    }
    for (const relation of relationsOf([...closed, ...open])) this.keeper.keep(relation);
    session.release(mark);
    return [...closed, ...open];
  }
}
