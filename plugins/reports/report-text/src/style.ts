import type { Verdict } from '@tensekit/kernel';

type Paint = (text: string) => string;

/** How text is coloured. The result of picocolors' `createColors` is one. */
export interface Style {
  readonly green: Paint;
  readonly red: Paint;
  readonly yellow: Paint;
  readonly dim: Paint;
  readonly bold: Paint;
}

export const PLAIN: Style = { green: String, red: String, yellow: String, dim: String, bold: String };

export function paintOf(verdict: Verdict, style: Style): Paint {
  if (verdict === 'unknown') return style.yellow;
  return verdict === 'fails' || verdict === 'unsat' || verdict === 'error' ? style.red : style.green;
}

export const indented = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);

/** `1,234`, without the cost of loading locale data. */
export const grouped = (count: number | string): string => String(count).replace(/(?<!\..*)\B(?=(\d{3})+\b)/g, ',');

export const counted = (count: number, noun: string): string => `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;

export const shortened = (text: string, width: number): string =>
  text.length > width ? `${text.slice(0, width - 1)}…` : text;
