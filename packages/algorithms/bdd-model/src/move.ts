// Images with early quantification: Burch, Clarke and Long, "Symbolic model checking with partitioned transition
// relations". Conjuncts that are close in the order are joined into clusters, and each variable is quantified after the
// last cluster that reads it.
import { sizeOf, supportOf, type Bdd, type Plan, type Session } from '@tensekit/bdd';
import type { Work } from '@tensekit/kernel';
import type { Encoding } from './encoding';

export type Direction = 'forward' | 'backward';

export interface Cluster {
  readonly relation: Bdd;
  readonly support: readonly number[];
}

const CLUSTER_SIZE = 2000;
const MERGED_SIZE = 10_000;

/** A function that equals `f` wherever `care` holds, and is no larger. */
export function* simplified(session: Session, f: Bdd, care: Bdd): Work<Bdd> {
  const restricted = yield* session.restrict(f, care);
  return restricted === f || sizeOf(session.manager, restricted) < sizeOf(session.manager, f) ? restricted : f;
}

/** Joins conjuncts, and quantifies the inputs that only one cluster reads. */
export function* clustersOf(session: Session, encoding: Encoding, conjuncts: readonly Bdd[]): Work<Cluster[]> {
  const { manager } = session;
  const clusterOf = (relation: Bdd): Cluster => ({ relation, support: supportOf(manager, relation) });
  const depthOf = ({ support }: Cluster): number =>
    manager.levelOf[support.findLast((variable) => encoding.isNext(variable)) ?? support.at(-1) ?? 0];
  const waiting = conjuncts.map(clusterOf).sort((a, b) => depthOf(b) - depthOf(a));
  const readers = new Map<number, number>();
  for (const { support } of waiting)
    for (const variable of support)
      if (encoding.isInput(variable)) readers.set(variable, (readers.get(variable) ?? 0) + 1);

  const closed: Bdd[] = [];
  const mark = session.mark();
  let open: Bdd = 1;
  const shared = new Set<number>();
  const close = (): void => {
    closed.push(open);
    for (const variable of supportOf(manager, open)) shared.add(variable);
  };
  for (const { relation, support } of waiting) {
    let joined = open === 1 ? relation : yield* session.andWithin(open, relation, 4 * CLUSTER_SIZE);
    if (open !== 1 && (joined === undefined || sizeOf(manager, joined) > CLUSTER_SIZE)) {
      close();
      joined = relation;
    }
    const inputs = support.filter((variable) => readers.has(variable));
    for (const input of inputs) readers.set(input, (readers.get(input) as number) - 1);
    const local = inputs.filter((input) => readers.get(input) === 0 && !shared.has(input));
    open = local.length > 0 ? yield* session.exists(joined as Bdd, local) : (joined as Bdd);
    session.release(mark, open, closed);
  }
  return [...closed, open].map(clusterOf);
}

/** Takes next the cluster that lets most variables go, and brings fewest in. */
function scheduled(
  clusters: readonly Cluster[],
  goes: (variable: number) => boolean,
  has: (variable: number) => boolean,
): Cluster[] {
  const readers = new Map<number, number>();
  for (const { support } of clusters)
    for (const variable of support) readers.set(variable, (readers.get(variable) ?? 0) + 1);
  const brought = new Set<number>();
  const meritOf = ({ support }: Cluster): number => {
    let merit = 0;
    for (const variable of support) {
      if (goes(variable)) merit += 1 / (readers.get(variable) as number) ** 2;
      if (!has(variable) && !brought.has(variable)) merit -= 0.5;
    }
    return merit;
  };
  const rest = [...clusters];
  return clusters.map(() => {
    const merits = rest.map(meritOf);
    const [cluster] = rest.splice(merits.indexOf(Math.max(...merits)), 1);
    for (const variable of cluster.support) {
      brought.add(variable);
      readers.set(variable, (readers.get(variable) as number) - 1);
    }
    return cluster;
  });
}

/** Steps that change only some bits. The others keep their values, which the clusters need not say. */
export class Move {
  private readonly stages: Partial<Record<Direction, { relation: Bdd; plan: Plan }[]>> = {};

  constructor(
    private readonly encoding: Encoding,
    readonly written: readonly number[],
    readonly clusters: readonly Cluster[],
  ) {}

  *apply(session: Session, states: Bdd, direction: Direction): Work<Bdd> {
    const mark = session.mark();
    for (const { relation, plan } of (this.stages[direction] ??= this.stagesFor(direction)))
      states = session.release(mark, yield* session.product(states, relation, plan));
    return states;
  }

  /** One move for the steps of both, if that is small. */
  *mergedWith(session: Session, other: Move): Work<Move | undefined> {
    if (this.clusters.length > 1 || other.clusters.length > 1) return undefined;
    const written = [...new Set([...this.written, ...other.written])];
    const framed: Bdd[] = [];
    for (const move of [this, other]) {
      const own = new Set(move.written);
      const frame = session.unchanged(written.filter((bit) => !own.has(bit)));
      framed.push(yield* session.and(move.clusters[0].relation, frame));
    }
    const neither = yield* session.andWithin(framed[0] ^ 1, framed[1] ^ 1, 4 * MERGED_SIZE);
    if (neither === undefined || sizeOf(session.manager, neither) > MERGED_SIZE) return undefined;
    return new Move(this.encoding, written, [{ relation: neither ^ 1, support: supportOf(session.manager, neither) }]);
  }

  private stagesFor(direction: Direction): { relation: Bdd; plan: Plan }[] {
    const { encoding, written } = this;
    const isForward = direction === 'forward';
    const next = written.map((bit) => bit + 1);
    const old = new Set(isForward ? written : next);
    const clusters = scheduled(
      this.clusters,
      (variable) => old.has(variable) || encoding.isInput(variable),
      (variable) => old.has(variable) || (isForward && !encoding.isNext(variable) && !encoding.isInput(variable)),
    );
    const lastStage = new Map([...old].map((variable) => [variable, 0]));
    clusters.forEach(({ support }, stage) => {
      for (const variable of support)
        if (old.has(variable) || encoding.isInput(variable)) lastStage.set(variable, stage);
    });
    const quantified = clusters.map((): number[] => []);
    for (const [variable, stage] of lastStage) quantified[stage].push(variable);
    return clusters.map(({ relation }, stage) => ({
      relation,
      plan: encoding.manager.plan({
        quantified: quantified[stage],
        readAsNext: !isForward && stage === 0 ? written : undefined,
        writtenAsPrevious: isForward && stage === clusters.length - 1 ? next : undefined,
      }),
    }));
  }
}
