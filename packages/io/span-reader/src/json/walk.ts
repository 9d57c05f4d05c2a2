// Walks the frame of a JSON document, from bytes or from a value, and hands its small parts to a format one by one.
import { utf16Encoding, type Source } from '@tensekit/kernel';
import { InputError } from '@tensekit/syntax';
import { isRecord, type SpanCollector } from '../collector';
import { BYTE, JsonCursor, JsonFault, MORE } from './cursor';

/** What a format does with a value at some place. A list stands for each of its items. */
export interface Part {
  /** An object is walked through these fields, and its others are passed over. */
  readonly fields?: ReadonlyMap<string, Part>;
  /** Called at the end of such an object. */
  close?(): void;
  /** Without `fields`, it gets the whole value. */
  take?(value: unknown): void;
  /** A faster way than `take`. If it gives `false`, or throws, it must have changed nothing. */
  scan?(json: JsonCursor): boolean;
  /** The file may end inside this list, as it does if its writer was stopped. */
  readonly mayStayOpen?: boolean;
}

interface Frame {
  readonly part: Part;
  readonly closer: number;
  isEmpty: boolean;
}

const MAX_PART_BYTES = 256 * 2 ** 20;
const MAX_FRAMES = 64;

class Walk {
  readonly json = new JsonCursor();
  private readonly frames: Frame[] = [];

  constructor(
    private readonly root: Part,
    private readonly spans: SpanCollector,
  ) {}

  /** Goes as far as the window allows. */
  advance(): void {
    const { json, spans } = this;
    let { at, line } = json;
    try {
      while (this.step()) ({ at, line } = json);
    } catch (error) {
      if (error === MORE) return void Object.assign(json, { at, line });
      if (!(error instanceof JsonFault)) throw error;
      throw new InputError({
        code: 'bad-json',
        message: error.message,
        location: { ...spans.location, line: json.line },
      });
    }
  }

  private step(): boolean {
    const { json, frames } = this;
    const frame: Frame | undefined = frames[frames.length - 1];
    const next = json.peek();
    if (next === BYTE.end && (!frame || (frames.length === 1 && frame.part.mayStayOpen))) return false;
    if (!frame) this.enter(this.root);
    else if (next === frame.closer) {
      json.at++;
      frames.pop();
      if (next === BYTE.closeObject) frame.part.close?.();
    } else {
      if (!frame.isEmpty && !json.accept(BYTE.comma)) json.unexpected(`"," or "${String.fromCharCode(frame.closer)}"`);
      if (frame.closer === BYTE.closeObject) this.field(frame.part);
      else if (!frame.part.mayStayOpen || (json.peek() !== BYTE.end && json.peek() !== frame.closer))
        this.enter(frame.part);
      frame.isEmpty = false;
    }
    return true;
  }

  private field({ fields }: Part): void {
    const part = fields?.get(this.json.text());
    this.json.expect(BYTE.colon);
    if (part) this.enter(part);
    else this.json.skip();
  }

  private enter(part: Part): void {
    const { json, spans } = this;
    const first = json.peek();
    const { at, line } = json;
    spans.line = line;
    if (first === BYTE.openList || (first === BYTE.openObject && part.fields)) {
      if (this.frames.length === MAX_FRAMES)
        throw new JsonFault(`the JSON nests deeper than the limit of ${MAX_FRAMES}`);
      json.at++;
      this.frames.push({ part, closer: first + 2, isEmpty: true });
    } else if (!part.scan?.(json)) {
      json.at = at;
      json.line = line;
      walkValue(json.value(), part, spans);
    }
  }
}

export function walkValue(value: unknown, part: Part, spans: SpanCollector, depth = 0): void {
  if (value === null || value === undefined) return;
  if (depth > MAX_FRAMES) spans.refuse(`the JSON nests deeper than the limit of ${MAX_FRAMES}`);
  if (Array.isArray(value)) for (const item of value) walkValue(item, part, spans, depth + 1);
  else if (!part.fields) part.take?.(value);
  else if (!isRecord(value))
    spans.refuse(`expected an object, but found ${JSON.stringify(String(value).slice(0, 20))}`);
  else {
    for (const [key, field] of part.fields) walkValue(value[key], field, spans, depth + 1);
    part.close?.();
  }
}

async function* utf8Chunks(source: Source, head: Uint8Array): AsyncIterable<Uint8Array> {
  const wide = utf16Encoding(head);
  const [decoder, encoder] = [wide && new TextDecoder(wide), new TextEncoder()];
  let mark = head[0] === 0xef && head[1] === 0xbb && head[2] === 0xbf ? 3 : 0;
  for await (const chunk of source.chunks()) {
    yield decoder ? encoder.encode(decoder.decode(chunk, { stream: true })) : chunk.subarray(mark);
    mark = Math.max(0, mark - chunk.length);
  }
}

/** Walks each of the documents in a source, which starts with the bytes `head`. */
export async function walkSource(source: Source, head: Uint8Array, root: Part, spans: SpanCollector): Promise<void> {
  const walk = new Walk(root, spans);
  const { json } = walk;
  let [read, tooFew] = [0, 0];
  for await (const chunk of utf8Chunks(source, head)) {
    json.append(chunk);
    spans.run.tick(chunk.length >> 6);
    spans.run.progress('reading', (read += chunk.length), 'bytes', source.size);
    // A long part is begun again only when the window has doubled, so that the time stays linear.
    if (json.end < 2 * tooFew) continue;
    walk.advance();
    json.release();
    tooFew = json.end - json.at;
    if (tooFew > MAX_PART_BYTES) spans.refuse(`one value is longer than the limit of ${MAX_PART_BYTES / 2 ** 20} MiB`);
  }
  json.isLast = true;
  walk.advance();
}

/** Walks the documents in some bytes of UTF-8. */
export function walkBytes(bytes: Uint8Array, root: Part, spans: SpanCollector): void {
  const walk = new Walk(root, spans);
  walk.json.append(bytes);
  walk.json.isLast = true;
  walk.advance();
}
