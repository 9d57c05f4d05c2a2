import type { InputSummary, SurveyedField } from '@tensekit/kernel';
import type { Inspection } from '@tensekit/models';
import type { Style } from '@tensekit/report-text';
import { printable } from '@tensekit/syntax';

type Row = readonly string[];

const MAX_FIELDS = 60;
const MAX_NAMES = 30;
const VALUE_WIDTH = 28;
const VALUES_WIDTH = 70;

const grouped = (count: number | undefined): string => count?.toLocaleString('en') ?? '';
const clipped = (text: string, width: number): string => (text.length > width ? `${text.slice(0, width - 1)}…` : text);

function aligned(rows: readonly Row[]): string[] {
  const cells = rows.map((row) => row.map((cell) => printable(cell.replace(/\s+/g, ' '))));
  const widths = cells[0].map((_, column) => Math.max(...cells.map((row) => row[column].length)));
  return cells.map((row) => `  ${row.map((cell, column) => cell.padEnd(widths[column])).join('  ')}`.trimEnd());
}

function factRows(facts: InputSummary): Row[] {
  return Object.entries(facts).flatMap(([key, value]) => {
    const text =
      typeof value === 'number'
        ? grouped(value)
        : typeof value === 'object'
          ? Object.entries(value)
              .map(([role, choice]) => `${role} = ${choice}`)
              .join(', ')
          : String(value);
    return text ? [[key.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`), text]] : [];
  });
}

function valuesOf({ range, common = [], distinct = common.length }: SurveyedField): string {
  if (range && (distinct > common.length || !common.length)) return `${range[0]} to ${range[1]}`;
  const shown: string[] = [];
  for (const { value, count } of common) {
    const text = `${clipped(value, VALUE_WIDTH)}${count > 1 ? ` (${grouped(count)})` : ''}`;
    if (shown.length && [...shown, text].join(', ').length > VALUES_WIDTH) break;
    shown.push(text);
  }
  return [...shown, ...(distinct > shown.length ? ['…'] : [])].join(', ');
}

function listed(title: string, names: readonly string[] = []): Row[] {
  const more = names.length > MAX_NAMES ? ` and ${grouped(names.length - MAX_NAMES)} more` : '';
  const shown = names.slice(0, MAX_NAMES).map((name) => clipped(name, 2 * VALUE_WIDTH));
  return names.length ? [[title, shown.join(', ') + more]] : [];
}

function fieldTable({ noun, fields }: Inspection, style: Style): string[] {
  if (!fields.length) return [];
  const rows = fields
    .slice(0, MAX_FIELDS)
    .map((field) => [
      field.name,
      field.role ? `${field.type} (${field.role})` : field.type,
      grouped(field.present),
      grouped(field.distinct),
      valuesOf(field),
    ]);
  const used = (_: string, column: number): boolean => rows.some((row) => row[column]);
  const [heading, ...lines] = aligned(
    [[noun, 'type', 'present', 'distinct', 'values'], ...rows].map((row) => row.filter(used)),
  );
  const more =
    fields.length > MAX_FIELDS ? [`  and ${grouped(fields.length - MAX_FIELDS)} more; --json lists all`] : [];
  return ['', style.bold(heading), ...lines, ...more];
}

/** What `tense inspect` prints. */
export function formatInspection(name: string, inspection: Inspection, style: Style): string {
  const { formats, kind, input, atoms, properties } = inspection;
  const facts = [
    ['format', formats.join(', ')],
    ['kind', kind],
    ...factRows(input),
    ...listed('atoms', atoms),
    ...listed('properties', properties),
  ];
  return [style.bold(printable(name)), ...aligned(facts), ...fieldTable(inspection, style)].join('\n');
}
