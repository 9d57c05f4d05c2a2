// The small pieces that every view shares.
import type { Verdict } from '@tensekit/kernel';
import { element, type Child } from '../dom';
import { FORMULA, tokenAt } from '../tokens';

const MAX_FORMULA_LENGTH = 400;
const SIGNS: Partial<Record<Verdict, string>> = { holds: '✓', fails: '✕', error: '!' };

/** A verdict, told by its sign and its word as well as by its colour. */
export function badge(verdict: Verdict): HTMLElement {
  const sign = element('span', { 'aria-hidden': 'true' }, SIGNS[verdict] ?? '?');
  return element('span', { class: `badge ${verdict}` }, sign, verdict);
}

/** The sign alone, for where room is short. */
export function truthMark(holds: boolean): HTMLElement {
  const verdict = holds ? 'holds' : 'fails';
  return element('span', { class: `truth ${verdict}`, role: 'img', 'aria-label': verdict }, SIGNS[verdict]);
}

/** A formula in the editor's colours. */
export function formulaView(formula: string): HTMLElement {
  const text = formula.length > MAX_FORMULA_LENGTH ? `${formula.slice(0, MAX_FORMULA_LENGTH)}…` : formula;
  const tokens: Child[] = [];
  for (let start = 0; start < text.length;) {
    const { kind, end } = tokenAt(FORMULA, text, start);
    tokens.push(kind ? element('span', { class: `tok-${kind}` }, text.slice(start, end)) : text.slice(start, end));
    start = end;
  }
  return element('code', { title: text }, ...tokens);
}
