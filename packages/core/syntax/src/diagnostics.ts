import type { Formula } from './formula';
import { stretchInFile, type Origin } from './origins';

export interface SourceText {
  /** A file's name, or a label such as `formula`. */
  readonly name: string;
  readonly text: string;
  /** Of a property file with calls: what the offsets beyond its end stand for. */
  readonly origins?: readonly Origin[];
}

/** A place in a file. Lines and columns count from 1. */
export interface Location {
  readonly file: string;
  readonly line?: number;
  readonly column?: number;
  /** How many characters to underline. */
  readonly length?: number;
  readonly lineText?: string;
}

/** An error or a warning, as a value. */
export interface Diagnostic {
  /** Stable, in kebab case, such as `unknown-atom`. */
  readonly code: string;
  readonly message: string;
  /** What to do about it, such as `did you mean "ready"?`. */
  readonly hint?: string;
  readonly location?: Location;
  /** Further lines, such as the path that reaches a bad state. */
  readonly details?: readonly string[];
  /** The subformula at fault. The checker turns it into a location. */
  readonly about?: Formula;
}

/** The location of the characters from `start` up to `end`. */
export function locate({ name, text, origins }: SourceText, start: number, end: number = start + 1): Location {
  if (origins) return locate({ name, text }, ...stretchInFile(origins, start, end));
  let line = 1;
  let lineStart = 0;
  for (let at = text.indexOf('\n'); at >= 0 && at < start; at = text.indexOf('\n', at + 1)) {
    line++;
    lineStart = at + 1;
  }
  const lineEnd = text.indexOf('\n', lineStart);
  const lineText = text.slice(lineStart, lineEnd < 0 ? undefined : lineEnd).replace(/\r$/, '');
  const length = Math.max(1, Math.min(end, lineStart + lineText.length) - start);
  return { file: name, line, column: start - lineStart + 1, length, lineText };
}

function formatPlace({ file, line, column }: Location): string {
  return [file, line, line === undefined ? undefined : column].filter((part) => part !== undefined).join(':');
}

/** A diagnostic on one line: place, cause and hint. */
export function summarise({ location, message, hint }: Diagnostic): string {
  return `${location ? `${formatPlace(location)}: ` : ''}${message}${hint ? `; ${hint}` : ''}`;
}

const BAD_INPUT = Symbol.for('tensekit.bad-input');

/** Thrown for a fault in what the user gave: a model, a log, a formula or an option. */
export class InputError extends Error {
  readonly [BAD_INPUT] = true;
  readonly diagnostics: readonly Diagnostic[];

  constructor(...diagnostics: Diagnostic[]) {
    super(diagnostics.map(summarise).join('\n'));
    this.name = 'InputError';
    this.diagnostics = diagnostics;
  }
}

/** Use this rather than `instanceof`: it also knows errors from another copy of the package. */
export function isInputError(error: unknown): error is InputError {
  return typeof error === 'object' && error !== null && BAD_INPUT in error;
}

/** Makes control characters visible, so that text from a file cannot drive a terminal. */
export function printable(text: string): string {
  return text.replace(/[^ -~\u00a0-\u2029\u202f-\u2065\u206a-\uffff]/g, (character) =>
    character === '\t' ? ' ' : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

const EXCERPT_WIDTH = 110;

function excerpt({ lineText = '', column, length = 1 }: Location): { text: string; carets?: string } {
  const at = (column ?? 1) - 1;
  const from = lineText.length > EXCERPT_WIDTH ? Math.max(0, at - EXCERPT_WIDTH / 2) : 0;
  const to = from + EXCERPT_WIDTH;
  const lead = (from > 0 ? '…' : '') + printable(lineText.slice(from, at));
  const text = lead + printable(lineText.slice(at, to)) + (to < lineText.length ? '…' : '');
  if (column === undefined) return { text };
  const width = printable(lineText.slice(at, Math.min(to, at + length))).length;
  return { text, carets: ' '.repeat(lead.length) + '^'.repeat(Math.max(1, width)) };
}

/** A diagnostic with its source line and carets. `accent` may colour the heading and the carets. */
export function formatDiagnostic(
  { code, message, hint, location, details = [] }: Diagnostic,
  severity: 'error' | 'warning' = 'error',
  accent: (text: string) => string = String,
): string {
  const lines: string[] = [];
  let advice = hint && printable(hint);
  if (location) lines.push(printable(formatPlace(location)));
  if (location?.lineText !== undefined) {
    const { text, carets } = excerpt(location);
    lines.push(text);
    if (carets) {
      lines.push(accent(carets) + (advice ? ` ${advice}` : ''));
      advice = undefined;
    }
  }
  const body = [...lines, ...details.map(printable), ...(advice ? [advice] : [])];
  return [`${accent(`${severity}[${code}]`)}: ${printable(message)}`, ...body.map((line) => `  ${line}`)].join('\n');
}
