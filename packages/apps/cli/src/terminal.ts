import type { CheckerEvent } from '@tensekit/kernel';
import type { Style } from '@tensekit/report-text';
import { formatDiagnostic, printable, type Diagnostic } from '@tensekit/syntax';
import { fstatSync, writeSync } from 'node:fs';
import colours from 'picocolors';

const STDOUT = 1;
const STDERR = 2;
const CLEAR_LINE = '\r\u001b[K';
/** A run shorter than this shows no progress line. */
const QUIET_MS = 400;

/** A message may quote an argument, and an argument may be a URL with a password. */
const URL_PASSWORD = /(:\/\/[^:/@\s]*:)\S*@/g;

/** Thrown when whoever reads the output has gone. */
export class OutputClosed extends Error {}

function isTerminal(descriptor: number): boolean {
  // Asking a stream costs milliseconds at start-up, so pipes and files are told apart first.
  return (
    fstatSync(descriptor).isCharacterDevice() &&
    (descriptor === STDOUT ? process.stdout : process.stderr).isTTY === true
  );
}

function styleFor(descriptor: number): Style {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  return colours.createColors(
    !NO_COLOR && (FORCE_COLOR ? FORCE_COLOR !== '0' : TERM !== 'dumb' && isTerminal(descriptor)),
  );
}

/** Writes at once and in full, so that output appears while a procedure holds the thread, and none is lost at exit. */
function write(descriptor: number, text: string): void {
  const bytes = Buffer.from(text);
  for (let written = 0; written < bytes.length;) {
    try {
      written += writeSync(descriptor, bytes, written);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === 'EPIPE' || code === 'EOF') throw new OutputClosed();
      if (code !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    }
  }
}

/** Results on standard output; progress, warnings and errors on standard error. */
export class Terminal {
  readonly style = styleFor(STDOUT);
  private readonly errorStyle = styleFor(STDERR);
  private readonly showsProgress = process.env.TERM !== 'dumb' && isTerminal(STDERR);
  private readonly started = Date.now();
  private readonly warned = new Set<string>();
  /** How far each of the procedures that run side by side has come. */
  private readonly rivals = new Map<string, string>();
  /** The codes of all warnings so far. */
  readonly warningCodes = new Set<string>();
  private progressShown = false;
  /** What the progress line starts with. */
  subject = '';

  /** Prints a line of results. It throws `OutputClosed` if nobody reads them any more. */
  print(text: string): void {
    this.clearProgress();
    write(STDOUT, `${text}\n`);
  }

  remark(text: string): void {
    this.clearProgress();
    this.writeAside(`${text}\n`);
  }

  error(diagnostic: Diagnostic): void {
    this.remark(formatDiagnostic(diagnostic, 'error', this.errorStyle.red));
  }

  /** The same warning is shown once, though several properties may raise it. */
  warn(diagnostic: Diagnostic): void {
    const text = formatDiagnostic(diagnostic, 'warning', this.errorStyle.yellow);
    this.warningCodes.add(diagnostic.code);
    if (this.warned.has(text)) return;
    if (this.warned.size < 1000) this.warned.add(text);
    this.remark(text);
  }

  /** Shows the warnings and the progress among the bus's events. */
  readonly follow = (event: CheckerEvent): void => {
    if (event.type === 'warning') this.warn(event.diagnostic);
    if (event.type === 'start') {
      this.subject = event.procedure;
      this.rivals.clear();
    }
    // The first number that is grouped loads the locales, which takes as long as reading a small log.
    if (event.type !== 'progress' || !this.showsProgress || Date.now() - this.started < QUIET_MS) return;
    const share = event.total ? ` (${Math.floor((100 * event.done) / event.total)}%)` : '';
    const reached = `${event.done.toLocaleString('en')} ${event.unit}${share}`;
    if (event.procedure === undefined) return this.progress(`${event.phase}, ${reached}`);
    this.rivals.set(event.procedure, `${event.procedure} ${reached}`);
    this.subject = '';
    this.progress([...this.rivals.values()].join('; '));
  };

  statistic({ name, value, subject }: { name: string; value: number; subject?: string }): void {
    this.remark(this.errorStyle.dim(printable(`${name}: ${value}${subject ? ` for ${subject}` : ''}`)));
  }

  progress(detail = ''): void {
    const elapsed = Date.now() - this.started;
    if (!this.showsProgress || elapsed < QUIET_MS) return;
    const line = printable(
      `${(elapsed / 1000).toFixed(1)} s  ${[this.subject, detail].filter(Boolean).join(': ')}`,
    ).slice(0, (process.stderr.columns || 80) - 1);
    this.writeAside(CLEAR_LINE + this.errorStyle.dim(line));
    this.progressShown = true;
  }

  clearProgress(): void {
    if (this.progressShown) this.writeAside(CLEAR_LINE);
    this.progressShown = false;
  }

  private writeAside(text: string): void {
    try {
      write(STDERR, text.replace(URL_PASSWORD, '$1***@'));
    } catch (error) {
      if (!(error instanceof OutputClosed)) throw error;
    }
  }
}
