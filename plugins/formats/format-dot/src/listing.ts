import type { ReadContext, Run } from '@tensekit/kernel';
import { resolveDeadlocks, type KripkeListing } from '@tensekit/models';
import { InputError, locate, type Location, type SourceText } from '@tensekit/syntax';
import type { DotNode, Drawing } from './parser';
import type { Token } from './tokens';

const ENTITIES = new Map(Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', nbsp: ' ', not: '¬', empty: '∅' }));
const NEGATION = /^[!¬~]\s*/;
const TRUTHS = new Map(
  Object.entries({ true: true, yes: true, '1': true, false: false, no: false, '0': false, '': false }),
);

/** Names between commas, or between blanks where there is no comma. */
function namesIn(list: string): string[] {
  return list
    .split(/[,;&∧]/.test(list) ? /[,;&∧]/ : /(?<![!¬~\s])\s+/)
    .map((name) => name.trim())
    .filter((name) => name && name !== '∅');
}

/** The lines of a label as it is drawn. */
function linesOf({ kind, text }: Token): string {
  if (kind !== 'html')
    return text
      .replace(/\\[NG]/g, '')
      .replace(/\\[nlr]|(?<!\\)\|/g, '\n')
      .replace(/\\(.)/g, '$1');
  const plain = text.replace(/<(br|\/td)\b[^<>]*>/gi, '\n').replace(/<[^<>]*>/g, '');
  return plain.replace(/&(\w+);/g, (entity, name: string) => ENTITIES.get(name) ?? entity);
}

/** The atoms that a node mentions, some of them perhaps negated. */
function literalsOf({ name, attributes }: DotNode): string[] {
  const listed = attributes.get('labels');
  if (listed) return namesIn(listed.text.replace(/[{}]/g, ''));
  const label = attributes.get('label');
  const text = label ? linesOf(label) : '';
  const lines = (/\{([^{}]*)\}/.exec(text)?.[1] ?? text).split('\n');
  if (lines[0].startsWith(`${name.text}:`)) lines[0] = lines[0].slice(name.text.length + 1);
  else if (lines.length > 1 && lines[0].trim() === name.text) lines.shift();
  return lines.flatMap(namesIn);
}

/** Whether the node is drawn as nothing, or as a dot: the tail of the arrow that marks an initial state. */
function looksLikeMarker({ attributes, name }: DotNode): boolean {
  const [shape = '', style = '', label] = ['shape', 'style', 'label'].map((key) => attributes.get(key)?.text);
  const isBlank = /^(|start|init|initial)$/i.test((label ?? name.text).trim());
  return shape === 'point' || style.includes('invis') || (isBlank && ['none', 'plain', 'plaintext'].includes(shape));
}

function fairnessOf(states: readonly DotNode[]): number[][] {
  const sets = new Map<string, number[]>();
  states.forEach(({ attributes }, state) => {
    const text = attributes.get('fair')?.text ?? '';
    // Here 0 and 1 are names, since sets are often numbered.
    const truth = /^\d/.test(text) ? undefined : TRUTHS.get(text.toLowerCase());
    for (const name of truth === undefined ? namesIn(text) : truth ? [''] : []) {
      if (!sets.has(name)) sets.set(name, []);
      sets.get(name)?.push(state);
    }
  });
  return [...sets.values()];
}

/** A state's name is an atom too, unless some label has that name. */
function labelsOf(
  states: readonly DotNode[],
  declared: readonly string[],
  run: Run,
): Pick<KripkeListing, 'labels' | 'atoms'> {
  const atoms = new Set(declared);
  const labels = states.map((state) => {
    run.tick();
    const literals = literalsOf(state);
    for (const literal of literals) atoms.add(literal.replace(NEGATION, ''));
    return literals.filter((literal) => !NEGATION.test(literal)).concat(state.name.text);
  });
  states.forEach(({ name }, state) => atoms.has(name.text) && labels[state].pop());
  return { labels, atoms: [...atoms] };
}

/** Reads a drawing as a Kripke structure. */
export function listingOf(
  { nodes, attributes }: Drawing,
  source: SourceText,
  { options, run }: ReadContext,
): KripkeListing {
  const placeOf = ({ start, end }: Token): Location => locate(source, start, end);
  const isInitial = (node: DotNode): boolean => {
    const flag = node.attributes.get('initial');
    const truth = TRUTHS.get(flag?.text.toLowerCase() ?? '');
    if (!flag || truth !== undefined) return truth === true;
    throw new InputError({ code: 'bad-attribute', message: '"initial" is true or false', location: placeOf(flag) });
  };
  const entered = new Uint8Array(nodes.length);
  for (const { next } of nodes) for (const target of next) entered[target] = 1;
  const isMarker = nodes.map((node, number) => !entered[number] && looksLikeMarker(node) && !isInitial(node));
  const states = nodes.filter((_, number) => !isMarker[number]);
  if (!states.length)
    throw new InputError({ code: 'empty-input', message: 'the graph has no state', location: { file: source.name } });

  let count = 0;
  const stateOf = isMarker.map((marker) => (marker ? 0 : count++));
  const successors = ({ next }: DotNode): number[] => {
    run.tick(next.length);
    return (next.length > 1 ? [...new Set(next)] : next).map((number) => stateOf[number]);
  };
  const initial = nodes.flatMap((node, number) =>
    isMarker[number] ? successors(node) : isInitial(node) ? [stateOf[number]] : [],
  );
  if (!initial.length) {
    const message = `no state is marked as initial, so the first, ${JSON.stringify(states[0].name.text)}, is taken`;
    run.warn({
      code: 'no-initial-state',
      message,
      hint: 'mark it with [initial=true]',
      location: placeOf(states[0].name),
    });
  }
  const listing = {
    names: states.map(({ name }) => name.text),
    initial: initial.length ? initial : [0],
    next: states.map(successors),
    fairness: fairnessOf(states),
    ...labelsOf(states, namesIn(attributes.get('atoms')?.text ?? ''), run),
  };
  return resolveDeadlocks(listing, options, (state) => placeOf(states[state].name));
}
