import { textOption } from '@tensekit/kernel';
import {
  decodeBytes,
  isPlainName,
  isUtf8,
  writeRecord,
  type RowBlock,
  type RowScanner,
  type ScanContext,
} from '@tensekit/logs';
import { InputError, isInputError } from '@tensekit/syntax';
import { SaxesParser } from 'saxes';
import type { Classifier } from './classifier';
import { XesDocument, type XesEvent } from './document';

const [START_OF_TAG, END_OF_TAG] = [0x3c, 0x3e];
const LIFECYCLE = 'lifecycle:transition';

/** Feeds whole tags to an XML parser, and writes the events that come of them as rows. */
export class XesScanner implements RowScanner {
  private readonly parser = new SaxesParser({ position: true, xmlns: false });
  private readonly document: XesDocument;
  private readonly wantedTransition?: string;
  private readonly transitions = new Set<string>();
  private classified?: readonly Classifier[];
  /** Where the last tag starts. */
  private lineOfLastTag = 1;
  private written = 0;
  private started = false;
  private closed = false;
  private bytesSinceElement = 0;
  /** Waits until the events before it are written. */
  private fault?: InputError;

  constructor(private readonly context: ScanContext) {
    const { parser } = this;
    this.document = new XesDocument(context);
    this.wantedTransition = textOption(context.options, 'lifecycle')?.toLowerCase();
    parser.on('opentag', ({ name, attributes }) => {
      this.bytesSinceElement = 0;
      this.document.open(name.slice(name.indexOf(':') + 1), attributes, parser.line);
    });
    parser.on('opentagstart', () => (this.lineOfLastTag = parser.line));
    parser.on('closetag', () => this.document.close());
    parser.on('error', ({ message }) =>
      this.refuse('bad-xml', `this is not well-formed XML: ${message.replace(/^\d+:\d+: |\.$/g, '')}`),
    );
  }

  scan(block: RowBlock, from: number, last: boolean): number {
    const { bytes, inputEnd } = block;
    const end = last ? inputEnd : from + bytes.subarray(from, inputEnd).lastIndexOf(END_OF_TAG) + 1;
    if (!this.fault) this.parse(bytes, from, end, last);
    const { ready } = this.document;
    while (this.written < ready.length && !block.full) this.write(block, ready[this.written++]);
    if (this.written === ready.length) ready.length = this.written = 0;
    if (this.fault && !block.count) throw this.fault;
    if (last && !block.count) this.warnAtEnd();
    return end;
  }

  hurry(block: RowBlock, from: number): void {
    const [gap] = /^\s*/.exec(block.decode(from, Math.min(block.inputEnd, from + 4096))) ?? [''];
    const startsTag = block.bytes[from + gap.length] === START_OF_TAG;
    this.refuseLength(startsTag ? this.parser.line + gap.split('\n').length - 1 : this.lineOfLastTag);
  }

  private parse(bytes: Uint8Array, from: number, end: number, last: boolean): void {
    const { parser, context } = this;
    try {
      let text = decodeBytes(bytes, from, end);
      if (text.length === end - from && /[^\0-\x7f]/.test(text) && !isUtf8(bytes, from, end))
        context.noteForeignText(/[^"<>]{0,30}[^\0-\x7f][^"<>]{0,30}/.exec(text)?.[0] ?? '');
      // XML allows nothing before its declaration, but files often have a blank line there.
      if (!this.started && /^\s+<\?xml/.test(text)) text = text.replace(/<\?xml.*?\?>/, '');
      this.started ||= text !== '';
      this.bytesSinceElement += end - from;
      if (text) parser.write(text);
      if (this.bytesSinceElement > context.maxRowLength) this.refuseLength(this.lineOfLastTag);
      if (last && this.started && !this.closed) parser.close();
      this.closed = last;
    } catch (error) {
      if (!isInputError(error)) throw error;
      this.fault = error;
    }
  }

  private write(block: RowBlock, { line, values, trace }: XesEvent): void {
    this.classify(values);
    writeRecord(block, this.context.columns, trace ? [...values, ...trace] : values, line);
    const transition = values.get(LIFECYCLE)?.toLowerCase() ?? 'complete';
    if (this.transitions.size < 10) this.transitions.add(transition);
    if (this.wantedTransition && transition !== this.wantedTransition) block.drop(block.count - 1);
  }

  /** Each classifier is a column. Where the events have no `concept:name`, the first that fits names them. */
  private classify(values: Map<string, string>): void {
    const { context, document } = this;
    if (!this.classified) {
      const fitting = document.classifiers.find((classifier) => classifier.classOf(values));
      if (fitting && !values.has('concept:name')) context.suggestRole('event', fitting.name);
      const isRead = ({ name }: Classifier): boolean =>
        !context.columns.namesInUse || context.columns.isUsed(name) || context.columns.isSpecial(name);
      // A column with a plain name would take the role from an attribute.
      const isFree = ({ name }: Classifier): boolean =>
        values.has('concept:name') || name === fitting?.name || !isPlainName(name);
      this.classified = document.classifiers.filter((classifier) => isRead(classifier) && isFree(classifier));
    }
    for (const classifier of this.classified)
      if (!values.has(classifier.name)) values.set(classifier.name, classifier.classOf(values));
  }

  private warnAtEnd(): void {
    const { run, file, columns } = this.context;
    const { emptyTraces } = this.document;
    const location = { file };
    if (emptyTraces)
      run.warn({
        code: 'empty-case',
        message: `traces without events are left out; there are ${emptyTraces}`,
        location,
      });
    if (this.transitions.size < 2 || this.wantedTransition || columns.namesInUse?.includes(LIFECYCLE)) return;
    run.warn({
      code: 'lifecycle',
      message: `an activity counts as an event at each of its transitions: ${[...this.transitions].join(', ')}`,
      hint: `keep one with --lifecycle complete, or compare \`${LIFECYCLE}\``,
      location,
    });
  }

  private refuseLength(line: number): never {
    this.refuse('row-too-long', 'an element is longer than the limit, which --max-row-length raises', line);
  }

  private refuse(code: string, message: string, line = this.parser.line): never {
    throw new InputError({ code, message, location: { file: this.context.file, line } });
  }
}
