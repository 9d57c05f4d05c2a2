import type { Source } from '@tensekit/kernel';
import type { Observer } from 'rxjs';

const LINES_PER_CHUNK = 4096;

const withDigits = (_: string, value: unknown): unknown => (typeof value === 'bigint' ? String(value) : value);

/** What cannot be written, such as a row that contains itself, becomes a line that the reader reports as bad. */
function lineOf(row: object): string {
  try {
    return JSON.stringify(row) ?? 'null';
  } catch {
    try {
      return JSON.stringify(row, withDigits);
    } catch {
      return 'null';
    }
  }
}

/** The rows that it observes, as JSON Lines. Each is written down at once, so its sender may reuse it. */
export class RowSource implements Source, Observer<object> {
  readonly name = 'rows';
  private lines: string[] = [];
  private ending?: { readonly failed: boolean; readonly error?: unknown };
  private resume?: () => void;

  next(row: object): void {
    this.lines.push(lineOf(row));
    this.resume?.();
  }

  error(error: unknown): void {
    this.close({ failed: true, error });
  }

  complete(): void {
    this.close({ failed: false });
  }

  /** Lets the reader go, when nobody waits for its answers any more. */
  cancel(): void {
    this.lines = [];
    this.error(new Error('cancelled'));
  }

  async *chunks(): AsyncIterable<Uint8Array> {
    const encoder = new TextEncoder();
    while (this.lines.length || !this.ending) {
      if (!this.lines.length) await new Promise<void>((resume) => (this.resume = resume));
      const lines = this.lines.splice(0);
      this.resume = undefined;
      for (let from = 0; from < lines.length; from += LINES_PER_CHUNK)
        yield encoder.encode(`${lines.slice(from, from + LINES_PER_CHUNK).join('\n')}\n`);
    }
    if (this.ending.failed) throw this.ending.error;
  }

  private close(ending: RowSource['ending']): void {
    this.ending ??= ending;
    this.resume?.();
  }
}
