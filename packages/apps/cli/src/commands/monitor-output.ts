import type { InputSummary, MonitorEvent, Result } from '@tensekit/kernel';
import { formatDetails, formatResult, formatSummary, formatViolation } from '@tensekit/report-text';
import { printable } from '@tensekit/syntax';
import { exitStatus } from '../command';
import type { Terminal } from '../terminal';

const LINES_PER_WRITE = 256;

type ViolationEvent = MonitorEvent & { type: 'violation' };

/** Prints what a monitor finds. The violations of one batch of rows are written together, before the next is read. */
export class MonitorOutput {
  /** How many violations it has taken. */
  reported = 0;
  private readonly results: Result[] = [];
  private input: InputSummary = {};
  private readonly waiting: string[] = [];

  constructor(
    private readonly terminal: Terminal,
    private readonly settings: { readonly json: boolean; readonly showsIds?: boolean },
  ) {}

  readonly take = (event: MonitorEvent): void => {
    if (event.type === 'input') this.input = event.input;
    else if (event.type === 'result') this.takeResult(event.result);
    else this.takeViolation(event);
  };

  readonly flush = (): void => {
    if (this.waiting.length) this.terminal.print(this.waiting.splice(0).join('\n'));
  };

  /** Prints the results for the input of this name, and gives the exit status. */
  finish(name: string): number {
    const { terminal, input, results } = this;
    this.flush();
    if (this.settings.json) terminal.print(JSON.stringify({ type: 'results', input, results }));
    else {
      const parts = results.map((result) => formatResult(result, terminal.style));
      const summary = formatSummary({ name, input, results }, terminal.style);
      terminal.print((this.reported ? '\n' : '') + [...parts, summary].join('\n\n'));
    }
    return exitStatus(results);
  }

  private takeViolation(event: ViolationEvent): void {
    const { type, name, violation, id, replayed, explanation } = event;
    const line = this.settings.json
      ? JSON.stringify({ type, name, ...violation, id, replayed, explanation })
      : this.textOf(event);
    this.reported++;
    if (this.waiting.push(line) >= LINES_PER_WRITE) this.flush();
    else if (this.waiting.length === 1) queueMicrotask(this.flush);
  }

  private textOf({ name, violation, id, replayed, explanation }: ViolationEvent): string {
    const { style } = this.terminal;
    const place = formatViolation({ ...violation, text: undefined }, style);
    const remarks = [
      violation.byClock && 'by the clock',
      replayed === false && 'not replayed',
      this.settings.showsIds && `id ${id}`,
    ].filter(Boolean);
    return [
      `${style.red('violation')}  ${printable(name)}  ${place}`,
      remarks.length ? style.dim(` (${remarks.join(', ')})`) : '',
      formatViolation(violation, style).slice(place.length),
      explanation ? `\n${formatDetails({ verdict: 'fails', explanation }).replace(/^/gm, '  ')}` : '',
    ].join('');
  }

  /** The results come last, which may be never, so a property that is no longer watched is said at once. */
  private takeResult(result: Result): void {
    const { verdict, name, message, diagnostics = [], openAtEnd } = result;
    for (const diagnostic of diagnostics) this.terminal.error(diagnostic);
    if (verdict === 'unknown' && openAtEnd === undefined)
      this.terminal.warn({ code: 'unknown', message: `${name} is no longer monitored: ${message}` });
    this.results.push(result);
  }
}
