import type { Run } from '@tensekit/kernel';
import { Dictionary } from '@tensekit/logs';
import type { TimeScale } from '@tensekit/models';
import { compareRationals, InputError, ONE, type Location } from '@tensekit/syntax';
import { AttributeColumn, enlarged, FIRST_CAPACITY, ID_FORM, IdColumn, TimeColumn } from './columns';
import type { Instant } from './instants';

/** Times that count seconds since 1970. */
export const CALENDAR: TimeScale = { unitSeconds: ONE, calendar: true };

/** Times that are bare numbers. They count seconds if a formula names a unit. */
export const PLAIN_NUMBERS: TimeScale = { unitSeconds: ONE, calendar: false };

/** Names with their values. An object's fields become `name.field`, and a list its JSON. */
export type Attributes = Iterable<readonly [string, unknown]>;

/** One span as a format reads it. */
export interface SpanRecord {
  readonly trace?: string;
  readonly id?: string;
  readonly parent?: string;
  /** Instead of `parent`, a number such as a thread's: the parent is the nearest span around it in that lane. */
  readonly lane?: number;
  /** It has the id of the span that called it. It is that one's child, and takes over its children. */
  readonly shared?: boolean;
  readonly name?: string;
  readonly service?: string;
  readonly kind?: string;
  readonly error?: boolean;
  readonly start?: Instant;
  readonly end?: Instant;
  readonly attributes?: Attributes;
}

export const SPAN_FLAG = { error: 1, shared: 2 } as const;

/** Objects inside an attribute give names down to this depth, and JSON below it. */
const MAX_FLATTENING = 8;
const RECENT_TEXTS = 4096;
const BYTES_PER_SPAN = 64;

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** The text of an id, a name or a tag. */
export function textOf(value: unknown): string | undefined {
  if (value === undefined || value === null) return undefined;
  return typeof value === 'object' ? JSON.stringify(value) : String(value);
}

/** The tag `error` often holds a message, or nothing at all. */
const meansError = (value: unknown): boolean => textOf(value) !== undefined && !/^(?:false|0)$/i.test(String(value));

/**
 * Gathers the spans of one or more files. A format calls `add`; one that scans bytes may instead write the columns at
 * the place that `reserve` gives, and then raise `length`.
 */
export class SpanCollector {
  length = 0;
  scale?: TimeScale;
  readonly lexicon = new Dictionary();
  /** Key `k` is trace `k`, or trace `k - 1` if every span names one. */
  readonly traceIds = new Dictionary();
  readonly attributeNames = new Dictionary();
  readonly ids = new IdColumn(this.lexicon);
  readonly parents = new IdColumn(this.lexicon);
  readonly starts = new TimeColumn();
  readonly ends = new TimeColumn();
  traces = new Int32Array(FIRST_CAPACITY);
  names = new Int32Array(FIRST_CAPACITY);
  services = new Int32Array(FIRST_CAPACITY);
  kinds = new Int32Array(FIRST_CAPACITY);
  lines = new Int32Array(FIRST_CAPACITY);
  flags = new Uint8Array(FIRST_CAPACITY);
  /** Each file, with its first span. One whose lines are dear to find tells them only when it is asked. */
  readonly files: { readonly name: string; readonly first: number; lineOf?: (index: number) => number | undefined }[] =
    [];
  /** The line that is being read; 0 in a value, which has none. */
  line = 0;
  /** By the key of its name; `null` for an attribute that no formula reads. */
  private readonly attributes: (AttributeColumn | null)[] = [null];
  private readonly attributesByName = new Map<string, AttributeColumn | null>();
  /** Most texts repeat, and the lexicon must encode one before it can look it up. */
  private readonly recentKeys = new Map<string, number>();
  private lastTrace = { id: '', key: 0 };

  /** With `wanted`, only those attributes are kept. */
  constructor(
    readonly run: Run,
    private readonly wanted?: ReadonlySet<string>,
  ) {}

  beginFile(name: string): void {
    this.files.push({ name, first: this.length });
    this.line = 0;
  }

  /** Says how the times of the present file are measured. All files must agree. */
  measure(scale: TimeScale): void {
    const { calendar, unitSeconds } = (this.scale ??= scale);
    if (calendar === scale.calendar && compareRationals(unitSeconds, scale.unitSeconds) === 0) return;
    this.refuse(`its times are not measured as those of ${this.files[0].name} are`, 'check the files one by one');
  }

  /** The place that is being read. */
  get location(): Location {
    return { file: this.files.at(-1)?.name ?? 'input', ...(this.line && { line: this.line }) };
  }

