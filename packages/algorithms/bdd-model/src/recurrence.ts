// Which rules can fire again and again within a set of states. On a cycle each variable comes back to its value, so a
// rule is on none if all that it does to some variable cannot be undone by the rules that are left. Trimming would show
// the same, but only in as many rounds as the longest path has steps.
import { pick, type Bdd, type Session } from '@tensekit/bdd';
import type { Work } from '@tensekit/kernel';
import type { Encoding } from './encoding';
import type { Part } from './part';
import type { Relation } from './relation';

/** The changes of one variable's value, as pairs of codes. */
type Changes = readonly (readonly [from: number, to: number])[];

const WIDEST_VALUE = 8;
const MOST_CHANGES = 256;
const MOST_CLUSTERS = 2;

/** Nothing if they are too many. `steps` is over the variable's bits and the next values of the written ones. */
function* changesOf(
  session: Session,
  steps: Bdd,
  bits: readonly number[],
  written: ReadonlySet<number>,
): Work<Changes | undefined> {
  const after = bits.map((bit) => (written.has(bit) ? bit + 1 : bit));
  const changes: [number, number][] = [];
  while (steps !== 0 && changes.length < MOST_CHANGES) {
    const step = pick(session.manager, steps);
    const codeOf = (variables: readonly number[]): number =>
      variables.reduce((code, variable) => 2 * code + step[variable], 0);
    changes.push([codeOf(bits), codeOf(after)]);
    steps = yield* session.and(steps, session.cube([...new Set([...bits, ...after])], step) ^ 1);
  }
  return steps === 0 ? changes : undefined;
}

/** What a part does to each variable that it writes, or nothing if it has no step within the set. */
function* effectsOf(
  session: Session,
  encoding: Encoding,
  part: Part,
  states: Bdd,
): Work<Map<number, Changes | undefined> | undefined> {
  const { manager } = session;
  const written = new Set(part.written);
  const effects = new Map<number, Changes | undefined>();
  const touched = [...encoding.values.entries()].filter(
    ([, bits]) => bits.length <= WIDEST_VALUE && bits.some((bit) => written.has(bit)),
  );
  const { clusters } = yield* part.moveOf(session);
  if (clusters.length > MOST_CLUSTERS) return new Map(touched.map(([value]) => [value, undefined]));

  const own = yield* session.all(clusters.map(({ relation }) => relation));
  const arriving = yield* session.product(states, own, manager.plan({ readAsNext: part.written }));
  const allBut = (bits: readonly number[]): number[] => {
    const kept = new Set(bits.flatMap((bit) => [bit, bit + 1]));
    return manager.variableAt.filter((variable) => !kept.has(variable));
  };
  const steps = yield* session.product(
    arriving,
    states,
    manager.plan({ quantified: allBut(touched.flatMap(([, bits]) => bits)) }),
  );
  if (steps === 0) return undefined;
  for (const [value, bits] of touched)
    effects.set(value, yield* changesOf(session, yield* session.exists(steps, allBut(bits)), bits, written));
  return effects;
}

/** Tells whether some of these changes lead from one code to another. */
function reachabilityOf(changes: Changes): (from: number, to: number) => boolean {
  const successors = new Map<number, Set<number>>();
  for (const [from, to] of changes) successors.set(from, (successors.get(from) ?? new Set<number>()).add(to));
  const closures = new Map<number, Set<number>>();
  return (from, to) => {
    if (!closures.has(from)) {
      const reached = new Set([from]);
      for (const code of reached) for (const next of successors.get(code) ?? []) reached.add(next);
      closures.set(from, reached);
    }
    return (closures.get(from) as Set<number>).has(to);
  };
}

/** The relation without parts that are on no cycle within the set. */
export function* recurring(session: Session, relation: Relation, states: Bdd): Work<Relation> {
  const left = new Map<Part, Map<number, Changes | undefined>>();
  const mark = session.mark();
  for (const part of relation.parts) {
    const effects = yield* effectsOf(session, relation.encoding, part, states);
    if (effects) left.set(part, effects);
    session.release(mark);
  }
  for (let size = Infinity; left.size < size;) {
    size = left.size;
    for (const value of relation.encoding.values.keys()) {
      session.run.tick(left.size);
      const writers = [...left].filter(([, effects]) => effects.has(value));
      const all = writers.map(([, effects]) => effects.get(value));
      if (!all.every((changes) => changes !== undefined)) continue;
      const leads = reachabilityOf(all.flat());
      writers.forEach(([part], i) => all[i].some(([from, to]) => leads(to, from)) || left.delete(part));
    }
  }
  return left.size < relation.parts.length ? relation.only(session, [...left.keys()]) : relation;
}
