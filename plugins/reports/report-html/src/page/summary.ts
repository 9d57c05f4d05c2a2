import type { InputSummary, Report, Result, Verdict } from '@tensekit/kernel';
import { formatDiagnostic, type Diagnostic } from '@tensekit/syntax';
import { amount, clipped, linesOf, titleOf } from '../text';
import { headings, markup, table, type Content, type Markup } from './markup';

const VERDICTS: readonly Verdict[] = ['fails', 'error', 'unknown', 'holds'];

export const badge = (verdict: Verdict, text: string = verdict): Markup =>
  markup`<span class="badge ${verdict}">${text}</span>`;

export function diagnosticsView(diagnostics: readonly Diagnostic[] = [], severity: 'error' | 'warning'): Content {
  return diagnostics.map((diagnostic) => {
    const lines = formatDiagnostic(diagnostic, severity).split('\n');
    return markup`<pre class="${severity}">${lines.map((line) => markup`${clipped(line, 500)}\n`)}</pre>`;
  });
}

function factsOf(input: InputSummary): string[] {
  return Object.entries(input).map(([key, value]) => {
    const name = key.replace(/[A-Z]/g, ' $&').toLowerCase();
    if (typeof value === 'object') return `${name}: ${linesOf(value).join(', ')}`;
    return typeof value === 'number' && name.endsWith('s') ? amount(value, name.slice(0, -1)) : `${name}: ${value}`;
  });
}

/** What a result amounts to, in a few words. */
function gistOf({ violations, cases, nouns, witness, message, warnings }: Result): string {
  const parts = [
    violations?.count && amount(violations.count, nouns?.row ?? 'row'),
    cases?.failing && `${cases.failing} of ${amount(cases.total, nouns?.case ?? 'case')}`,
    witness?.path && `${witness.loop === undefined ? 'track' : 'lasso'} of ${amount(witness.path.length, 'state')}`,
    message && clipped(message, 80),
    warnings && amount(warnings.length, 'warning'),
  ];
  return parts.filter(Boolean).join(', ');
}

export function summaryView({ name, input, results, warnings }: Report): Markup {
  const tally = VERDICTS.map((verdict) => {
    const count = results.filter((result) => result.verdict === verdict).length;
    return count > 0 && badge(verdict, `${count} ${count === 1 ? verdict : verdict.replace(/s$/, '')}`);
  });
  const rows = results.map(
    (result, index) =>
      markup`<tr><td>${badge(result.verdict)}</td><th scope="row"><a href="#property-${index + 1}">${clipped(titleOf(result), 160)}</a></th><td class="quiet">${[result.logic, result.semantics].filter(Boolean).join(', ')}</td><td class="quiet">${gistOf(result)}</td></tr>\n`,
  );
  const overview = table('Properties', headings(['verdict', 'property', 'read as', 'found']), rows);
  return markup`<header><p class="brand">Tensekit report</p><h1>${name}</h1><p class="quiet">${factsOf(input).join(' · ')}</p><p class="tally">${tally}</p></header>
${diagnosticsView(warnings, 'warning')}${rows.length > 0 && markup`<nav class="summary" aria-label="Properties">${overview}</nav>`}\n`;
}
