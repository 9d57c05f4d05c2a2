import { countOf, Session, type Assignment, type Bdd, type Keeper } from '@tensekit/bdd';
import type { Work } from '@tensekit/kernel';
import { Closure, closureOf } from './closure';
import type { Encoding, Walk } from './encoding';
import { coreOf, type Condition, type Core, type Fairness } from './fairness';
import { race, type Odds } from './race';
import { Relation } from './relation';
import { partsOf } from './splitting';
import { lassoAfter, shortestTrack } from './walks';

/** What to add to a model. Each function may read the model's bits and the new ones. */
export interface Extension {
  /** From `nextBits`. */
  readonly bits?: readonly number[];
  /** Takes the place of the model's initial states. */
  readonly initial: Bdd;
  /** Conditions on steps. They may also read inputs, and next values such as those of `primed`. */
  readonly steps?: readonly Bdd[];
  /** Further sets of states, or conditions on steps, that a fair path meets infinitely often. */
  readonly justice?: readonly Bdd[];
}

/** Is told that no track of up to so many steps leads to the goal. */
type OnMiss = (steps: number) => void;

interface Parts extends Fairness {
  readonly encoding: Encoding;
  readonly keeper: Keeper;
  readonly relation: Relation;
  readonly initial: Bdd;
  readonly domain: Bdd;
  readonly search: Closure;
}

/** Most models have reachable states that are cheap to find, and that make all else cheaper. */
const REACHABLE_FIRST: Odds = { lead: 8, ratio: 3 };
const REACHABLE_LAST: Odds = { lead: -4, ratio: 1 / 2 };

function* conditionOf(
  session: Session,
  { encoding, relation, keeper }: Pick<Parts, 'encoding' | 'relation' | 'keeper'>,
  holds: Bdd,
): Work<Condition> {
  keeper.keep(holds);
  if (encoding.stepVariablesOf(holds).length === 0) return { holds };
  return { holds, steps: yield* relation.where(session, [holds], [], keeper) };
}

function* fairnessOf(
  session: Session,
  parts: Pick<Parts, 'encoding' | 'relation' | 'keeper'>,
  justice: readonly Bdd[],
  compassion: readonly Bdd[],
): Work<Fairness> {
  const conditions: Condition[] = [];
  for (const holds of [...justice, ...compassion]) conditions.push(yield* conditionOf(session, parts, holds));
  const pairs = conditions.splice(justice.length);
  return {
    justice: conditions,
    compassion: pairs.flatMap((request, i) => (i % 2 ? [] : { request, response: pairs[i + 1] })),
  };
}

/**
 * A transition system on BDDs. Methods take the session of the run that calls them, and leave their results held in it.
 * What they find out about the model itself is kept for the next run.
 */
export class BddModel {
  readonly encoding: Encoding;
  readonly relation: Relation;
  readonly initial: Bdd;
  /** The states whose codes all stand for values. Only an error leads out of them. */
  readonly domain: Bdd;
  private readonly fair = new Map<Bdd, Bdd>();
  private odds = REACHABLE_FIRST;
  private lenient?: BddModel;

  private constructor(private readonly parts: Parts) {
    this.encoding = parts.encoding;
    this.relation = parts.relation;
    this.initial = parts.initial;
    this.domain = parts.domain;
  }

  /** It lives as long as the encoding. The session is one of the encoding's manager. */
  static *of(session: Session, encoding: Encoding): Work<BddModel> {
    const { system, manager: keeper, bits } = encoding;
    const mark = session.mark();
    const domain = keeper.keep(yield* encoding.domain(session));
    const starts = yield* encoding.functionsOf(session, [
      system.graph.all(system.initial.map(({ literal }) => literal)),
    ]);
    const initial = keeper.keep(starts[0]);
    const relation = new Relation(encoding, keeper, bits, yield* partsOf(session, encoding, domain));
    const pairs = system.compassion.flatMap(({ request, response }) => [request, response]);
    const fairness = yield* fairnessOf(
      session,
      { encoding, relation, keeper },
      yield* encoding.functionsOf(session, system.justice),
      yield* encoding.functionsOf(session, pairs),
    );
    session.release(mark);
    const search = new Closure(relation, 'forward', initial, 1, keeper);
    return new BddModel({ encoding, keeper, relation, initial, domain, search, ...fairness });
  }

