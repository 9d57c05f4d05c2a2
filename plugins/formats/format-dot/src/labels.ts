// What the labels of a drawing say: first the text as Graphviz draws it, then the atoms and values in it.
import { decodeHTMLStrict } from 'entities/decode';
import type { DotNode } from './parser';

export const NEGATION = /^[!¬~]\s*/;

/** Blanks part names, but not after a negation or around a comparison. */
const BETWEEN_NAMES = /(?<![!¬~\s=<>≠≤≥])\s+(?![\s=<>≠≤≥]|!=)/;

/** Names between commas, or between blanks where there is no comma. */
export function namesIn(list: string): string[] {
  return list
    .split(/[,;&∧]/.test(list) ? /[,;&∧]/ : BETWEEN_NAMES)
    .map((name) => name.trim())
    .filter((name) => name && name !== '∅');
}

export const decoded = (text: string): string => (text.includes('&') ? decodeHTMLStrict(text) : text);

const withBreaks = (text: string): string =>
  decoded(text).replace(/\\([^])/g, (_, sign: string) => ('nlr'.includes(sign) ? '\n' : sign));

/** In a record, bars part the fields, braces only turn them, and `<name>` is a port. */
const fieldsOf = (text: string): string =>
  text.replace(/\\[^]|<[^<>|]*>|[{}|]/g, (part) => (part[0] === '\\' ? part : part[0] === '<' ? '' : '\n'));

function withoutMarkup(html: string): string {
  const lines = html.replace(/<!--[^]*?-->|[\r\n\t]/g, '').replace(/<(br|\/td)\b[^<>]*>/gi, '\n');
  return decoded(lines.replace(/<[^<>]*>/g, ''));
}

/** The lines of a node's label as it is drawn; none if it shows only the node's name by default. */
export function linesOf({ name, attributes }: DotNode, graph: string): string[] {
  const label = attributes.get('label');
  if (!label || label.text === '\\N') return [];
  const text = label.text.replace(/\\[^]/g, (pair) => ({ N: name.text, G: graph, E: '' })[pair[1]] ?? pair);
  const isRecord = /^m?record$/i.test(attributes.get('shape')?.text ?? '');
  const drawn = label.kind === 'html' ? withoutMarkup(text) : withBreaks(isRecord ? fieldsOf(text) : text);
  return drawn.split(/\r?\n/).flatMap((line) => line.trim() || []);
}

/** The atoms that a node mentions, some of them perhaps negated. */
export function literalsOf(node: DotNode, graph: string): string[] {
  const listed = node.attributes.get('labels');
  if (listed) return namesIn(decoded(listed.text).replace(/[{}]/g, ''));
  const text = linesOf(node, graph).join('\n');
  const braced = Array.from(text.matchAll(/\{([^{}]*)\}/g), ([, inside]) => inside);
  const lines = (braced.length ? braced.join('\n') : text).split(/[\n|]/);
  const id = node.name.text;
  if (lines[0].startsWith(`${id}:`)) lines[0] = lines[0].slice(id.length + 1);
  else if (lines.length > 1 && lines[0].trim() === id) lines.shift();
  return lines.flatMap(namesIn);
}
