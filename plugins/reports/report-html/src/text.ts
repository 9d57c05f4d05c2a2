import type { Result, StateView } from '@tensekit/kernel';
import { printable } from '@tensekit/syntax';

/** XML has no way to write these: halves of surrogate pairs, and two non-characters. */
const UNWRITABLE = /[\ud800-\udfff\ufffe\uffff]/gu;

/** Text that stays text in HTML, in XML and in the labels of Graphviz, which misreads a lone `]`. */
export const escaped = (text: string): string =>
  printable(text)
    .replace(UNWRITABLE, '\ufffd')
    .replace(/[&<>"'\]]/g, (character) => `&#${character.charCodeAt(0)};`);

export const clipped = (text: string, width: number): string =>
  text.length <= width ? text : `${text.slice(0, width - 1).replace(/[\ud800-\udbff]$/, '')}…`;

export const amount = (count: number, noun: string): string =>
  `${String(count).replace(/\B(?=(\d{3})+$)/g, ',')} ${noun}${count === 1 ? '' : 's'}`;

export const titleOf = ({ name, formula }: Result): string => name ?? formula ?? 'property';

export const valueText = (value: unknown): string =>
  typeof value === 'boolean' ? String(value).toUpperCase() : String(value);

/** A state's name, or those of its values that pass the test. */
export function linesOf(view: StateView, isShown: (variable: string) => boolean = () => true): string[] {
  if (typeof view === 'string') return [view];
  return Object.keys(view)
    .filter(isShown)
    .map((variable) => `${variable} = ${valueText(view[variable])}`);
}

/** The variables that do not have one value in all these states; all of them if none varies. */
export function varyingIn(views: readonly StateView[]): Set<string> {
  const records = views.filter((view) => typeof view !== 'string');
  const variables = [...new Set(records.flatMap((record) => Object.keys(record)))];
  const varying = variables.filter((name) => records.some((record) => record[name] !== records[0][name]));
  return new Set(varying.length ? varying : variables);
}

export const range = (from: number, to: number): number[] =>
  Array.from({ length: Math.max(0, to - from) }, (_, offset) => from + offset);

/** The indices below `length`: all if there are at most `most`, else those near the ends and near each landmark. */
export function abridged(length: number, most: number, landmarks: readonly (number | undefined)[]): number[] {
  if (length <= most) return range(0, length);
  const centres = [
    ...new Set([0, length - 1, ...landmarks.flatMap((index) => (index !== undefined && index < length ? index : []))]),
  ];
  const reach = Math.floor(most / (2 * centres.length));
  const near = centres.flatMap((centre) => range(Math.max(0, centre - reach), Math.min(length, centre + reach + 1)));
  return [...new Set(near)].sort((a, b) => a - b);
}
