import { clipped, escaped } from '../text';
import type { Emphasis, Picture, PictureEdge, PictureNode } from './picture';

const MAX_LINE = 64;
const MAX_TITLE = 100;
const QUIET = '#5d6578';

const NODE_STYLES: Record<Emphasis, string> = {
  plain: '',
  marked: ' class="marked" color="#b9202f" fillcolor="#fde9ea" penwidth=1.6',
  faint: ` class="faint" style="rounded,dashed" fontcolor="${QUIET}"`,
};

const EDGE_STYLES: Record<Emphasis, string> = {
  plain: '',
  marked: ' class="marked" color="#b9202f" fontcolor="#b9202f" penwidth=2 weight=8',
  faint: ' class="faint" style=dashed',
};

/** Graphviz reads `\N` and its kin even in a label in markup, and refuses an element that is empty. */
const labelText = (text: string, width: number = MAX_LINE): string =>
  escaped(clipped(text.trim() ? text : '␣', width)).replaceAll('\\', '\\\\');

const small = (text: string, width?: number): string =>
  `<font point-size="10" color="${QUIET}">${labelText(text, width)}</font>`;

function stacked(rows: readonly string[]): string {
  const cells = rows.map((row) => `<tr><td>${row}</td></tr>`).join('');
  return `<<table border="0" cellspacing="0" cellpadding="1">${cells}</table>>`;
}

function nodeLines({ above, lines, below, emphasis, initial }: PictureNode, name: string): string[] {
  const main = (lines.length ? lines : ['']).map((line) => labelText(line));
  const label = stacked([...(above ? [small(above)] : []), ...main, ...(below ? [small(below)] : [])]);
  const entry = [`${name}_in [shape=point width=0.07 class="entry" fillcolor="#8891a7"]`, `${name}_in -> ${name}`];
  return [`${name} [label=${label}${NODE_STYLES[emphasis]}]`, ...(initial ? entry : [])];
}

function edgeLine(
  { from, to, label, emphasis, isLoose }: PictureEdge,
  nameOf: (id: PictureNode['id']) => string,
): string {
  const attributes =
    `${label ? `label=<  ${labelText(label)}  >` : ''}${EDGE_STYLES[emphasis]}${isLoose ? ' constraint=false' : ''}`.trim();
  return `${nameOf(from)} -> ${nameOf(to)}${attributes && ` [${attributes}]`}`;
}

function bodyOf({ title, caption, nodes, edges }: Picture, index: number): string[] {
  const nameOf = (id: PictureNode['id']): string => `p${index}_${id}`;
  const lines = [
    ...nodes.flatMap((node) => nodeLines(node, nameOf(node.id))),
    ...edges.map((edge) => edgeLine(edge, nameOf)),
  ];
  if (title === undefined) return lines;
  const label = stacked([`<b>${labelText(title, MAX_TITLE)}</b>`, small(caption, 2 * MAX_TITLE)]);
  const inside = [`label=${label} color="#dfe2ea" style=rounded margin=16`, ...lines];
  return [`subgraph cluster_${index} {`, ...inside.map((line) => `  ${line}`), '}'];
}

/** The pictures side by side. One with a title gets a frame. */
export function dotOf(pictures: readonly Picture[]): string {
  const direction = pictures.every((picture) => picture.direction === 'LR') ? 'LR' : 'TB';
  const font = 'fontname="Helvetica" fontcolor="#1b1f2b"';
  const bodies = pictures.map(bodyOf);
  const lines = [
    `graph [rankdir=${direction} ${font} fontsize=14 pad=0.15 nodesep=0.3 ranksep=0.35]`,
    `node [shape=box style="rounded,filled" ${font} fontsize=12 color="#8891a7" fillcolor="#f7f8fb" margin="0.12,0.05" height=0.35]`,
    `edge [${font} fontsize=10 color="#8891a7" arrowsize=0.7]`,
    // Graphviz stacks from the bottom up when it draws from left to right.
    ...(direction === 'LR' ? bodies.reverse() : bodies).flat(),
  ];
  return `digraph tensekit {\n${lines.map((line) => `  ${line}\n`).join('')}}\n`;
}
