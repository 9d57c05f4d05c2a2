import type { InputSummary, Report, Result } from '@tensekit/kernel';
import { printable } from '@tensekit/syntax';
import { grouped, paintOf, PLAIN, shortened, type Style } from './style';

function describeInput(input: InputSummary): string[] {
  return Object.entries(input).map(([key, value]) => {
    const name = key.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
    if (typeof value === 'number') return `${grouped(value)} ${value === 1 ? name.replace(/s\b/, '') : name}`;
    if (key === 'states' || key === 'transitions') return `${grouped(String(value))} ${name}`;
    if (typeof value !== 'object') return `${name} ${value}`;
    return `${name}: ${Object.entries(value)
      .map(([role, choice]) => `${role} = ${choice}`)
      .join(', ')}`;
  });
}

/** The closing line: what was read, and how many properties got each verdict. */
export function formatSummary(
  { name, input, results }: Pick<Report, 'name' | 'input' | 'results'>,
  style: Style = PLAIN,
): string {
  const tally = (['holds', 'fails', 'computed', 'unknown', 'error'] as const).flatMap((verdict) => {
    const count = results.filter((result) => result.verdict === verdict).length;
    return count ? paintOf(verdict, style)(`${count} ${count === 1 ? verdict : verdict.replace(/s$/, '')}`) : [];
  });
  const facts = describeInput(input).join(', ');
  return `${printable(facts ? `${name} (${facts})` : name)}: ${tally.join(', ') || 'no properties'}`;
}

/** Properties against semantics, for results that judge each property in several ways. */
export function formatTable(results: readonly Result[], style: Style = PLAIN): string {
  const columns = [...new Set(results.map(({ semantics = '' }) => semantics))];
  const rows: Result[][] = [];
  for (const result of results) {
    const row = rows.at(-1);
    const continues = row?.every(({ name, semantics }) => name === result.name && semantics !== result.semantics);
    if (row && continues) row.push(result);
    else rows.push([result]);
  }
  const heading = ['property', 'logic', ...columns, 'procedure'];
  const cells = rows.map((row) => [
    shortened(printable(row[0].name ?? ''), 60),
    row[0].logic ?? '',
    ...columns.map((column) => row.find(({ semantics }) => semantics === column)?.verdict ?? '-'),
    [...new Set(row.map(({ procedure }) => procedure))].filter(Boolean).join(', '),
  ]);
  const widths = heading.map((title, index) => Math.max(title.length, ...cells.map((row) => row[index].length)));
  const pad = (text: string, index: number): string =>
    index === widths.length - 1 ? text : text.padEnd(widths[index]);
  const paint = (text: string, index: number): string =>
    index >= 2 && index < widths.length - 1 && text !== '-'
      ? paintOf(text as Result['verdict'], style)(pad(text, index))
      : pad(text, index);
  return [style.bold(heading.map(pad).join('  ')), ...cells.map((row) => row.map(paint).join('  '))].join('\n');
}
