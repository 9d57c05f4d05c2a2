// Reads a span of the usual shape straight from its bytes into the columns. At anything unusual it gives up, and the
// span is read as a value instead, so this file need only agree with values.ts on the usual.
import {
  BYTE,
  ID_FORM,
  JsonKeys,
  SPAN_FLAG,
  type AttributeColumn,
  type IdColumn,
  type JsonCursor,
  type SpanCollector,
  type TimeColumn,
} from '@tensekit/span-reader';
import { KINDS, STATUS_ERROR } from './values';

const SPAN_FIELDS = [
  'traceId',
  'spanId',
  'parentSpanId',
  'name',
  'kind',
  'startTimeUnixNano',
  'endTimeUnixNano',
  'attributes',
  'status',
];
const [TRACE, ID, PARENT, NAME, KIND, START, END, ATTRIBUTES, STATUS] = SPAN_FIELDS.keys();
const IGNORED_FIELDS = [
  'traceState',
  'flags',
  'events',
  'links',
  'droppedAttributesCount',
  'droppedEventsCount',
  'droppedLinksCount',
];
const SCALAR_FIELDS = ['stringValue', 'intValue', 'boolValue'];

/** The value of a lower-case hex digit; -1 for another byte. */
const HEX = new Int8Array(256).map((_, byte) => '0123456789abcdef'.indexOf(String.fromCharCode(byte)));
const TRACE_DIGITS = 32;
const ZEROS = 0x30303030;

/** Eight hex digits as a whole number; -1 if they are not. */
function hexAt(bytes: Uint8Array, from: number): number {
  let [bits, all] = [0, 0];
  for (let at = from; at < from + 8; at++) {
    const digit = HEX[bytes[at]];
    all |= digit;
    bits = (bits << 4) | digit;
  }
  return all < 0 ? -1 : bits >>> 0;
}

/** Up to nine decimal digits as a number; -1 if they are not. */
function digitsAt(bytes: Uint8Array, from: number, to: number): number {
  let value = 0;
  for (let at = from; at < to; at++) {
    const digit = bytes[at] ^ 0x30;
    if (digit > 9) return -1;
    value = (value * 10 + digit) | 0;
  }
  return value;
}

export class SpanScanner {
  private readonly spanKeys = new JsonKeys([...SPAN_FIELDS, ...IGNORED_FIELDS]);
  private readonly pairKeys = new JsonKeys(['key', 'value']);
  private readonly valueKeys = new JsonKeys(SCALAR_FIELDS);
  private readonly statusKeys = new JsonKeys(['code', 'message']);
  private readonly kindKeys: readonly number[];
  /** The last trace id, as the next span is likely to have it too. */
  private readonly lastTrace = new Int32Array(TRACE_DIGITS / 4);
  private lastTraceKey = 0;
  /** The attributes of the span at hand, which are kept only once all of it has been read. */
  private readonly columns: AttributeColumn[] = [];
  private readonly values: number[] = [];
  private pending = 0;

  constructor(private readonly spans: SpanCollector) {
    this.kindKeys = KINDS.map((kind) => spans.lexicon.internText(kind));
  }

  readonly scan = (json: JsonCursor): boolean => {
    const { spans } = this;
    const span = spans.reserve();
    if (!json.accept(BYTE.openObject) || json.peek() !== BYTE.quote) return false;
    spans.traces[span] = spans.names[span] = spans.services[span] = spans.kinds[span] = spans.flags[span] = 0;
    spans.ids.form[span] = spans.parents.form[span] = ID_FORM.none;
    spans.starts.whole[span] = spans.ends.whole[span] = NaN;
    this.pending = 0;
    let field = -1;
    do {
      field = this.spanKeys.next(json, field);
      if (!this.field(json, field, span)) return false;
    } while (json.accept(BYTE.comma));
    json.expect(BYTE.closeObject);
    for (let index = 0; index < this.pending; index++) this.columns[index].add(span, this.values[index]);
    spans.lines[span] = spans.line;
    spans.length++;
    return true;
  };

  private field(json: JsonCursor, field: number, span: number): boolean {
    const { spans } = this;
    switch (field) {
      case TRACE:
        return (spans.traces[span] = this.trace(json)) > 0;
      case ID:
      case PARENT:
        return this.id(json, field === ID ? spans.ids : spans.parents, span);
      case NAME:
        if (json.peek() !== BYTE.quote || !json.string()) return false;
        spans.names[span] = spans.lexicon.intern(json.bytes, json.from, json.at - 1);
        return true;
      case KIND: {
        const kind = this.digit(json);
        spans.kinds[span] = kind >= 0 && kind < KINDS.length ? this.kindKeys[kind] : 0;
        return kind >= 0;
      }
      case START:
      case END:
        return this.time(json, field === START ? spans.starts : spans.ends, span);
      case ATTRIBUTES:
        return this.attributes(json);
      case STATUS:
        return this.status(json, span);
      default:
        json.skip();
        return field < SPAN_FIELDS.length + IGNORED_FIELDS.length;
    }
  }

