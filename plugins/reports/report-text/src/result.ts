import type { Cases, Explanation, Nouns, Result, Violation, Violations, Witness } from '@tensekit/kernel';
import { printable } from '@tensekit/syntax';
import { explanationLines, formatBindings } from './explanation';
import { replayRemarks } from './replay';
import { satisfyingLines } from './satisfying';
import { counted, grouped, indented, paintOf, PLAIN, shortened, type Style } from './style';
import { witnessLines } from './witness';

const SHOWN_CASES = 10;
const SHOWN_BRANCHES = 2;
const ROWS_AND_CASES: Nouns = { row: 'row', case: 'case' };

/** One violating row on one line. */
export function formatViolation(
  { row, line, file, time, case: id, text, bindings, openAtEnd }: Violation,
  style: Style = PLAIN,
  nouns: Nouns = ROWS_AND_CASES,
): string {
  const facts = [
    line !== undefined ? `line ${line}${file === undefined ? '' : ` of ${file}`}` : file,
    id !== undefined && `${nouns.case} ${id}`,
    time !== undefined && `time ${time}`,
    formatBindings(bindings),
  ];
  const place = [`${nouns.row} ${row}`, ...facts.filter(Boolean)].join(', ');
  return (
    printable(place) +
    (openAtEnd ? style.yellow(' (still open at the end)') : '') +
    (text ? `: ${style.dim(printable(shortened(text, 160)))}` : '')
  );
}

/** Why a row breaks a property, and the other rows that are to blame. */
export function formatBlame({ reason, related = [] }: Violation, style: Style = PLAIN, nouns?: Nouns): string[] {
  const others = related.map((other) => `see ${formatViolation({ ...other, case: undefined }, style, nouns)}`);
  return indented([...(reason ? [printable(shortened(reason, 400))] : []), ...others]);
}

function violationLines({ count, rows, samples }: Violations, style: Style, nouns: Nouns): string[] {
  if (!count) return [];
  const shown = samples ?? rows.slice(0, 5).map((row) => ({ row }));
  const more = count > shown.length ? [`… and ${grouped(count - shown.length)} more`] : [];
  return [
    `${counted(count, nouns.row)} ${count === 1 ? 'breaks' : 'break'} it:`,
    ...indented([
      ...shown.flatMap((one) => [formatViolation(one, style, nouns), ...formatBlame(one, style, nouns)]),
      ...more,
    ]),
  ];
}

function caseLine({ total, failing, ids }: Cases, noun: string): string {
  if (!failing) return `none of ${counted(total, noun)} fails`;
  const shown = [...ids.slice(0, SHOWN_CASES), ...(failing > SHOWN_CASES ? ['…'] : [])];
  const listed = printable(shown.join(', '));
  return `${grouped(failing)} of ${counted(total, noun)} ${failing === 1 ? 'fails' : 'fail'}${listed && `: ${listed}`}`;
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

function pathLines(heading: string, path: Witness, style: Style): string[] {
  const loop = path.loop === undefined ? '' : `, looping back to step ${path.loop}`;
  return [`${heading}${loop}:`, ...witnessLines(path, style).slice(1)];
}

const refersToBranch = (explanation?: Explanation): boolean =>
  explanation !== undefined &&
  (explanation.at.label.includes('of a branch') || explanation.because.some(refersToBranch));

/** The first sub-witnesses. */
function branchLines({ branches = [] }: Witness, style: Style): string[] {
  return branches.slice(0, SHOWN_BRANCHES).flatMap((branch) => {
    const [from, to] = branch.at;
    const heading = `a branch for ${from === to ? `step ${to}` : `[${from},${to}]`}`;
    return [...pathLines(heading, branch, style), ...indented(branchLines(branch, style))];
  });
}

/** What a result says besides its verdict and method. */
function detailLines(result: Result, style: Style): string[] {
  const {
    message,
    verdict,
    witness,
    violations,
    cases,
    conflict,
    notes = [],
    explanation,
    nouns = ROWS_AND_CASES,
  } = result;
  return [
    ...(message && verdict !== 'error' ? [printable(message)] : []),
    ...(result.value === undefined ? [] : [`value: ${printable(String(result.value))}`]),
    ...(result.robustness === undefined ? [] : [`robustness ${result.robustness}`]),
    ...(cases ? [caseLine(cases, nouns.case)] : []),
    ...(violations ? violationLines(violations, style, nouns) : []),
    ...(witness ? witnessLines(witness, style) : []),
    ...(result.example ? pathLines('example', result.example, style) : []),
    ...(refersToBranch(explanation) ? branchLines(witness ?? result.example ?? {}, style) : []),
    ...(result.satisfying ? satisfyingLines(result.satisfying) : []),
    ...(conflict ? ['these conflict:', ...indented(conflict.map(printable))] : []),
    ...notes.map((note) => `note: ${printable(note)}`),
    ...(result.certified ? ['a separate check confirmed the proof'] : []),
    ...replayRemarks(result).map((remark) => `note: ${printable(remark)}`),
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