  refuse(message: string, hint?: string): never {
    throw new InputError({ code: 'bad-span', message, hint, location: this.location });
  }

  /** Makes room for one more span, and gives its number. */
  reserve(): number {
    if (this.length === this.flags.length) this.grow(this.length * (this.length < 2 ** 20 ? 4 : 2));
    return this.length;
  }

  add(record: SpanRecord): number {
    const span = this.reserve();
    this.run.tick();
    this.traces[span] = this.traceKeyOf(record.trace ?? '');
    this.lines[span] = this.line;
    this.flags[span] = record.shared ? SPAN_FLAG.shared : 0;
    this.names[span] = this.services[span] = this.kinds[span] = 0;
    this.ids.set(span, record.id);
    this.parents.put(span, record.lane === undefined ? ID_FORM.none : ID_FORM.lane, 0, record.lane ?? 0);
    this.starts.set(span, undefined);
    this.ends.set(span, undefined);
    this.amend(this.length++, record);
    return span;
  }

  /** Takes a further record of a span. Its times and attributes replace the earlier ones; the rest only fills gaps. */
  amend(span: number, { parent, name, service, kind, error, start, end, attributes = [] }: SpanRecord): void {
    if (parent && !this.parents.form[span]) this.parents.set(span, parent);
    if (name) this.names[span] ||= this.keyOf(name);
    if (service) this.services[span] ||= this.keyOf(service);
    if (kind) this.kinds[span] ||= this.keyOf(kind.toLowerCase());
    if (error) this.flags[span] |= SPAN_FLAG.error;
    if (start) this.starts.set(span, start);
    if (end) this.ends.set(span, end);
    for (const [attribute, value] of attributes) {
      if (attribute === 'error' && meansError(value)) this.flags[span] |= SPAN_FLAG.error;
      this.store(attribute, value, (column, key) => column.add(span, key));
    }
  }

  /** Gives the spans from `from` up to `to` what their resource or process says. What they say themselves wins. */
  inherit(from: number, to: number, service: string | undefined, attributes: Attributes): void {
    const serviceKey = this.keyOf(service ?? '');
    for (let span = from; span < to; span++) this.services[span] ||= serviceKey;
    for (const [name, value] of attributes) this.store(name, value, (column, key) => column.inherit(from, to, key));
  }

  /** Notes that the input has an attribute, and tells whether its values are wanted. */
  keeps(name: string): boolean {
    return this.attributeCalled(name) !== null;
  }

  /** The column for a key of `attributeNames`, if it is to be kept. */
  attributeAt(key: number): AttributeColumn | null {
    const known = this.attributes[key];
    if (known !== undefined) return known;
    return (this.attributes[key] =
      this.wanted?.has(this.attributeNames.text(key)) === false ? null : new AttributeColumn());
  }

  private attributeCalled(name: string): AttributeColumn | null {
    let column = this.attributesByName.get(name);
    if (column === undefined)
      this.attributesByName.set(name, (column = this.attributeAt(this.attributeNames.internText(name))));
    return column;
  }

  private store(name: string, value: unknown, keep: (column: AttributeColumn, key: number) => void, depth = 0): void {
    if (isRecord(value) && depth < MAX_FLATTENING) {
      for (const field in value) this.store(`${name}.${field}`, value[field], keep, depth + 1);
      return;
    }
    const column = this.attributeCalled(name);
    const key = column && this.keyOf(textOf(value) ?? '');
    if (column && key) keep(column, key);
  }

  private keyOf(text: string): number {
    let key = this.recentKeys.get(text);
    if (key !== undefined) return key;
    if (this.recentKeys.size === RECENT_TEXTS) this.recentKeys.clear();
    this.recentKeys.set(text, (key = this.lexicon.internText(text)));
    return key;
  }

  private traceKeyOf(id: string): number {
    if (id !== this.lastTrace.id) this.lastTrace = { id, key: this.traceIds.internText(id) };
    return this.lastTrace.key;
  }

  private grow(capacity: number): void {
    this.run.reserve(this.length * BYTES_PER_SPAN, capacity * BYTES_PER_SPAN);
    for (const column of [this.ids, this.parents, this.starts, this.ends]) column.grow(capacity);
    this.traces = enlarged(this.traces, capacity);
    this.names = enlarged(this.names, capacity);
    this.services = enlarged(this.services, capacity);
    this.kinds = enlarged(this.kinds, capacity);
    this.lines = enlarged(this.lines, capacity);
    this.flags = enlarged(this.flags, capacity);
  }
}
