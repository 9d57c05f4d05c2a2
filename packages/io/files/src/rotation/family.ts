import { closeSync, fstatSync, openSync, readdirSync, statSync } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import { digest, mayBeHeader } from './cursor';
import { inodeOf, readAt } from './log-file';

export const HEAD_BYTES = 16 * 1024;

/** What rotation adds to a name: `app.log.1`, `app.log-20250301`; and before the ending, `app.1.log`, `app-2025-03-01.log`. */
const AFTER_NAME = /^(?:[._-](?:\d[\d._:T-]*Z?|old))?$/;
const BEFORE_ENDING = /^(?:\.\d+|[._-]\d{4}-?\d\d-?\d\d[\d._:T-]*Z?)$/;

/** A file beside the log, or the log itself. */
export interface Relative {
  readonly path: string;
  readonly inode: string;
  readonly modified: bigint;
  readonly packed: boolean;
  /** Whether its name is one that rotation gives. */
  readonly rotated: boolean;
  /** Its first bytes, unpacked. */
  readonly head: Buffer;
}

/** A rotated file that is not to be read, or not again, by the first `length` bytes that it had. */
export interface Finished {
  readonly inode: string;
  readonly length: number;
  readonly head: string;
}

export const finished = ({ inode, head }: Pick<Relative, 'inode' | 'head'>): Finished => ({
  inode,
  length: head.length,
  head: digest(head),
});

/** It may have grown since, or have been packed. */
export function isFinished(file: Relative, { inode, length, head }: Finished): boolean {
  const start = file.head.subarray(0, length);
  const mayHaveGrown = (file.packed || file.inode === inode) && !mayBeHeader(start);
  return (file.head.length === length || mayHaveGrown) && digest(start) === head;
}

export const startsWith = (bytes: Buffer, start: Buffer): boolean => start.equals(bytes.subarray(0, start.length));

function isRotated(name: string, base: string): boolean {
  const plain = name.replace(/\.gz$/, '');
  const ending = extname(base);
  const stem = basename(base, ending);
  if (plain.startsWith(base) && AFTER_NAME.test(plain.slice(base.length))) return name !== base;
  return (
    plain.startsWith(stem) && plain.endsWith(ending) && BEFORE_ENDING.test(plain.slice(stem.length, -ending.length))
  );
}

/** Where the times of two files are equal, a higher number is older, but a higher date is newer. */
function byAge(a: Relative, b: Relative): number {
  const order = a.path.localeCompare(b.path, 'en', { numeric: true });
  return Number(a.modified - b.modified) || (/\d{4}[^/\\]*$/.test(a.path) ? order : -order);
}

async function headOf(descriptor: number, unpacks: boolean): Promise<Pick<Relative, 'head' | 'packed'>> {
  const head = readAt(descriptor, 0, HEAD_BYTES);
  if (!unpacks || head[0] !== 0x1f || head[1] !== 0x8b) return { head, packed: false };
  const start = (await import('./gzip')).unpackStart(readAt(descriptor, 0, 2 * HEAD_BYTES));
  return { head: Buffer.from(start.subarray(0, HEAD_BYTES)), packed: true };
}

/** The files that may once have been the log at a path. */
export class Family {
  /** `onUnreadable` hears of a rotated file that cannot be looked into. */
  constructor(
    private readonly path: string,
    private readonly onUnreadable: (path: string, error: unknown) => void,
  ) {}

  /** The oldest first, and the log itself last, as they were at one moment. A file with this inode counts too. */
  async survey(inode?: string): Promise<Relative[]> {
    for (let before = this.list(inode); ;) {
      const found: Relative[] = [];
      // The log is looked at last, so that a copy of it is never ahead of it.
      for (const [path] of before) found.push(...(await this.describe(path)));
      const after = this.list(inode);
      const isLog = (file: Relative): boolean => file.path === this.path;
      if (String(after) === String(before))
        return [...found.filter((file) => !isLog(file) && file.head.length).sort(byAge), ...found.filter(isLog)];
      before = after;
    }
  }

  private list(inode?: string): [path: string, inode: string][] {
    const [folder, base] = [dirname(this.path), basename(this.path)];
    const names = new Set(this.namesIn(folder));
    const stem = basename(base, extname(base));
    // A file that is being packed is still there as it was.
    const whole = [...names].filter((name) => name !== base && !(name.endsWith('.gz') && names.has(name.slice(0, -3))));
    const near = whole.filter((name) => inode !== undefined || name.startsWith(stem));
    return [...near.map((name) => join(folder, name)), this.path].flatMap((path): [string, string][] => {
      const found = regularInodeAt(path);
      const counts = found === inode || path === this.path || isRotated(basename(path), base) || isBackup(path, base);
      return found !== undefined && counts ? [[path, found]] : [];
    });
  }

  private namesIn(folder: string): string[] {
    try {
      return readdirSync(folder).sort();
    } catch (error) {
      this.onUnreadable(folder, error);
      return [];
    }
  }

  private async describe(path: string): Promise<Relative[]> {
    const rotated = isRotated(basename(path), basename(this.path));
    let descriptor: number | undefined;
    try {
      descriptor = openSync(path, 'r');
      const stats = fstatSync(descriptor, { bigint: true });
      // The log itself may still grow, so its format unpacks it.
      const start = await headOf(descriptor, path !== this.path);
      return [{ path, inode: inodeOf(stats), modified: stats.mtimeNs, rotated, ...start }];
    } catch (error) {
      const gone = (error as NodeJS.ErrnoException).code === 'ENOENT';
      if (!gone && path === this.path) throw error;
      if (!gone && rotated) this.onUnreadable(path, error);
      return [];
    } finally {
      if (descriptor !== undefined) closeSync(descriptor);
    }
  }
}

/** Such as `app.log.bak`. It is read only if it has the very bytes that were read last. */
const isBackup = (path: string, base: string): boolean => /^[._~-][a-z]*$/i.test(basename(path).replace(base, ''));

export function regularInodeAt(path: string): string | undefined {
  try {
    const stats = statSync(path, { bigint: true, throwIfNoEntry: false });
    return stats?.isFile() ? inodeOf(stats) : undefined;
  } catch {
    return undefined;
  }
}
