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

interface Models {
  readonly cones: Entry[];
  whole?: Entry;
}

const KEY = 'bdd-models';
const MOST_KEPT = 6;
/** Two cones become one if that is at most so much larger than the later. */
const JOINT_GROWTH = 1.5;
/** The whole is tried if it is at most so much larger than the cones, for so many times their steps. */
const WHOLE_GROWTH = 2.5;
const WHOLE_SHARE = 3;
const STEPS_FOR_CONE = 200_000;

/** As roots, they give the model of the whole system. */
export const variablesOf = ({ latches, inputs }: TransitionSystem): Literal[] => [
  ...latches.map(({ now }) => now),
  ...inputs,
];

const coneWith = (whole: TransitionSystem, roots: readonly Literal[], hasFairness: boolean): Cone =>
  coneOf(hasFairness ? whole : { ...whole, justice: [], compassion: [] }, roots);

function entryOf(cone: Cone, hasFairness: boolean, roots: readonly Literal[], earlier: Encoding | undefined): Entry {
  const variables = new Set(variablesOf(cone.system));
  return { cone, variables, hasFairness, encoding: new Encoding(cone.system, roots, earlier) };
}

function serves({ variables, hasFairness, model }: Entry, needed: readonly Literal[], needsFairness: boolean): boolean {
  if ((needsFairness && !hasFairness) || !needed.every((variable) => variables.has(variable))) return false;
  return model?.explored.isComplete === true || variables.size <= JOINT_GROWTH * needed.length;
}

function addCone(
  entries: Entry[],
  whole: TransitionSystem,
  roots: readonly Literal[],
  needed: readonly Literal[],
  needsFairness: boolean,
): Entry {
  const joint = new Set(needed);
  let earlier: Encoding | undefined;
  for (const entry of [...entries]) {
    if (new Set([...joint, ...entry.variables]).size > JOINT_GROWTH * needed.length) continue;
    for (const variable of entry.variables) joint.add(variable);
    if (2 * entry.variables.size > needed.length) earlier = entry.encoding;
    if (needsFairness || !entry.hasFairness) entries.splice(entries.indexOf(entry), 1);
  }
  // Fairness comes along if it adds no variable.
  const fair = coneWith(whole, [...joint], true);
  const hasFairness = needsFairness || variablesOf(fair.system).length === joint.size;
  const entry = entryOf(hasFairness ? fair : coneWith(whole, [...joint], false), hasFairness, roots, earlier);
  if (entries.push(entry) > MOST_KEPT) entries.shift();
  return entry;
}

function* modelOf(entry: Entry, session: Session): Work<BddModel> {
  return (entry.model ??= yield* BddModel.of(session, entry.encoding));
}

/**
 * Where many properties have cones that differ a little, the whole system is cheaper than all of them. So before each
 * further cone it is explored for as long as the others have taken, and serves from then on if that sufficed.
 */
function* tryWhole(models: Models, system: TransitionSystem, needed: number, run: Run): Work<void> {
  const variables = variablesOf(system);
  const latest = models.cones.findLast(({ model }) => model?.explored.isComplete);
  if (!latest || variables.length > WHOLE_GROWTH * Math.min(needed, latest.variables.size)) return;
  const whole = (models.whole ??= entryOf(coneOf(system, variables), true, [], latest.encoding));
  const spent = models.cones.reduce((sum, { encoding }) => sum + encoding.manager.steps, STEPS_FOR_CONE);
  const session = new Session(whole.encoding.manager, run);
  try {
    yield* run.within(WHOLE_SHARE * spent, function* () {
      yield* (yield* modelOf(whole, session)).reachable(session);
      models.cones.splice(0, models.cones.length, whole);
    });
  } finally {
    session.close();
  }
}

/** A model in which the roots mean what they do in the system. It may lack the fairness that is not asked for. */
export function* openModel(
  { system, shared }: Pick<Problem, 'system' | 'shared'>,
  roots: readonly Literal[],
  needsFairness: boolean,
  run: Run,
): Work<Opened> {
  if (!shared.has(KEY)) shared.set(KEY, { cones: [] });
  const models = shared.get(KEY) as Models;
  const needed = variablesOf(coneWith(system, roots, needsFairness).system);
  const known = (): Entry | undefined => models.cones.find((entry) => serves(entry, needed, needsFairness));
  if (!known()) yield* tryWhole(models, system, needed.length, run);
  const entry = known() ?? addCone(models.cones, system, roots, needed, needsFairness);
  const session = new Session(entry.encoding.manager, run);
  try {
    return { model: yield* modelOf(entry, session), cone: entry.cone, session };
  } finally {
    if (!entry.model) session.close();
  }
}
