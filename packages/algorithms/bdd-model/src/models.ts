// Which model serves a question. Each has a cone of influence to itself, unless one that is known will do: the order
// and the reachable and fair states are then found once for all properties.
import { Session } from '@tensekit/bdd';
import { coneOf, type Cone, type Problem } from '@tensekit/engines';
import type { Run, Work } from '@tensekit/kernel';
import type { Literal, TransitionSystem } from '@tensekit/symbolic';
import { Encoding } from './encoding';
import { BddModel } from './model';

/** A model of a part of a system, and a session on it, which the caller closes. */
export interface Opened {
  readonly model: BddModel;
  readonly cone: Cone;
  readonly session: Session;
}

interface Entry {
  readonly cone: Cone;
  readonly variables: ReadonlySet<Literal>;
  readonly hasFairness: boolean;
  readonly encoding: Encoding;
  model?: BddModel;
}

const KEY = 'bdd-models';
const MOST_KEPT = 6;
/** Two cones become one if that is at most so much larger than the later. */
const JOINT_GROWTH = 1.5;

const variablesOf = ({ latches, inputs }: TransitionSystem): Literal[] => [...latches.map(({ now }) => now), ...inputs];

function entryFor(entries: Entry[], whole: TransitionSystem, roots: readonly Literal[], needsFairness: boolean): Entry {
  const coneWith = (literals: readonly Literal[], hasFairness: boolean): Cone =>
    coneOf(hasFairness ? whole : { ...whole, justice: [], compassion: [] }, literals);
  let cone = coneWith(roots, needsFairness);
  const needed = variablesOf(cone.system);
  const isNear = (size: number): boolean => size <= JOINT_GROWTH * needed.length;
  const covers = ({ variables, hasFairness }: Entry): boolean =>
    (hasFairness || !needsFairness) && needed.every((variable) => variables.has(variable));
  const known = entries.find(
    (entry) => covers(entry) && (entry.model?.explored.isComplete || isNear(entry.variables.size)),
  );
  if (known) return known;

  const joint = new Set(needed);
  for (const entry of [...entries]) {
    if (!isNear(new Set([...joint, ...entry.variables]).size)) continue;
    for (const variable of entry.variables) joint.add(variable);
    if (needsFairness || !entry.hasFairness) entries.splice(entries.indexOf(entry), 1);
  }
  if (joint.size > needed.length) cone = coneWith([...joint], needsFairness);
  // Fairness comes along if it adds no variable.
  const fair = needsFairness ? cone : coneWith([...joint], true);
  const hasFairness = variablesOf(fair.system).length === variablesOf(cone.system).length;
  if (hasFairness) cone = fair;
  const entry = {
    cone,
    variables: new Set(variablesOf(cone.system)),
    hasFairness,
    encoding: new Encoding(cone.system, roots),
  };
  if (entries.push(entry) > MOST_KEPT) entries.shift();
  return entry;
}

/** A model in which the roots mean what they do in the system. It may lack the fairness that is not asked for. */
export function* openModel(
  { system, shared }: Pick<Problem, 'system' | 'shared'>,
  roots: readonly Literal[],
  needsFairness: boolean,
  run: Run,
): Work<Opened> {
  if (!shared.has(KEY)) shared.set(KEY, []);
  const entry = entryFor(shared.get(KEY) as Entry[], system, roots, needsFairness);
  const session = new Session(entry.encoding.manager, run);
  try {
    entry.model ??= yield* BddModel.of(session, entry.encoding);
  } finally {
    if (!entry.model) session.close();
  }
  return { model: entry.model, cone: entry.cone, session };
}
