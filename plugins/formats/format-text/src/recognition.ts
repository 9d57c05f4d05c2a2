// Tells a text log from a table. The table formats bid at most 0.3, and the formats of models 0.9.
import { isPlainName, withoutCodes } from '@tensekit/logs';
import { commonLayout, roughLayout, Sample } from './detection';
import { pastTime, upToTime, type Layout } from './layouts';

const [TIMED, UNTIMED, LAST_RESORT] = [0.7, 0.35, 0.02];
const DELIMITERS = [',', ';', '\t', '|'];
const MAX_TITLE_LINES = 30;

const VALUE = /^(?:[+-]?[\d.,]+|true|false|yes|no)$/i;

// eslint-disable-next-line no-control-regex
const CONTROLS = /[\0-\x06\x0e-\x1a\x1c-\x1f]/g;

/** A crash leaves runs of zeros in a log, so each run counts once. */
export const looksBinary = (text: string): boolean =>
  (text.replace(/\0{16,}/g, '').match(CONTROLS)?.length ?? 0) > Math.max(2, text.length / 50);

const cellsOf = (line: string, delimiter: string): string[] =>
  line.split(delimiter).map((cell) => cell.trim().replace(/^"|"$/g, ''));

const isName = (cell: string): boolean =>
  cell.length < 60 && cell.split(' ').length <= 5 && !/=|\d:\d\d|^[\d.,+-]+$/.test(cell);

function hasHeader(lines: readonly string[], delimiter: string, isUsed: (name: string) => boolean): boolean {
  const widths = lines.map((line) => line.replace(/"[^"]*"/g, '').split(delimiter).length);
  return lines.slice(0, MAX_TITLE_LINES).some((line, index) => {
    const names = cellsOf(line, delimiter);
    const rows = widths.slice(index + 1);
    const fitting = rows.filter((width) => width === widths[index]).length;
    if (names.length < 2 || !names.every(isName)) return false;
    if (names.some((name) => isPlainName(name) || isUsed(name))) return index === 0 || 2 * fitting > rows.length;
    // Prose has a space after each comma, and sentences for names.
    const isProse = line.includes(`${delimiter} `) && names.some((name) => name.includes(' '));
    const needed = isProse ? Infinity : index ? Math.max(2, 0.9 * rows.length) : 0.7 * rows.length;
    return fitting >= needed && fitting >= index;
  });
}

/** Whether each time is a whole cell of a table, where a log would have a gap or decimals after it. */
function timesAreCells(sample: Sample, layout: Layout, delimiter: string): boolean {
  if (layout.name !== 'timed') return false;
  const timed = sample.matching(pastTime(layout, ''));
  return (
    sample.matching(`${upToTime(layout, '')}"?(?:\\${delimiter}(?!\\d{3,9}[ \\]:|])|\\n)`, timed).length ===
    timed.length
  );
}

/** `isUsed` tells whether a formula has this name. */
export function certaintyOf(head: string, isUsed: (name: string) => boolean): number {
  if (looksBinary(head)) return LAST_RESORT;
  const whole = withoutCodes(head);
  const sample = new Sample(whole.slice(0, whole.lastIndexOf('\n') + 1 || undefined));
  const lines = sample.lines.map((line) => line.slice(0, -1));
  if (!lines.length || /^\s*(?:[[{]\s*(?:[{"]|$)|<[?!a-z]|sep=.$)/i.test(lines[0])) return LAST_RESORT;
  if (commonLayout(sample)) return TIMED;
  const [first] = cellsOf(lines[0], ',');
  const headed = DELIMITERS.filter((delimiter) => hasHeader(lines, delimiter, isUsed));
  const isPlain = (delimiter: string): boolean => cellsOf(lines[0], delimiter).some(isPlainName);
  if (headed.some(isPlain) || (isPlainName(first) && first === lines[0].replace(/"/g, '').trim())) return LAST_RESORT;
  const layout = roughLayout(sample);
  if (layout && layout.name !== 'timed') return TIMED;
  if (layout) {
    const opensLine = !layout.wordsBefore && !layout.glued;
    const isTable = headed.length
      ? !opensLine || headed.some((delimiter) => timesAreCells(sample, layout, delimiter))
      : [',', ';'].some((delimiter) => timesAreCells(sample, layout, delimiter) && !whole.includes(`${delimiter} `));
    return isTable ? LAST_RESORT : TIMED;
  }
  const isColumn =
    isName(first) && (isUsed(first) || (lines.length > 1 && lines.slice(1).every((line) => VALUE.test(line))));
  const isNumbers = lines.every((line) => /^[\d.,;\t +-]+$/.test(line));
  return headed.length || isColumn || isNumbers ? LAST_RESORT : UNTIMED;
}
