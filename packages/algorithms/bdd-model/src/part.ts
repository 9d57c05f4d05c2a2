import { supportOf, type Bdd, type Keeper, type Session } from '@tensekit/bdd';
import type { Work } from '@tensekit/kernel';
import type { Encoding } from './encoding';
import { clustersOf, Move, simplified } from './move';

/** The steps of one rule or process, or all steps of a model that is not split. */
export class Part {
  private move?: Move;

  constructor(
    private readonly encoding: Encoding,
    private readonly keeper: Keeper,
    /** The value of the inputs that pick it. The conjuncts do not read those. */
    readonly choice: Bdd,
    readonly written: readonly number[],
    /** Over the state, the inputs, and the next values of the written bits. */
    readonly conjuncts: readonly Bdd[],
    /** A part whose conjuncts come first in this one, and are the only ones that read inputs. */
    private readonly base?: Part,
  ) {
    for (const f of [choice, ...conjuncts]) keeper.keep(f);
  }

  /** The same steps, without their inputs. */
  *moveOf(session: Session): Work<Move> {
    if (this.move) return this.move;
    const { base, encoding } = this;
    const mark = session.mark();
    const known = base ? (yield* base.moveOf(session)).clusters.map(({ relation }) => relation) : [];
    const clusters = yield* clustersOf(session, encoding, [...known, ...this.conjuncts.slice(base?.conjuncts.length)]);
    for (const { relation } of clusters) this.keeper.keep(relation);
    session.release(mark);
    return (this.move = new Move(encoding, this.written, clusters));
  }

  /** From now on its move need be right only from these states. */
  *simplify(session: Session, care: Bdd): Work<void> {
    const mark = session.mark();
    const relations: Bdd[] = [];
    for (const { relation } of (yield* this.moveOf(session)).clusters)
      relations.push(yield* simplified(session, relation, care));
    const clusters = yield* clustersOf(session, this.encoding, relations);
    for (const { relation } of clusters) this.keeper.keep(relation);
    this.move = new Move(this.encoding, this.written, clusters);
    session.release(mark);
  }

  /** Those of its steps that meet the conditions and also write `bits`, if there are any. */
  *narrowed(
    session: Session,
    keeper: Keeper,
    conditions: readonly Bdd[],
    bits: readonly number[],
  ): Work<Part | undefined> {
    const { encoding, choice } = this;
    const written = [...this.written, ...bits];
    const added: Bdd[] = [];
    for (const condition of conditions) {
      const own = yield* withinWritten(session, encoding, yield* session.restrict(condition, choice), new Set(written));
      if (own === 0) return undefined;
      if (own !== 1) added.push(own);
    }
    if (added.length + bits.length === 0) return this;
    const readsInputs = added.some((f) => supportOf(session.manager, f).some((variable) => encoding.isInput(variable)));
    return new Part(encoding, keeper, choice, written, [...this.conjuncts, ...added], readsInputs ? undefined : this);
  }
}

/** The condition, with the present value in place of the next one for each bit that is not written. */
export function* withinWritten(
  session: Session,
  encoding: Encoding,
  condition: Bdd,
  written: ReadonlySet<number>,
): Work<Bdd> {
  const quantified = supportOf(session.manager, condition).filter(
    (variable) => encoding.isNext(variable) && !written.has(variable - 1),
  );
  if (quantified.length === 0) return condition;
  const frame = session.unchanged(quantified.map((variable) => variable - 1));
  return yield* session.product(condition, frame, session.manager.plan({ quantified }));
}