  private trace(json: JsonCursor): number {
    if (json.peek() !== BYTE.quote) return 0;
    const { bytes, view } = json;
    const { lastTrace } = this;
    const from = json.at + 1;
    if (bytes[from + TRACE_DIGITS] !== BYTE.quote) return 0;
    let word = 0;
    while (word < lastTrace.length && view.getInt32(from + 4 * word, true) === lastTrace[word]) word++;
    if (word < lastTrace.length) {
      for (let at = from; at < from + TRACE_DIGITS; at++) if (HEX[bytes[at]] < 0) return 0;
      if (view.getInt32(from, true) === ZEROS && view.getInt32(from + 4, true) === ZEROS) return 0;
      for (word = 0; word < lastTrace.length; word++) lastTrace[word] = view.getInt32(from + 4 * word, true);
      this.lastTraceKey = this.spans.traceIds.intern(bytes, from, from + TRACE_DIGITS);
    }
    json.at = from + TRACE_DIGITS + 1;
    return this.lastTraceKey;
  }

  private id(json: JsonCursor, column: IdColumn, span: number): boolean {
    if (json.peek() !== BYTE.quote) return false;
    const { bytes, at } = json;
    if (bytes[at + 1] === BYTE.quote) return json.string();
    const high = hexAt(bytes, at + 1);
    const low = hexAt(bytes, at + 9);
    if (high < 0 || low < 0 || bytes[at + 17] !== BYTE.quote) return false;
    column.put(span, high || low ? ID_FORM.bits : ID_FORM.none, high | 0, low | 0);
    json.at = at + 18;
    return true;
  }

  /** From 2001 to 2286, nanoseconds have 19 digits. */
  private time(json: JsonCursor, column: TimeColumn, span: number): boolean {
    const quotes = Number(json.peek() === BYTE.quote);
    const { bytes } = json;
    const from = json.at + quotes;
    const lead = digitsAt(bytes, from, from + 1);
    const seconds = digitsAt(bytes, from + 1, from + 10);
    const nanos = digitsAt(bytes, from + 10, from + 19);
    if (lead <= 0 || (seconds | nanos) < 0 || bytes[from + 19] !== (quotes ? BYTE.quote : BYTE.comma)) return false;
    column.whole[span] = lead * 1e9 + seconds;
    column.nanos[span] = nanos;
    json.at = from + 19 + quotes;
    return true;
  }

  /** A number of one digit; -1 for another value. */
  private digit(json: JsonCursor): number {
    const digit = json.peek() ^ 0x30;
    const next = json.bytes[++json.at];
    return digit <= 9 && (next === BYTE.comma || next === BYTE.closeObject || next <= 0x20) ? digit : -1;
  }

  private status(json: JsonCursor, span: number): boolean {
    if (!json.accept(BYTE.openObject)) return false;
    if (json.accept(BYTE.closeObject)) return true;
    let field = -1;
    do {
      field = this.statusKeys.next(json, field);
      const code = field === 0 ? this.digit(json) : (json.skip(), 0);
      if (code < 0) return false;
      if (code === STATUS_ERROR) this.spans.flags[span] |= SPAN_FLAG.error;
    } while (json.accept(BYTE.comma));
    return json.accept(BYTE.closeObject);
  }

  private attributes(json: JsonCursor): boolean {
    if (!json.accept(BYTE.openList)) return false;
    if (json.accept(BYTE.closeList)) return true;
    do if (!this.attribute(json)) return false;
    while (json.accept(BYTE.comma));
    return json.accept(BYTE.closeList);
  }

  private attribute(json: JsonCursor): boolean {
    const { pairKeys, spans } = this;
    const opens = json.accept(BYTE.openObject) && json.peek() === BYTE.quote && pairKeys.next(json, -1) === 0;
    if (!opens || json.peek() !== BYTE.quote || !json.string()) return false;
    const name = spans.attributeNames.intern(json.bytes, json.from, json.at - 1);
    if (json.at - json.from === '"error'.length && spans.attributeNames.text(name) === 'error') return false;
    if (!json.accept(BYTE.comma) || pairKeys.next(json, 0) !== 1) return false;
    if (!json.accept(BYTE.openObject) || json.peek() !== BYTE.quote) return false;
    const column = spans.attributeAt(name);
    const isScalar = this.valueKeys.next(json, -1) < SCALAR_FIELDS.length;
    // A map has a column for each of its fields, and any of those may be wanted.
    if (!isScalar && (column || json.bytes[json.from] === 'k'.charCodeAt(0))) return false;
    if (!column) json.skip();
    else if (!this.keep(json, column)) return false;
    return json.accept(BYTE.closeObject) && json.accept(BYTE.closeObject);
  }

  private keep(json: JsonCursor, column: AttributeColumn): boolean {
    const first = json.peek();
    const quotes = Number(first === BYTE.quote);
    const from = json.at + quotes;
    if (quotes ? !json.string() : !/[\dtf]/.test(String.fromCharCode(first))) return false;
    if (!quotes) json.skip();
    const key = this.spans.lexicon.intern(json.bytes, from, json.at - quotes);
    this.columns[this.pending] = column;
    this.values[this.pending] = key;
    if (key) this.pending++;
    return true;
  }
}
