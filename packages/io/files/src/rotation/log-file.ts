import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { Cursor, type Spot } from './cursor';

/** A file's identity, which a new name does not change. */
export const inodeOf = ({ ino }: { readonly ino: bigint }): string => String(ino);

export function readAt(descriptor: number, start: number, length: number): Buffer {
  const bytes = Buffer.allocUnsafe(length);
  return bytes.subarray(0, readSync(descriptor, bytes, 0, length, start));
}

/** One file of a log, open, and how far it has been read. */
export class LogFile {
  cursor: Cursor;

  private constructor(
    private readonly descriptor: number,
    readonly inode: string,
    /** The gzipped file stays open, so that no other gets its inode. */
    private readonly packed?: number,
  ) {
    this.cursor = new Cursor(inode);
  }

  /** Nothing if the path has another file than the one expected by now. */
  static async open(path: string, inode: string, packed: boolean): Promise<LogFile | undefined> {
    let descriptor: number;
    try {
      descriptor = openSync(path, 'r');
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
      throw error;
    }
    if (inodeOf(fstatSync(descriptor, { bigint: true })) !== inode) return void closeSync(descriptor);
    return packed
      ? new LogFile(await (await import('./gzip')).unpack(descriptor), inode, descriptor)
      : new LogFile(descriptor, inode);
  }

  get size(): number {
    return fstatSync(this.descriptor).size;
  }

  readonly bytesAt = (start: number, length: number): Buffer => readAt(this.descriptor, start, length);

  /** Goes to the spot, if this file has the same bytes there and at its start. */
  seek({ offset, head, tail }: Spot): boolean {
    const cursor = Cursor.at(this.inode, offset, this.bytesAt);
    const { spot } = cursor;
    if (spot.head !== head || spot.tail !== tail) return false;
    this.cursor = cursor;
    return true;
  }

  /** The bytes after the cursor, which stays. Nothing if those before it have changed. */
  peek(buffer: Buffer): Buffer | undefined {
    const { offset, tail, head } = this.cursor;
    const end = readSync(this.descriptor, buffer, 0, buffer.length, offset - tail.length);
    const same = end >= tail.length && tail.equals(buffer.subarray(0, tail.length));
    return same && head.equals(this.bytesAt(0, head.length)) ? buffer.subarray(tail.length, end) : undefined;
  }

  close(): void {
    closeSync(this.descriptor);
    if (this.packed !== undefined) closeSync(this.packed);
  }
}
