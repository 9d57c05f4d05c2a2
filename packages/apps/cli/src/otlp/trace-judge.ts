// Judges settled traces, and keeps the totals.
import {
  createRun,
  type Checker,
  type Explanation,
  type Options,
  type Property,
  type Report,
  type Result,
  type Violation,
} from '@tensekit/kernel';
import { CALENDAR, SpanCollector, spansOf, type SpanRecord } from '@tensekit/span-reader';
import { namesRead, type Spans } from '@tensekit/spans';
import type { Diagnostic, Formula } from '@tensekit/syntax';

const MAX_IDS = 100;
/** Of one property in one trace, so many violations are shown. All are counted. */
const MAX_SHOWN = 100;
const MAX_SPECIMENS = 2000;
const NAME_WARNINGS = ['unknown-atom', 'unknown-column'];

export interface Listener {
  violation(name: string, violation: Violation, explanation?: Explanation): void;
  warn(diagnostic: Diagnostic): void;
}

interface Tally {
  /** What names the property, and how it is decided. */
  readonly labels: Partial<Result>;
  readonly formula: Formula;
  violations: number;
  failing: number;
  readonly ids: string[];
  /** Why some trace got no verdict. */
  trouble?: Result;
}

export class TraceJudge {
  spans = 0;
  traces = 0;
  private tallies: Tally[] = [];
  private wanted?: ReadonlySet<string>;
  /** For each name and attribute, a span that has it: at the end they show which names never came. */
  private readonly specimens = new Map<string, SpanRecord>();

  constructor(
    private readonly checker: Checker,
    private readonly job: Options & { readonly properties: readonly Property[] },
    private readonly listener: Listener,
  ) {}

  /** Tries the properties on a span that is made up, so that a bad one is refused before any trace comes. */
  async prepare(): Promise<void> {
    const instant = { whole: 0, nanos: 0 };
    const { findings } = await this.check([{ name: 'trial', start: instant, end: instant }]);
    this.tallies = findings.map(({ question, result: { name, formula, logic, semantics, procedure, nouns } }) => ({
      ...{ labels: { name, formula, logic, semantics, procedure, nouns }, formula: question?.formula as Formula },
      ...{ violations: 0, failing: 0, ids: [] },
    }));
    const names = this.tallies.flatMap(({ formula }) => namesRead(formula));
    this.wanted = new Set([...names, ...names.map((name) => name.replace(/^\w+\./, ''))]);
  }

  /** Most traces hold, so they are judged together. One that does not is judged again alone, to number its spans. */
  async judge(traces: readonly (readonly SpanRecord[])[]): Promise<void> {
    const records = traces.flat();
    this.spans += records.length;
    this.traces += traces.length;
    for (const record of records) this.keepIfNew(record);
    const { results } = await this.check(records, this.listener.warn).catch(() => ({ results: undefined }));
    const isKnown = results?.every(({ cases }) => cases && cases.failing === cases.ids.length);
    const failing = new Set(results?.flatMap(({ cases }) => cases?.ids ?? []));
    for (const trace of traces) if (!isKnown || failing.has(trace[0].trace ?? '')) await this.judgeAlone(trace);
  }

  /** `doubt` is why the traces that were judged are not the whole story. */
  results(doubt: string | undefined): Result[] {
    this.warnOfNamesThatNeverCame();
    return this.tallies.map(({ labels, violations, failing, ids, trouble }): Result => {
      const message = trouble?.message ?? doubt;
      const verdict = failing ? 'fails' : (trouble?.verdict ?? (doubt ? 'unknown' : 'holds'));
      const counts = { violations: { count: violations, rows: [] }, cases: { total: this.traces, failing, ids } };
      return { ...labels, verdict, ...(message && (failing ? { notes: [message] } : { message })), ...counts };
    });
  }

  private async judgeAlone(trace: readonly SpanRecord[]): Promise<void> {
    const [input, id = ''] = [this.modelOf(trace, true), trace[0].trace];
    for (const [index, tally] of this.tallies.entries()) {
      const { properties, ...options } = this.job;
      const result = await this.checker.check({
        ...options,
        partial: true,
        samples: MAX_SHOWN,
        input,
        formula: properties[index],
      });
      const name = tally.labels.name ?? '';
      if (result.verdict === 'fails') {
        tally.violations += result.violations?.count ?? 1;
        if (++tally.failing <= MAX_IDS) tally.ids.push(id);
        result.violations?.samples?.forEach((violation, at) =>
          this.listener.violation(name, violation, at ? undefined : result.explanation),
        );
      } else if (result.verdict !== 'holds') {
        tally.trouble ??= { verdict: result.verdict, message: `trace ${id} got no verdict: ${result.message}` };
        this.listener.warn({ code: 'unknown', message: `${name} got no verdict on trace ${id}: ${result.message}` });
      }
    }
  }

  private check(records: readonly SpanRecord[], warn?: Listener['warn']): Promise<Report> {
    return this.checker.checkAll({
      ...this.job,
      partial: true,
      explain: false,
      input: this.modelOf(records, true, warn),
    });
  }

  private modelOf(records: Iterable<SpanRecord>, partial: boolean, warn?: Listener['warn']): Spans {
    const run = createRun({
      publish: (event) => event.type === 'warning' && warn?.({ ...event.diagnostic, location: undefined }),
    });
    const spans = new SpanCollector(run, this.wanted);
    spans.measure(CALENDAR);
    for (const record of records) spans.add(record);
    return spansOf(spans, partial);
  }

  private keepIfNew(record: SpanRecord): void {
    const { specimens, wanted } = this;
    const keep = (kind: string, name = ''): unknown =>
      !specimens.has(kind + name) &&
      (specimens.size < MAX_SPECIMENS || wanted?.has(name)) &&
      specimens.set(kind + name, record);
    keep('name ', record.name);
    for (const [name] of record.attributes ?? []) keep('attribute ', name);
  }

  private warnOfNamesThatNeverCame(): void {
    if (!this.specimens.size) return;
    const model = this.modelOf(new Set(this.specimens.values()), false);
    const run = createRun({
      publish: (event) =>
        event.type === 'warning' &&
        NAME_WARNINGS.includes(event.diagnostic.code) &&
        this.listener.warn(event.diagnostic),
    });
    for (const { formula, trouble } of this.tallies) if (!trouble) void model.inspect(formula, run);
  }
}
