import type { Side } from '@tensekit/hs-tracks';
import { printable } from '@tensekit/syntax';
import type { Descriptor } from './descriptors';

interface Branch {
  readonly side: Side;
  readonly subtree: Descriptor;
}

/** Names that could be taken for the punctuation around them are quoted. */
const quoted = (name: string): string =>
  printable(/^[^\s,(){}"\\]+$|^\[[^,(){}"\\]*\]$/.test(name) ? name : JSON.stringify(name));

const labelOf = ({ first, internal, last }: Descriptor): string =>
  `(${quoted(first)}, {${internal.map(quoted).join(', ')}}, ${quoted(last)})`;

/** Subtrees in an order that depends on them alone, not on which was built first. */
function compare(a: Descriptor, b: Descriptor): number {
  if (a === b) return 0;
  const [left, right] = [labelOf(a), labelOf(b)];
  const order =
    a.internal.length - b.internal.length ||
    a.prefixes.length - b.prefixes.length ||
    a.suffixes.length - b.suffixes.length;
  if (order || left !== right) return order || (left < right ? -1 : 1);
  const [ours, theirs] = [branchesOf(a), branchesOf(b)];
  const differing = ours.findIndex(({ subtree }, i) => subtree !== theirs[i].subtree);
  return differing < 0 ? 0 : compare(ours[differing].subtree, theirs[differing].subtree);
}

const sortedBranches = new WeakMap<Descriptor, Branch[]>();

function branchesOf(descriptor: Descriptor): Branch[] {
  const along = (side: Side, subtrees: readonly Descriptor[]): Branch[] =>
    [...subtrees].sort(compare).map((subtree) => ({ side, subtree }));
  const branches = sortedBranches.get(descriptor) ?? [
    ...along('B', descriptor.prefixes),
    ...along('E', descriptor.suffixes),
  ];
  sortedBranches.set(descriptor, branches);
  return branches;
}

/** One line for each node, indented, and marked with the kind of edge that leads to it. */
export function descriptorToTree(descriptor: Descriptor): string {
  const lines = [labelOf(descriptor)];
  const printBelow = (node: Descriptor, indent: string): void =>
    branchesOf(node).forEach(({ side, subtree }, i, branches) => {
      const last = i === branches.length - 1;
      lines.push(`${indent}${last ? '└' : '├'}─${side} ${labelOf(subtree)}`);
      printBelow(subtree, indent + (last ? '    ' : '│   '));
    });
  printBelow(descriptor, '');
  return lines.join('\n');
}

/** Graphviz reads backslashes and HTML entities even in a quoted label. */
const dotString = (text: string): string => `"${text.replace(/["\\]/g, '\\$&').replaceAll('&', '&amp;')}"`;

/** A Graphviz graph with solid B-edges and dashed E-edges. A subtree that occurs several times is drawn once. */
export function descriptorToDot(descriptor: Descriptor): string {
  const numbers = new Map([[descriptor, 0]]);
  const lines: string[] = [];
  for (const [node, number] of numbers) {
    lines.push(`n${number} [label=${dotString(labelOf(node))}];`);
    for (const { side, subtree } of branchesOf(node)) {
      if (!numbers.has(subtree)) numbers.set(subtree, numbers.size);
      lines.push(`n${number} -> n${numbers.get(subtree)} [label="${side}"${side === 'E' ? ', style=dashed' : ''}];`);
    }
  }
  return ['digraph descriptor {', '  node [shape=box];', ...lines.map((line) => `  ${line}`), '}'].join('\n');
}