  get bits(): readonly number[] {
    return this.relation.bits;
  }

  /** The states that are known to be reachable so far, and whether they are all. */
  get explored(): { readonly states: Bdd; readonly isComplete: boolean } {
    return { states: this.parts.search.reached, isComplete: this.parts.search.isComplete };
  }

  /** The smallest set that is known to have all reachable states. */
  get bound(): Bdd {
    return this.parts.search.isComplete ? this.parts.search.reached : this.domain;
  }

  /** Whether it is known by its form that each path goes on, and is fair. */
  private get isEndless(): boolean {
    return (
      this.parts.keeper === this.encoding.manager &&
      !this.hasFairness &&
      this.encoding.system.steps.every(({ chooses }) => chooses)
    );
  }

  get hasFairness(): boolean {
    return this.parts.justice.length + this.parts.compassion.length > 0;
  }

  /** The same model as CTL sees it. */
  withoutCompassion(): BddModel {
    return this.parts.compassion.length === 0
      ? this
      : (this.lenient ??= new BddModel({ ...this.parts, compassion: [] }));
  }

  /** Bits that this model does not use, for `extended`. */
  nextBits(count: number): number[] {
    return this.encoding.spareBits(this.bits.length - this.encoding.bits.length, count);
  }

  /** The steps that lead into a set of states, which may read the `further` bits too. */
  primed(session: Session, states: Bdd, further: readonly number[] = []): Work<Bdd> {
    return session.product(states, 1, session.manager.plan({ readAsNext: [...this.bits, ...further] }));
  }

  /** A model with more bits, fewer steps or more justice. It lives as long as the session. */
  *extended(session: Session, { bits = [], initial, steps = [], justice = [] }: Extension): Work<BddModel> {
    const { encoding, domain, compassion } = this.parts;
    const relation = yield* this.relation.where(session, steps, bits);
    const fairness = yield* fairnessOf(
      session,
      { encoding, relation, keeper: session },
      [...justice, ...this.parts.justice.map(({ holds }) => holds)],
      compassion.flatMap(({ request, response }) => [request.holds, response.holds]),
    );
    const search = new Closure(relation, 'forward', session.keep(initial), 1, session);
    const model = new BddModel({ encoding, keeper: session, relation, initial, domain, search, ...fairness });
    model.odds = this.odds;
    return model;
  }

  /** All reachable states or, as soon as one of `goal` is among them, those found so far. */
  *reachable(session: Session, goal: Bdd = 0, onMiss?: OnMiss): Work<Bdd> {
    const { search } = this.parts;
    const mark = session.mark();
    for (
      let fresh = search.reached;
      !search.isComplete && (yield* session.and(session.hold(fresh), goal)) === 0;
      fresh = search.frontier
    ) {
      onMiss?.(search.rounds);
      yield* search.advance(session);
      if (search.isComplete) yield* this.keepTo(session, search.reached);
      session.release(mark);
      session.run.progress('reachable states by BDDs', search.rounds, 'rounds');
    }
    return session.release(mark, search.reached);
  }

  /** The states of `goal`, and those from which a track `within` a set leads to one. */
  reaching(session: Session, goal: Bdd, within: Bdd): Work<Bdd> {
    return closureOf(session, this.relation, 'backward', goal, within);
  }

  /** The states of `start`, and those to which a track `within` a set leads from one. */
  reachedFrom(session: Session, start: Bdd, within: Bdd): Work<Bdd> {
    return closureOf(session, this.relation, 'forward', start, within);
  }

  /**
   * Gives `work` a set to keep to, which has all reachable states: just those if they are cheap, else the domain. It may
   * be dropped and called again. What it finds is right for the reachable states.
   */
  *overReachable<T>(session: Session, work: (within: Bdd) => Work<T>): Work<T> {
    if (!this.parts.search.isComplete) {
      const mark = session.mark();
      const blind = function* (domain: Bdd): Work<{ value: T }> {
        return { value: yield* work(domain) };
      };
      const early = yield* race(this.explore(session, 0), blind(this.domain), this.odds);
      if (early) {
        this.odds = REACHABLE_LAST;
        return early.value;
      }
      session.release(mark);
    }
    return yield* work(this.parts.search.reached);
  }

