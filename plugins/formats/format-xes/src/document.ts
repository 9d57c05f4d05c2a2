import { Dictionary, type ScanContext } from '@tensekit/logs';
import { InputError } from '@tensekit/syntax';
import { Classifier } from './classifier';

const CASE_ID = 'case:concept:name';
const MAX_DEPTH = 500;

export interface XesEvent {
  readonly line: number;
  readonly values: Map<string, string>;
  /** The attributes of its trace, each with `case:` before its name. */
  readonly trace?: ReadonlyMap<string, string>;
}

/** An open element. Attributes inside it go to `values`, if it has any, with `prefix` before their names. */
interface Scope {
  readonly tag: string;
  readonly values?: Map<string, string>;
  readonly prefix: string;
  /** How often each key has come so far, for the keys that repeat. */
  repeats?: Map<string, number>;
}

interface Trace {
  readonly values: Map<string, string>;
  /** Its events that wait for an attribute which may come after them. */
  waiting: XesEvent[];
  /** Whether it has its case id, and its events pass without waiting. */
  released: boolean;
}

/** Turns the elements of an XES file into events. */
export class XesDocument {
  /** The events that are complete, in order. */
  readonly ready: XesEvent[] = [];
  readonly classifiers: Classifier[] = [];
  emptyTraces = 0;
  private readonly scopes: Scope[] = [];
  private readonly caseIds = new Dictionary();
  private traceCount = 0;
  private trace?: Trace;
  private event?: XesEvent;

  constructor(private readonly context: ScanContext) {}

  open(
    tag: string,
    { key, value, name, keys, scope }: Readonly<Record<string, string | undefined>>,
    line: number,
  ): void {
    const parent = this.scopes.at(-1);
    if (!parent && tag !== 'log') this.refuse(`an XES file starts with <log>, not <${tag}>`, line);
    if (this.scopes.length >= MAX_DEPTH) this.refuse(`elements are nested more than ${MAX_DEPTH} deep`, line);
    if (tag === 'classifier' && parent?.tag === 'log' && scope !== 'trace' && keys?.trim())
      this.classifiers.push(new Classifier(name || keys, keys));
    if (tag === 'trace') {
      if (parent?.tag !== 'log') this.refuse('a <trace> must be directly inside the <log>', line);
      this.trace = { values: new Map(), waiting: [], released: false };
      this.traceCount++;
      this.scopes.push({ tag, values: this.trace.values, prefix: 'case:' });
    } else if (tag === 'event') {
      if (parent?.tag !== 'log' && parent?.tag !== 'trace')
        this.refuse('an <event> must be directly inside a <trace>', line);
      this.event = { line, values: new Map(), trace: this.trace?.values };
      this.scopes.push({ tag, values: this.event.values, prefix: '' });
    } else if (parent?.values && key !== undefined) {
      this.scopes.push({
        tag,
        values: parent.values,
        prefix: `${this.addAttribute(parent, parent.values, key, value)}.`,
      });
    } else this.scopes.push({ tag, values: parent?.values, prefix: parent?.prefix ?? '' });
  }

  close(): void {
    const { event, trace } = this;
    const tag = this.scopes.pop()?.tag;
    if (tag === 'event' && event) {
      (trace?.waiting ?? this.ready).push(event);
      if (trace && (trace.released || this.hasAllThatIsRead(trace))) this.release(trace);
    } else if (tag === 'trace' && trace) {
      if (trace.waiting.length) this.release(trace);
      if (!trace.released) this.emptyTraces++;
      this.trace = undefined;
    }
  }

  /** The items of a list may share a key: the second is `key.2`, and so on. Returns the attribute's column. */
  private addAttribute(parent: Scope, values: Map<string, string>, key: string, value = ''): string {
    let name = parent.prefix + key;
    if (values.has(name)) {
      const count = (parent.repeats?.get(key) ?? 1) + 1;
      (parent.repeats ??= new Map()).set(key, count);
      name += `.${count}`;
    }
    values.set(name, value);
    return name;
  }

  /** A trace's attributes belong before its events, but some writers put them after. */
  private hasAllThatIsRead({ values }: Trace): boolean {
    const expected = this.context.columns.namesInUse;
    return (
      expected !== undefined &&
      values.has(CASE_ID) &&
      expected.every((name) => !name.startsWith('case:') || values.has(name))
    );
  }

  private release(trace: Trace): void {
    if (!trace.released) this.name(trace);
    for (const event of trace.waiting) this.ready.push(event);
    trace.waiting = [];
    trace.released = true;
  }

  /** Each trace is a case of its own, even if it has no name or that of another. */
  private name(trace: Trace): void {
    const given = trace.values.get(CASE_ID);
    let id = given || `trace ${this.traceCount}`;
    if (this.caseIds.keyOf(id)) {
      id += ` (trace ${this.traceCount})`;
      const message = 'several traces have the same name; each is a case of its own, told apart by its number';
      this.context.run.warn({ code: 'repeated-case', message, location: { file: this.context.file } });
    }
    this.caseIds.internText(id);
    trace.values.set(CASE_ID, id);
  }

  private refuse(message: string, line: number): never {
    throw new InputError({ code: 'bad-xes', message, location: { file: this.context.file, line } });
  }
}
