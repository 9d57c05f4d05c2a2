export const LINE_FEED = 0x0a;
/** So many bytes at the start of a file, and before the place reached, tell it from other files. */
const TELLING_BYTES = 1024;
/** So many bytes tell the start of a line from its middle. */
const LINE_START = 10;
const NO_BYTES = Buffer.alloc(0);

/** How far a file has been read, as a checkpoint has it. `head` and `tail` are digests of a `Cursor`'s. */
export interface Spot {
  readonly inode: string;
  readonly offset: number;
  readonly head: string;
  readonly tail: string;
}

/** Two polynomial hashes. Checkpoints hold it, so it must never change. */
export function digest(bytes: Uint8Array): string {
  const remainder = (base: number): number => bytes.reduce((sum, byte) => (sum * base + byte + 1) % 4294967291, 0);
  return `${remainder(65599).toString(16)}-${remainder(1000003).toString(16)}`;
}

/** Whether the bytes are fewer than two lines, and so may be a header that every file of the log has. */
export const mayBeHeader = (bytes: Uint8Array): boolean => bytes.indexOf(LINE_FEED, bytes.indexOf(LINE_FEED) + 1) < 0;

/** A place in a file, with the bytes that show whether the file is still the same. */
export class Cursor {
  constructor(
    readonly inode: string,
    readonly offset = 0,
    readonly head: Buffer = NO_BYTES,
    readonly tail: Buffer = NO_BYTES,
  ) {}

  /** The cursor at an offset of a file that can be read anywhere. */
  static at(inode: string, offset: number, read: (start: number, length: number) => Buffer): Cursor {
    const length = Math.min(offset, TELLING_BYTES);
    return new Cursor(inode, offset, read(0, length), read(offset - length, length));
  }

  get spot(): Spot {
    return { inode: this.inode, offset: this.offset, head: digest(this.head), tail: digest(this.tail) };
  }

  /** Whether nothing has come but the hole that a writer leaves who does not know that its file was truncated. */
  get isAtStart(): boolean {
    return this.tail.every((byte) => byte === 0);
  }

  get isMidLine(): boolean {
    // In UTF-16 a zero follows.
    return !this.isAtStart && (this.tail.at(-1) || this.tail.at(-2)) !== LINE_FEED;
  }

  /** Whether these bytes start with this file's header, or as one of its last lines does but for digits. */
  isFollowedByLine(next: Buffer): boolean {
    const start = next.toString('latin1', 0, TELLING_BYTES);
    const [header] = /^[^\d\r\n]+(?=[\r\n])/.exec(this.head.toString('latin1')) ?? [];
    const shapeOf = (line: string): string => line.slice(0, LINE_START).replace(/\d/g, '0');
    const lines = this.tail.toString('latin1').split('\n').slice(1);
    const isHeader = header !== undefined && header.length > 3 && start.startsWith(header);
    return isHeader || lines.slice(-2).map(shapeOf).includes(shapeOf(start));
  }

  after(bytes: Uint8Array): Cursor {
    const room = TELLING_BYTES - this.head.length;
    const head = room ? Buffer.concat([this.head, bytes.subarray(0, room)]) : this.head;
    const tail = Buffer.concat([this.tail, bytes.subarray(-TELLING_BYTES)]).subarray(-TELLING_BYTES);
    return new Cursor(this.inode, this.offset + bytes.length, head, tail);
  }
}
