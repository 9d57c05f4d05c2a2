// The values behind an atom, in words, for explanations and reports.
import type { StateView, Value } from '@tensekit/kernel';
import type { Formula } from '@tensekit/syntax';
import type { Kripke, Path } from './kripke';

const MAX_VALUES = 8;
const QUOTED_OR_NAME = /"(?:\\.|[^"\\])*"|[A-Za-z_$\u00aa-\uffff][\w$#\u00aa-\uffff]*(?:[.-][\w$#]+|\[-?\d+\])*/g;

type Values = ReadonlyMap<string, Value>;

/** The names in an atom. A text on the right of a comparison is none. */
function namesIn({ op, name = '', left, right }: Formula): string[] {
  if (op === 'native') return (name.match(QUOTED_OR_NAME) ?? []).filter((word) => word[0] !== '"');
  return left ? [left, right].flatMap((term) => (term?.kind === 'name' ? term.text : [])) : [name];
}

/** Whether one path leads into the other, as `queue.length` does into `queue`. */
function overlap(first: string, second: string): boolean {
  const [short, long] = first.length < second.length ? [first, second] : [second, first];
  return long.startsWith(short) && /^$|^[.[]/.test(long.slice(short.length));
}

function entriesOf(view: StateView | undefined, wholeName: string): [string, Value][] {
  if (view === undefined || view === '') return [];
  return typeof view === 'string' ? [[wholeName, view]] : Object.entries(view);
}

function valuesOf(model: Kripke, state: number, action?: number, target?: number): Values {
  const after = target === undefined ? [] : entriesOf(model.describeState(target), 'state');
  return new Map([
    ...entriesOf(action === undefined ? undefined : model.describeAction?.(action), 'action'),
    ...entriesOf(model.describeState(state), 'state'),
    ...after.map(([name, value]): [string, Value] => [`next(${name})`, value]),
  ]);
}

function namesRead(model: Kripke, atom: Formula, state: number, values: Values): readonly string[] {
  const names = namesIn(atom);
  const mentioned = (): string[] => names.flatMap((name) => [...values.keys()].filter((key) => overlap(name, key)));
  return [...new Set(model.variablesRead?.(atom, state) ?? mentioned())].filter((name) => values.has(name));
}

/** The variables of a state that an atom reads, as far as that is known. */
export const variablesBehind = (model: Kripke, atom: Formula, state: number): readonly string[] =>
  namesRead(model, atom, state, valuesOf(model, state));

export const abridgedList = (parts: readonly string[]): string =>
  [...parts.slice(0, MAX_VALUES), ...(parts.length > MAX_VALUES ? ['…'] : [])].join(', ');

const spelled = (value: Value | undefined): string =>
  typeof value === 'boolean' ? String(value).toUpperCase() : String(value);

/** What gives an atom its truth at a state, such as `n is 3, limit is 2`; nothing if the atom says it all. */
export function valuesAt(
  model: Kripke,
  atom: Formula,
  state: number,
  action?: number,
  target?: number,
): string | undefined {
  if (model.describeAtom) return model.describeAtom(atom, state);
  const { onStep } = model.predicate(atom);
  const values = onStep ? valuesOf(model, state, action, target) : valuesOf(model, state);
  const read = namesRead(model, atom, state, values);
  if (atom.op === 'atom' && read.length === 1 && read[0] === atom.name) return undefined;
  if (onStep && !read.length) return action === undefined ? 'no step follows' : 'the step has no name';
  // A label is code, which may read anything. The place names a state that is only a name.
  const isNamed = typeof model.describeState(state) === 'string';
  const shown = read.length || isNamed ? read : [...values.keys()];
  return abridgedList(shown.map((name) => `${name} is ${spelled(values.get(name))}`)) || undefined;
}

/** The same at an index of a path. */
export function valuesAlong(model: Kripke, path: Path, atom: Formula, index: number): string | undefined {
  const { states, actions, loop } = path;
  const target = states[index + 1] ?? (loop === undefined ? undefined : states[loop]);
  return valuesAt(model, atom, states[index], actions?.[index], target);
}
