import type { CheckerEvent, Result } from '@tensekit/kernel';
import { formatSummary } from '@tensekit/report-text';
import type { Diagnostic } from '@tensekit/syntax';
import { part } from './dom';
import type { Problem } from './editor';
import { Engine } from './engine';
import type { Ending, Offerings } from './protocol';
import type { Sources } from './sources';
import { pictureView } from './views/picture';
import { showProblems } from './views/problems';
import { Results } from './views/results';
import { Status } from './views/status';

const TYPING_PAUSE_MS = 350;
/** A check that ends sooner shows its results all at once, without a flicker. */
const PARTIAL_RESULTS_MS = 400;
const MAX_PROBLEMS = 200;

/** Runs the check of what the editors hold, and shows how it goes. Verdicts of an earlier text are marked as stale. */
export class Checks {
  readonly engine = new Engine((offerings) => this.offer(offerings));
  readonly view = new Results({
    offerings: () => this.offerings,
    picture: (index) => this.picture(index),
    pointAt: (line) => this.sources.pointAt(line),
  });
  private readonly status = new Status();
  private readonly report = part<HTMLButtonElement>('report');
  private offerings?: Offerings;
  private results: Result[] = [];
  private problems = new Map<string, Problem>();
  private ending?: Ending;
  private timer?: ReturnType<typeof setTimeout>;

  constructor(private readonly sources: Sources) {}

  /** Checks once the typing pauses. */
  schedule(): void {
    this.abandon();
    this.status.set('edited', 'Checking…');
    this.timer = setTimeout(() => this.start(), TYPING_PAUSE_MS);
  }

  start(): void {
    this.abandon();
    this.results = [];
    this.problems = new Map();
    this.status.set('running', 'Checking…');
    const { inquiry } = this.sources;
    this.engine.check(inquiry, {
      event: (event) => this.follow(event),
      ended: (ending) => this.end(inquiry.name, ending),
    });
  }

  stop(): void {
    if (!this.engine.running) return;
    this.abandon();
    this.show();
    this.status.set(
      'stopped',
      `Stopped. ${this.results.length ? 'The other properties have' : 'There is'} no verdict.`,
    );
  }

  private abandon(): void {
    this.cancelTimer();
    this.engine.stop();
    this.ending = undefined;
    this.report.disabled = true;
    part('outcome').classList.add('stale');
  }

  private cancelTimer(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
  }

  private follow(event: CheckerEvent): void {
    this.status.follow(event);
    if (event.type === 'warning') this.note('warning', [event.diagnostic]);
    if (event.type !== 'result') return;
    this.results.push(event.result);
    this.note('error', event.result.diagnostics ?? []);
    this.timer ??= setTimeout(() => this.show(), PARTIAL_RESULTS_MS);
  }

  /** Several properties may raise the same problem. */
  private note(severity: Problem['severity'], diagnostics: readonly Diagnostic[]): void {
    for (const diagnostic of diagnostics) {
      if (severity === 'warning' && this.problems.size >= MAX_PROBLEMS) return;
      this.problems.set(JSON.stringify([diagnostic.message, diagnostic.location]), { ...diagnostic, severity });
    }
  }

  private end(name: string, ending: Ending): void {
    const { input, errors } = (this.ending = ending);
    this.note('error', errors);
    this.show();
    this.report.disabled = !input || !this.results.length;
    if (input) this.status.set('done', formatSummary({ name, input, results: this.results }));
    else this.status.set('refused', `Not checked: ${errors.length === 1 ? '1 error' : `${errors.length} errors`}.`);
  }

  private show(): void {
    this.cancelTimer();
    const problems = [...this.problems.values()].sort((a, b) => a.severity.localeCompare(b.severity));
    showProblems(problems, (location) => this.sources.reveal(location));
    this.sources.underline(problems);
    this.view.show([...this.results]);
    part('outcome').classList.remove('stale');
  }

  private offer(offerings: Offerings): void {
    this.offerings = offerings;
    this.sources.options.offer(offerings.fields);
    this.report.hidden = !offerings.reporters.includes('html');
  }

  private picture(index: number): Node | undefined {
    const input = this.ending?.input;
    const isMachine = input && ('states' in input || 'variables' in input);
    if (!this.offerings?.reporters.includes('svg')) return undefined;
    const draw = (): Promise<string> => this.engine.render('svg', index);
    if (input && 'spans' in input) return pictureView('Traces', draw, true);
    return isMachine ? pictureView('State graph', draw) : undefined;
  }
}
