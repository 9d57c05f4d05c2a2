import type { Cases, Result, Violation, Violations } from '@tensekit/kernel';
import { printable } from '@tensekit/syntax';
import { explanationLines, formatBindings } from './explanation';
import { counted, grouped, indented, paintOf, PLAIN, shortened, type Style } from './style';
import { witnessLines } from './witness';

const SHOWN_CASES = 10;

/** One violating row on one line. */
export function formatViolation(
  { row, line, file, time, case: id, text, bindings, openAtEnd }: Violation,
  style: Style = PLAIN,
): string {
  const facts = [
    line !== undefined ? `line ${line}${file === undefined ? '' : ` of ${file}`}` : file,
    id !== undefined && `case ${id}`,
    time !== undefined && `time ${time}`,
    formatBindings(bindings),
  ];
  const place = [`row ${row}`, ...facts.filter(Boolean)].join(', ');
  return (
    printable(place) +
    (openAtEnd ? style.yellow(' (still open at the end)') : '') +
    (text ? `: ${style.dim(printable(shortened(text, 160)))}` : '')
  );
}

function violationLines({ count, rows, samples }: Violations, style: Style): string[] {
  if (!count) return [];
  const shown = samples ?? rows.slice(0, 5).map((row) => ({ row }));
  const more = count > shown.length ? [`… and ${grouped(count - shown.length)} more`] : [];
  return [
    `${counted(count, 'row')} ${count === 1 ? 'breaks' : 'break'} it:`,
    ...indented([...shown.map((one) => formatViolation(one, style)), ...more]),
  ];
}

function caseLine({ total, failing, ids }: Cases): string {
  if (!failing) return `none of ${counted(total, 'case')} fails`;
  const shown = [...ids.slice(0, SHOWN_CASES), ...(failing > SHOWN_CASES ? ['…'] : [])];
  return `${grouped(failing)} of ${counted(total, 'case')} ${failing === 1 ? 'fails' : 'fail'}: ${printable(shown.join(', '))}`;
}

/** The logic, semantics and procedure that gave a result, and the translations on the way. */
export function formatMethod({ logic, semantics, procedure, route, verdict }: Result): string {
  const parts = [
    logic && `logic ${logic}`,
    semantics && `semantics ${semantics}`,
    verdict !== 'translated' && procedure && `procedure ${procedure}`,
  ];
  return printable([...parts, route?.length && `via ${route.join(' → ')}`].filter(Boolean).join(', '));
}

/** What a result says besides its verdict and method. */
function detailLines(result: Result, style: Style): string[] {
  const { message, verdict, witness, violations, cases, conflict, notes = [], explanation } = result;
  return [
    ...(message && verdict !== 'error' ? [printable(message)] : []),
    ...(result.value === undefined ? [] : [`value: ${printable(String(result.value))}`]),
    ...(cases ? [caseLine(cases)] : []),
    ...(violations ? violationLines(violations, style) : []),
    ...(witness ? witnessLines(witness, style) : []),
    ...(conflict ? ['these conflict:', ...indented(conflict.map(printable))] : []),
    ...notes.map((note) => `note: ${printable(note)}`),
    ...(result.replayed === false ? ['note: the semantics could not replay this evidence within its budget'] : []),
    ...(explanation ? ['why:', ...indented(explanationLines(explanation, style))] : []),
  ];
}

/** A result's counterexample, rows, notes and explanation, as plain text. */
export const formatDetails = (result: Result): string => detailLines(result, PLAIN).join('\n');

function titleOf({ name, formula }: Result): string {
  return printable(shortened([...new Set([name, formula])].filter(Boolean).join(': '), 200));
}

export function formatResult(result: Result, style: Style = PLAIN): string {
  const heading = `${style.bold(paintOf(result.verdict, style)(result.verdict))}  ${titleOf(result)}`.trimEnd();
  const fragments = result.fragments?.map(({ name }) => name).join(', ');
  const method = formatMethod(result) + (fragments ? `; fragment ${printable(fragments)}` : '');
  return [heading, ...indented([style.dim(method), ...detailLines(result, style)])].join('\n');
}
