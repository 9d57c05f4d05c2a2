// How formulas and counterexamples see a machine.
import { InputError } from '@tensekit/syntax';
import type { AnyMachineSnapshot, AnyStateMachine, AnyStateNode, StateValue } from 'xstate';
import type { Gaps } from './gaps';
import { historyOf, type Describer } from './identity';
import { isMachineSnapshot, nodesFrom, type Actor, type World } from './world';

export type Test = (snapshot: AnyMachineSnapshot) => boolean;
type Fields = Record<string, unknown>;

const OWN_FIELDS = ['state', 'history'];

/** The innermost active states, such as `checkout.payment`. */
function leavesOf(value: StateValue | undefined): string[] {
  if (typeof value === 'string') return [value];
  return Object.entries(value ?? {}).flatMap(([key, inner]) => {
    const leaves = leavesOf(inner);
    return leaves.length ? leaves.map((leaf) => `${key}.${leaf}`) : [key];
  });
}

/** Lets formulas name a field that is absent for now, without its being shown. */
const declare = (fields: Fields, name: string, value: unknown): unknown =>
  name in fields || Object.defineProperty(fields, name, { value });

export function viewOf(snapshot: AnyMachineSnapshot, world: World, describer: Describer): Fields {
  const context = describer.shown(snapshot.context ?? {}) as Fields;
  const history = historyOf(snapshot);
  const children: Fields = {};
  for (const [id, child] of Object.entries(snapshot.children)) {
    const inner = world.actors.get(child as unknown as Actor)?.snapshot;
    if (inner && isMachineSnapshot(inner)) children[id] = viewOf(inner, world, describer);
  }
  const view: Fields = {
    state: leavesOf(snapshot.value).sort().join(' '),
    ...(Object.keys(children).length > 0 && { children }),
    ...(OWN_FIELDS.some((field) => field in context) ? { context } : context),
    ...(history.length > 0 && { history }),
    ...(snapshot.status === 'error' && { xstate: { error: true } }),
  };
  for (const node of nodesFrom(snapshot.machine.root))
    for (const { id } of node.invoke) declare(children, id, undefined);
  declare(view, 'children', children);
  declare(view, 'context', context);
  return view;
}

/** `snapshot.matches` would split a state's name at a dot. */
const isIn =
  ({ id }: AnyStateNode): Test =>
  (snapshot) =>
    snapshot._nodes.some((node) => node.id === id);

function refusingAmbiguity(name: string, nodes: readonly AnyStateNode[]): Test {
  return () => {
    throw new InputError({
      code: 'ambiguous-name',
      message: `several states are called ${JSON.stringify(name)}`,
      hint: `write its path: ${nodes.map(({ path }) => path.join('.')).join(' or ')}`,
    });
  };
}

/** A state's path always names it; its last name does if no other state has that too. A tag names its states. */
export function labelsOf(machine: AnyStateMachine, context: object, gaps: Gaps): Record<string, Test> {
  const all = nodesFrom(machine.root).filter(({ type }) => type !== 'history');
  const nodes = all.slice(1);
  const hasStatus =
    (status: string): Test =>
    (snapshot) =>
      snapshot.status === status;
  const labels = new Map<string, Test>();
  if (!('done' in context)) labels.set('done', hasStatus('done'));
  if (!('crashed' in context)) labels.set('crashed', hasStatus('error'));
  for (const { key } of nodes) {
    const namesakes = nodes.filter((node) => node.key === key);
    if (namesakes.length === 1) labels.set(key, isIn(namesakes[0]));
    else if (!(key in context)) labels.set(key, refusingAmbiguity(key, namesakes));
  }
  const tags = new Set(all.flatMap((node) => node.tags));
  for (const tag of tags) labels.set(tag, (snapshot) => snapshot.hasTag(tag));
  for (const node of nodes) labels.set(node.path.join('.'), isIn(node));
  for (const node of nodes.filter(({ key }) => tags.has(key))) {
    const { key, path } = node;
    const isTagged = (other: AnyStateNode): boolean => other.tags.includes(key);
    if (all.every((other) => isTagged(other) === (other === node))) continue;
    const message = `${JSON.stringify(key)} is a tag and a state; a formula means the ${path.length > 1 ? 'tag' : 'state'} by it`;
    gaps.add({ code: 'ambiguous-name', message, hint: 'rename one of them' });
  }
  return Object.fromEntries([...labels, ['xstate.done', hasStatus('done')], ['xstate.error', hasStatus('error')]]);
}
