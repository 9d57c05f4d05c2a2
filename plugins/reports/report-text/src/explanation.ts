import type { Explanation, Place } from '@tensekit/kernel';
import { printable } from '@tensekit/syntax';
import { shortened, type Style } from './style';

export const formatBindings = (bindings: Readonly<Record<string, string>> = {}): string =>
  Object.entries(bindings)
    .map(([name, value]) => `${name} = ${value}`)
    .join(', ');

/** A binding is shown where it is made, not again on the lines below. */
export function explanationLines(
  { formula, holds, at, note, because }: Explanation,
  style: Style,
  outer?: Place,
): string[] {
  const fresh = Object.entries(at.bindings ?? {}).filter(([name, value]) => outer?.bindings?.[name] !== value);
  const bound = formatBindings(Object.fromEntries(fresh));
  const verdict = holds ? style.green('holds') : style.red('fails');
  const place = printable(`at ${at.label}${bound && ` with ${bound}`}`);
  const lines = [
    `${printable(shortened(formula, 100))} ${verdict} ${style.dim(place)}${note ? `: ${printable(note)}` : ''}`,
  ];
  because.forEach((reason, index) => {
    const [first, rest] = index === because.length - 1 ? ['└─ ', '   '] : ['├─ ', '│  '];
    lines.push(...explanationLines(reason, style, at).map((line, row) => style.dim(row ? rest : first) + line));
  });
  return lines;
}
