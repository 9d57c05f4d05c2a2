// Whether the model can reach an error. Most of the conditions contradict themselves; the rest need a search.
import { pick, Session, type Bdd } from '@tensekit/bdd';
import type { Problem } from '@tensekit/engines';
import type { Run, Work } from '@tensekit/kernel';
import { FALSE_BIT, type Literal, type Trace } from '@tensekit/symbolic';
import { disjunctsOf } from './circuit';
import { Encoding } from './encoding';
import { openModel, type Opened } from './models';

type Asked = Pick<Problem, 'system' | 'shared' | 'errors'>;

/** A set of states that was shown to be inductive. */
export interface Invariant {
  readonly encoding: Encoding;
  readonly states: Bdd;
}

interface Known {
  /** The conditions that no reachable state meets, and those on initial states that nothing meets. */
  readonly cleared: Set<Literal>;
  readonly impossible: Set<Literal>;
  readonly invariants: Invariant[];
}

const KEY = 'bdd-errors';

function knownOf({ shared }: Asked): Known {
  if (!shared.has(KEY)) shared.set(KEY, { cleared: new Set(), impossible: new Set([FALSE_BIT]), invariants: [] });
  return shared.get(KEY) as Known;
}

/** What keeps the errors away. An invariant that relies on the domains of variables needs these beside it. */
export const invariantsAgainstErrors = (asked: Asked): readonly Invariant[] => knownOf(asked).invariants;

/** Notes the conditions that nothing meets, and gives an initial error if there is one. */
function* lookLocally(
  asked: Asked,
  steps: readonly Literal[],
  { model, cone }: Opened,
  run: Run,
): Work<Trace | undefined> {
  const { system, errors } = asked;
  const { impossible } = knownOf(asked);
  const open = [errors.initial, ...steps].filter((literal) => !impossible.has(literal));
  if (open.length === 0) return undefined;
  const own = new Set([...cone.system.latches.map(({ now }) => now), ...cone.system.inputs]);
  const isCovered = system.graph.nodesBelow(open).every((node) => system.graph.isGate(node) || own.has(2 * node));
  const encoding = isCovered && impossible.has(errors.initial) ? model.encoding : new Encoding(system, open);
  const session = new Session(encoding.manager, run);
  try {
    const functions = yield* encoding.functionsOf(session, open);
    open.forEach((literal, i) => functions[i] === 0 && impossible.add(literal));
    return impossible.has(errors.initial)
      ? undefined
      : encoding.traceOf({ steps: [pick(encoding.manager, functions[0])] });
  } finally {
    session.close();
  }
}

function* search(asked: Asked, error: Literal, run: Run): Work<Trace | undefined> {
  const { model, cone, session } = yield* openModel(asked, [error], false, run);
  try {
    const { encoding, domain } = model;
    const [condition] = yield* encoding.functionsOf(session, [error], domain);
    const faulty = yield* session.and(yield* session.exists(condition, encoding.stepVariablesOf(condition)), domain);
    const invariant = yield* model.invariantAgainst(session, faulty);
    if (invariant !== undefined)
      return void knownOf(asked).invariants.push({ encoding, states: encoding.manager.keep(invariant) });
    const track = yield* model.shortestTrack(
      session,
      model.initial,
      yield* session.and(faulty, model.bound),
      model.bound,
    );
    if (!track) throw new Error('a reachable error has no track');
    const last = track.steps[track.steps.length - 1];
    const step = pick(encoding.manager, yield* session.and(condition, model.stateOf(session, last)));
    const { states, inputs } = encoding.traceOf({ steps: [...track.steps.slice(0, -1), step, step] });
    return cone.lift({ states: states.slice(0, -1), inputs }, run);
  } finally {
    session.close();
  }
}

/** A shortest trace to an error, if there is one. `opened` is a model that is at hand. */
export function* reachableError(asked: Asked, opened: Opened, run: Run): Work<Trace | undefined> {
  const { graph } = asked.system;
  const { cleared, impossible } = knownOf(asked);
  const steps = disjunctsOf(graph, asked.errors.step).filter((literal) => !cleared.has(literal));
  const initial = yield* lookLocally(asked, steps, opened, run);
  if (initial) return initial;
  const possible = steps.filter((literal) => !impossible.has(literal));
  const trace = possible.length > 0 ? yield* search(asked, graph.any(possible), run) : undefined;
  if (!trace) for (const literal of possible) cleared.add(literal);
  return trace;
}