  /** An inductive set that has the initial states and none of `bad`, if there is one. It searches from both ends. */
  *invariantAgainst(session: Session, bad: Bdd, onMiss?: OnMiss): Work<Bdd | undefined> {
    const { domain, initial, relation } = this;
    function* backward(): Work<{ invariant?: Bdd }> {
      const mark = session.mark();
      const search = new Closure(relation, 'backward', yield* session.and(bad, domain), domain);
      while ((yield* session.and(search.frontier, initial)) === 0) {
        if (search.isComplete) return { invariant: yield* session.and(domain, search.reached ^ 1) };
        yield* search.advance(session);
        session.release(mark, search.reached, [search.frontier]);
      }
      return {};
    }
    const mark = session.mark();
    const early = yield* race(this.explore(session, bad, onMiss), backward(), this.odds);
    // Once the reachable states are known, the steps from other states are no longer exact.
    if (early && !this.parts.search.isComplete) {
      this.odds = REACHABLE_LAST;
      return early.invariant === undefined ? undefined : session.release(mark, early.invariant);
    }
    const reached = session.release(mark, this.parts.search.reached);
    return (yield* session.and(reached, bad)) === 0 ? reached : undefined;
  }

  /** The states that start a fair path which stays within a set. */
  *fairWithin(session: Session, within: Bdd): Work<Bdd> {
    const mark = session.mark();
    const core = yield* this.core(session, within);
    return session.release(mark, yield* this.leadingInto(session, core, within));
  }

  /** The same, but kept: for the sets that `overReachable` gives. */
  *fairStates(session: Session, within: Bdd): Work<Bdd> {
    const { keeper } = this.parts;
    if (this.isEndless && (within === this.bound || within === this.domain)) return within;
    if (!this.fair.has(within))
      this.fair.set(keeper.keep(within), keeper.keep(yield* this.fairWithin(session, within)));
    return this.fair.get(within) as Bdd;
  }

  /** A shortest track from one set to another, whose other states are all within a third. */
  *shortestTrack(session: Session, from: Bdd, to: Bdd, within: Bdd): Work<Walk | undefined> {
    const steps = yield* shortestTrack(session, this.relation, from, to, within);
    return steps && { steps };
  }

  /** A fair lasso that starts in one set and stays within another, if there is one. */
  *fairLasso(session: Session, from: Bdd, within: Bdd): Work<Walk | undefined> {
    const mark = session.mark();
    const isKnown = this.parts.compassion.length === 0 && this.fair.has(within);
    const { relation, justice } = this.parts;
    const core: Core = isKnown
      ? { states: this.fair.get(within) as Bdd, relation, justice, compassion: [] }
      : yield* this.core(session, within);
    const fair = yield* this.leadingInto(session, core, within);
    const starts = yield* session.and(from, fair);
    const stem = starts === 0 ? undefined : yield* shortestTrack(session, relation, starts, core.states, fair);
    const lasso = stem && (yield* lassoAfter(session, core, stem));
    session.release(mark);
    return lasso;
  }

  /** The set of the one state that an assignment gives. */
  stateOf(session: Session, assignment: Assignment): Bdd {
    return session.cube(this.bits, assignment);
  }

  count(states: Bdd): bigint {
    return countOf(this.encoding.manager, states, this.bits.length);
  }

  private *keepTo(session: Session, reachable: Bdd): Work<void> {
    const { relation, justice, keeper } = this.parts;
    keeper.keep(reachable);
    for (const steps of [relation, ...justice.flatMap((condition) => condition.steps ?? [])])
      yield* steps.keepTo(session, reachable);
  }

  /** A core that was found with all steps and by justice alone has the stems of its paths too. */
  private *leadingInto(session: Session, { states, relation, compassion }: Core, within: Bdd): Work<Bdd> {
    return relation === this.relation && compassion.length === 0
      ? states
      : yield* this.reaching(session, states, within);
  }

  private core(session: Session, within: Bdd): Work<Core> {
    return coreOf(session, this.relation, this.parts, within);
  }

  /** `reachable`, beside other work of the session. */
  private *explore({ manager, run }: Session, goal: Bdd, onMiss?: OnMiss): Work<undefined> {
    const own = new Session(manager, run);
    try {
      yield* this.reachable(own, goal, onMiss);
    } finally {
      own.close();
    }
  }
}
