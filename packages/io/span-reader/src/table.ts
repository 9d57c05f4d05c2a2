import { OWN_COLUMNS, type SpanTable, type SpanTimes, type Traces } from '@tensekit/spans';
import { InputError } from '@tensekit/syntax';
import { SPAN_FLAG, type SpanCollector } from './collector';
import { ID_FORM } from './columns';
import { Flaws, locationOf } from './flaws';
import { parentsOf, tracesOf } from './links';
import { timesOf } from './times';

/** The names under which the formats keep attributes. With one of them, a formula reaches an attribute such as `name`. */
export const ATTRIBUTE_PREFIX = /^(?:attributes|tags|args|fields)\./;

const DERIVED = new Set(['id', 'parent', 'trace', 'error']);

class CollectedTable implements SpanTable {
  readonly length: number;
  readonly lexicon: SpanCollector['lexicon'];
  private readonly columns = new Map<string, Int32Array | undefined>();

  constructor(
    private readonly spans: SpanCollector,
    readonly traces: Traces,
    readonly times: SpanTimes,
    readonly parents: Int32Array,
  ) {
    ({ length: this.length, lexicon: this.lexicon } = spans);
    const stored = { name: spans.names, service: spans.services, kind: spans.kinds };
    for (const [name, keys] of Object.entries(stored)) this.columns.set(name, keys.subarray(0, this.length));
  }

  column(name: string): Int32Array | undefined {
    if (!this.columns.has(name)) this.columns.set(name, DERIVED.has(name) ? this.derive(name) : this.attribute(name));
    return this.columns.get(name);
  }

  columnNames(): string[] {
    const { attributeNames } = this.spans;
    const names = Array.from({ length: attributeNames.size - 1 }, (_, key) => attributeNames.text(key + 1));
    return [...OWN_COLUMNS, ...names.map((name) => (OWN_COLUMNS.includes(name) ? `attributes.${name}` : name))];
  }

  text(column: string, span: number): string | undefined {
    const { spans, traces, parents } = this;
    const isNested = spans.parents.form[span] === ID_FORM.lane;
    switch (column) {
      case 'id':
        return isNested ? String(span + 1) : spans.ids.text(span);
      case 'parent':
        return isNested && parents[span] >= 0 ? String(parents[span] + 1) : spans.parents.text(span);
      case 'trace':
        return traces.id(traces.of[span]) || undefined;
      case 'error':
        return String((spans.flags[span] & SPAN_FLAG.error) !== 0);
      default: {
        const key = this.column(column)?.[span];
        return key ? this.lexicon.text(key) : undefined;
      }
    }
  }

  place(span: number): { file?: string; line?: number } {
    const { file, line } = locationOf(this.spans, span);
    return this.spans.files.length > 1 ? { file, line } : { line };
  }

  private derive(name: string): Int32Array {
    const { spans, traces, lexicon } = this;
    const keys = new Int32Array(this.length);
    if (name === 'error') {
      const [no, yes] = ['false', 'true'].map((text) => lexicon.internText(text));
      return keys.map((_, span) => (spans.flags[span] & SPAN_FLAG.error ? yes : no));
    }
    if (name !== 'trace') return keys.map((_, span) => lexicon.internText(this.text(name, span) ?? ''));
    const ofTrace = Int32Array.from({ length: traces.count }, (_, trace) => lexicon.internText(traces.id(trace)));
    return traces.of.map((trace) => ofTrace[trace]);
  }

  private attribute(name: string): Int32Array | undefined {
    if (OWN_COLUMNS.includes(name)) return undefined;
    const { spans } = this;
    const key = spans.attributeNames.keyOf(name) ?? spans.attributeNames.keyOf(name.replace(ATTRIBUTE_PREFIX, ''));
    return key ? spans.attributeAt(key)?.keys(this.length) : undefined;
  }
}

/** Links what was collected, and warns of its flaws. */
export function tableOf(spans: SpanCollector): SpanTable {
  if (!spans.length) {
    const location = { file: spans.location.file };
    throw new InputError({ code: 'empty-input', message: 'the input has no spans', location });
  }
  const flaws = new Flaws(spans);
  for (let span = 0; span < spans.length; span++) if (!spans.names[span]) flaws.note('no-name', span);
  const traces = tracesOf(spans);
  const times = timesOf(spans, traces, flaws);
  const parents = parentsOf(spans, traces, times, flaws);
  for (const warning of flaws.warnings()) spans.run.warn(warning);
  return new CollectedTable(spans, traces, times, parents);
}
