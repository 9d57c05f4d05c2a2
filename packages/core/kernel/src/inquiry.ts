import { InputError, isInputError, type Diagnostic, type Location, type ParsedFormula } from '@tensekit/syntax';
import type { CheckerEvent } from './events';
import { resultOfError } from './faults';
import { withoutUndefined } from './objects';
import type { Options } from './options';
import type { Result } from './results';
import { createRun, type Run, type RunSettings } from './run';
import type { Work } from './work';

/** Where a job's events go, and what may stop it. */
export type Channel = Omit<RunSettings, 'options'>;

const MAX_KEPT_WARNINGS = 100;

/** One question from start to result: its run, its warnings, and what is known of its result so far. */
export class Inquiry {
  readonly warnings: Diagnostic[] = [];
  private readonly texts: ParsedFormula[] = [];
  private known: Partial<Result>;
  private whole?: Location;
  private started?: Run;

  constructor(
    readonly options: Options,
    private readonly channel: Channel,
    known: Partial<Result> = {},
  ) {
    this.known = known;
  }

  /** The budgets start to run when this is first asked for. */
  get run(): Run {
    return (this.started ??= createRun({ ...this.channel, options: this.options, publish: this.publish }));
  }

  readonly publish = (event: CheckerEvent): void => {
    if (event.type !== 'warning') return this.channel.publish?.(event);
    const diagnostic = this.place(event.diagnostic);
    if (this.warnings.length < MAX_KEPT_WARNINGS) this.warnings.push(diagnostic);
    this.channel.publish?.({ type: 'warning', diagnostic });
  };

  /** A run for what comes before the question's turn, which starts no clock. */
  untimedRun(): Run {
    return createRun({ ...this.channel, options: { ...this.options, timeout: undefined }, publish: this.publish });
  }

  /** Lets later diagnostics about subformulas point into this text or, failing that, at the whole property. */
  remember(parsed: ParsedFormula | undefined, whole?: Location): void {
    if (parsed) this.texts.push(parsed);
    this.whole = whole;
  }

  readonly place = ({ about, ...diagnostic }: Diagnostic): Diagnostic => {
    if (!about || diagnostic.location) return diagnostic;
    const location = this.texts.map((text) => text.locationOf(about)).find(Boolean) ?? this.whole;
    return location ? { ...diagnostic, location } : diagnostic;
  };

  /** The same error, with a location for each of its diagnostics that is about a subformula. */
  placed(error: unknown): unknown {
    return isInputError(error) ? new InputError(...error.diagnostics.map(this.place)) : error;
  }

  /** Records fields that the result will have, however the question ends. */
  note(fields: Partial<Result>): void {
    this.known = { ...this.known, ...fields };
  }

  announce(): void {
    const { name, logic = '', semantics = '', procedure = '' } = this.known;
    this.publish({ type: 'start', name, logic, semantics, procedure });
  }

  get name(): string {
    return this.known.name ?? '';
  }

  /** Does the work, and turns its end, good or bad, into the published result. */
  *conclude(work: Work<Result>): Work<Result> {
    let ending: Result;
    try {
      ending = yield* work;
    } catch (error) {
      return this.fail(error);
    }
    return this.finish(ending);
  }

  fail(error: unknown): Result {
    return this.finish(resultOfError(error, this.place));
  }

  finish(ending: Result): Result {
    const { id, name, kind } = this.known;
    const warnings = this.warnings.length ? this.warnings : undefined;
    // The first group only fixes the order of the fields, for people who read the JSON.
    const fields = { ...{ id, name, kind, verdict: ending.verdict }, ...this.known, ...ending, warnings };
    const result = withoutUndefined(fields);
    this.publish({ type: 'result', result });
    return result;
  }
}
