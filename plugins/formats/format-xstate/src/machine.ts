import { action, defineModel, type Action, type DefinedModel } from '@tensekit/format-program';
import { InputError } from '@tensekit/syntax';
import {
  getNextTransitions,
  initialTransition,
  transition,
  type AnyMachineSnapshot,
  type AnyStateMachine,
  type AnyStateNode,
  type StateValue,
} from 'xstate';

export interface MachineEvent {
  readonly type: string;
  readonly [field: string]: unknown;
}

export interface MachineSettings {
  /** What the environment may send. By default it is every event that the machine handles, without a payload. */
  readonly events?: readonly (MachineEvent | string)[];
  /** The machine's `input`. */
  readonly input?: unknown;
  /** Further atoms. */
  readonly labels?: Readonly<Record<string, (snapshot: AnyMachineSnapshot) => boolean>>;
  /** Only paths count on which each of these holds, or each event of this name is taken, infinitely often. */
  readonly fairness?: readonly (((snapshot: AnyMachineSnapshot) => boolean) | string)[];
}

type Test = (snapshot: AnyMachineSnapshot) => boolean;

/** Timers, and invoked actors that end: these may come whatever the environment does. */
const SPONTANEOUS = /^xstate\.(after|done\.actor|error\.actor)\./;
const OWN_FIELDS = ['state', 'history'];

const nodesUnder = (node: AnyStateNode): AnyStateNode[] =>
  Object.values(node.states).flatMap((child) => [child, ...nodesUnder(child)]);

/** The innermost active states, such as `checkout.payment`. */
function leavesOf(value: StateValue | undefined): string[] {
  if (typeof value === 'string') return [value];
  return Object.entries(value ?? {}).flatMap(([key, inner]) => {
    const leaves = leavesOf(inner);
    return leaves.length ? leaves.map((leaf) => `${key}.${leaf}`) : [key];
  });
}

/** All that decides a machine's future, as a plain value. */
function viewOf({ value, context, historyValue }: AnyMachineSnapshot): unknown {
  const history = Object.entries(historyValue ?? {}).map(
    ([id, nodes]) =>
      `${id}: ${nodes
        .map((node) => node.path.join('.'))
        .sort()
        .join(' ')}`,
  );
  const clashes = OWN_FIELDS.some((field) => field in (context ?? {}));
  return {
    state: leavesOf(value).sort().join(' '),
    ...(clashes ? { context } : context),
    ...(history.length > 0 && { history: history.sort() }),
  };
}

/** A state's path always names it; its last name does if no other state has that too. A tag names its states. */
function labelsOf(machine: AnyStateMachine): Record<string, Test> {
  const nodes = nodesUnder(machine.root).filter(({ type }) => type !== 'history');
  const isIn = ({ path }: AnyStateNode): Test => {
    // `snapshot.matches` would split a state's name at a dot.
    const last = path[path.length - 1];
    return (snapshot) => {
      const here = path
        .slice(0, -1)
        .reduce<StateValue | undefined>(
          (inner, key) => (typeof inner === 'object' ? inner[key] : undefined),
          snapshot.value,
        );
      return typeof here === 'object' ? Object.hasOwn(here, last) : here === last;
    };
  };
  const tags = [machine.root, ...nodes].flatMap((node) => node.tags);
  const unique = nodes.filter((node) => nodes.every((other) => other === node || other.key !== node.key));
  return Object.fromEntries<Test>([
    ...unique.map((node): [string, Test] => [node.key, isIn(node)]),
    ['done', (snapshot) => snapshot.status === 'done'],
    ...tags.map((tag): [string, Test] => [tag, (snapshot) => snapshot.hasTag(tag)]),
    ...nodes.map((node): [string, Test] => [node.path.join('.'), isIn(node)]),
  ]);
}

/** An event without a payload that notes any attempt to read one, as a guard would then decide on `undefined`. */
function bareEvent(type: string, onRead: (field: string) => void): MachineEvent {
  return new Proxy(
    { type },
    {
      get(event, field) {
        if (typeof field === 'string' && !(field in event)) onRead(field);
        return Reflect.get(event, field);
      },
    },
  );
}

function nameOf({ type, ...payload }: MachineEvent): string {
  return Object.keys(payload).length ? `${type} ${JSON.stringify(payload)}` : type;
}

function* stepsFrom(
  machine: AnyStateMachine,
  snapshot: AnyMachineSnapshot,
  given: readonly MachineEvent[] | undefined,
): Generator<Action<AnyMachineSnapshot>> {
  if (snapshot.status !== 'active') return;
  const handled = new Set(getNextTransitions(snapshot).map(({ eventType }) => eventType.replace('*', 'other')));
  const implied = [...handled].filter(
    (type) => SPONTANEOUS.test(type) || (!given && type && !type.startsWith('xstate.')),
  );
  const needsPayload =
    (type: string) =>
    (field: string): never => {
      throw new InputError({
        code: 'needs-payload',
        message: `the machine reads "${field}" of the event ${type}, and no value is known for it`,
        hint: `list the events: fromMachine(machine, { events: [{ type: '${type}', ${field}: … }, …] })`,
      });
    };
  const bare = implied
    .filter((type) => !given?.some((event) => event.type === type))
    .map((type) => bareEvent(type, needsPayload(type)));
  for (const event of [...(given ?? []), ...bare]) {
    if (!snapshot.can(event)) continue;
    const [next] = transition(machine, snapshot, event);
    if (next.status === 'error') throw next.error;
    yield action(nameOf(event), next);
  }
}

/** An XState 5 machine as a model. Its steps are XState's own `transition`; no action's side effect is run. */
export function fromMachine(
  machine: AnyStateMachine,
  { events, input, labels, fairness }: MachineSettings = {},
): DefinedModel<AnyMachineSnapshot> {
  const given = events?.map((event) => (typeof event === 'string' ? { type: event } : event));
  const [start] = initialTransition(machine, input as never) as [AnyMachineSnapshot, unknown];
  if (start.status === 'error') {
    const message = `the machine does not start: ${(start.error as Error | undefined)?.message}`;
    throw new InputError({ code: 'bad-model', message, hint: 'fromMachine(machine, { input }) gives it its input' });
  }
  return defineModel({
    initial: [start],
    next: (snapshot) => stepsFrom(machine, snapshot, given),
    view: viewOf,
    labels: { ...labelsOf(machine), ...labels },
    fairness,
    deadlock: 'loop',
  });
}
