import { InputError, type Diagnostic } from '@tensekit/syntax';
import { Cursor, LINE_FEED, mayBeHeader, type Spot } from './cursor';
import {
  Family,
  finished,
  HEAD_BYTES,
  isFinished,
  regularInodeAt,
  startsWith,
  type Finished,
  type Relative,
} from './family';
import { LogFile } from './log-file';

const BUFFER_BYTES = 513 * 1024;
/** While nothing happens, the folder is searched no more often than this. */
const SURVEY_MS = 500;
/** A renamed file is watched for so long after its successor's first row, as some writers are slow to let go of it. */
const LINGER_MS = 60_000;
/** So many of the latest finished files are remembered though they are not to be seen. */
const REMEMBERED = 4;

/**
 * How a file came, or will come, to be rotated. The writer of a file that is copied and truncated knows nothing of it,
 * so its line may go on in the next file. Of a file that was first seen after its rotation, it is not known.
 */
type Fate = 'renamed' | 'copied' | 'unknown';

/** How far a log has been read, through all its rotations. */
export interface Progress<Place = Spot> {
  readonly current: Place;
  readonly fate: Fate;
  /** The file before, if it was renamed and may still grow. */
  readonly previous?: Place;
  readonly finished: readonly Finished[];
}

/** The next bytes of a log. They are overwritten by the next read. */
export interface Stretch {
  readonly bytes: Uint8Array;
  readonly startsFile: boolean;
  readonly from: 'current' | 'previous';
  readonly before: Progress<Cursor>;
}

/** Reads a log, and after a rotation the rest of the old file, any that came between, and then the new one. */
export class Follower {
  private current?: LogFile;
  private previous?: LogFile;
  private finished: readonly Finished[] = [];
  private fate: Fate = 'renamed';
  /** Whether `current` starts with the rest of the last file's last line. */
  private continuesLine = false;
  private startsFile = false;
  private surveyed = 0;
  private lingering = Date.now();
  private readonly family: Family;
  private readonly buffers = [Buffer.allocUnsafe(BUFFER_BYTES), Buffer.allocUnsafe(BUFFER_BYTES)];

  constructor(
    private readonly path: string,
    private readonly warn: (diagnostic: Diagnostic) => void,
  ) {
    this.family = new Family(path, (file, error) => {
      const message = `it cannot be searched for rows that were rotated away: ${(error as Error).message}`;
      warn({ code: 'unreadable-rotation', message, location: { file } });
    });
  }

  get progress(): Progress<Cursor> {
    return {
      current: this.current?.cursor ?? new Cursor(''),
      fate: this.fate,
      previous: this.previous?.cursor,
      finished: this.finished,
    };
  }

  /** Starts at the beginning of the log. What has been rotated away by now is not read. */
  async start(): Promise<void> {
    this.finished = (await this.family.survey()).filter(({ rotated }) => rotated).map(finished);
  }

  async resume({ current, fate, previous, finished }: Progress): Promise<void> {
    this.fate = fate;
    this.finished = finished;
    const left = previous && (await this.family.survey(previous.inode)).find(({ inode }) => inode === previous.inode);
    this.previous = left && (await this.openAt(left, previous));
    this.startsFile = current.offset === 0;
    if (this.startsFile || (await this.find(current)))
      return void (this.startsFile ||= this.progress.current.isAtStart);
    throw new InputError({
      code: 'file-changed',
      message: `the file no longer has the ${current.offset.toLocaleString('en')} bytes that were read, nor has any rotated file beside it`,
      hint: 'put the rotated file back, or remove the checkpoint to start anew',
      location: { file: this.path },
    });
  }

  /** Nothing if there is nothing new. Unless it is `thorough`, it may notice some rotations half a second late. */
  async read(thorough: boolean): Promise<Stretch | undefined> {
    for (let due = thorough || Date.now() - this.surveyed >= SURVEY_MS; ; due = true) {
      const { current } = this;
      // Looked at first, so that what was written before a rotation is still read.
      const named = regularInodeAt(this.path);
      const bytes = current?.peek(this.buffers[0]);
      const late = this.readPrevious();
      if (late) return late;
      if (!current) {
        if (!(await this.moveOn())) return undefined;
      } else if (!bytes) await this.recover(current.cursor);
      else if ((bytes.length || due) && mayBeHeader(current.cursor.head) && (await this.wasCopiedAway(current)))
        continue;
      else if (bytes.length) {
        const stretch = this.take(current, bytes);
        if (stretch) return stretch;
      } else if (named === current.inode || !(due || named) || !(await this.moveOn())) return undefined;
    }
  }

  close(): void {
    this.current?.close();
    this.previous?.close();
  }

  private take(file: LogFile, read: Buffer): Stretch | undefined {
    const hole = file.cursor.isAtStart && read[0] === 0 && (file.cursor.offset > 0 || read[1] === 0);
    const end = hole ? read.findIndex(Boolean) : this.continuesLine ? read.indexOf(LINE_FEED) + 1 || -1 : -1;
    const bytes = end < 0 ? read : read.subarray(0, end);
    const before = this.progress;
    file.cursor = file.cursor.after(bytes);
    if (hole) return undefined;
    const startsFile = this.startsFile && !this.continuesLine;
    this.startsFile &&= !startsFile;
    this.continuesLine &&= end < 0;
    return { bytes, startsFile, from: 'current', before };
  }

  /** Whole lines that were written to the renamed file after its successor had been opened. */
  private readPrevious(): Stretch | undefined {
    const { previous } = this;
    const before = this.progress;
    if (!previous || before.current.isMidLine) return undefined;
    const read = previous.peek(this.buffers[1]);
    const bytes = read?.subarray(0, read.lastIndexOf(LINE_FEED) + 1);
    if (bytes?.length || before.current.isAtStart) this.lingering = Date.now();
    if (!bytes || Date.now() - this.lingering > LINGER_MS) this.letGoOfPrevious();
    if (!bytes?.length) return undefined;
    previous.cursor = previous.cursor.after(bytes);
    return { bytes, startsFile: false, from: 'previous', before };
  }

  private letGoOfPrevious(): void {
    const { previous } = this;
    if (!previous) return;
    if (previous.size > previous.cursor.offset) {
      const message = 'the last line of the rotated file never got its line break, and was not read';
      this.warn({ code: 'partial-line', message, location: { file: this.path } });
    }
    this.finished = [...this.finished, this.fingerprint(previous)];
    previous.close();
    this.previous = undefined;
  }

  private fingerprint(file: LogFile): Finished {
    return finished({ inode: file.inode, head: file.bytesAt(0, HEAD_BYTES) });
  }

  /** Such as a backup that was taken while it was still growing. */
  private copiesOf(file: LogFile, others: readonly Relative[]): Finished[] {
    const head = file.bytesAt(0, HEAD_BYTES);
    return others.filter((other) => other.rotated && this.isNew(other) && startsWith(head, other.head)).map(finished);
  }

  private isNew(file: Relative, known: readonly Finished[] = this.finished): boolean {
    const isOld = file.inode === this.previous?.inode || known.some((one) => isFinished(file, one));
    return file.path === this.path || !isOld;
  }

  /** The files that are still to be read, in order. A copy of a later one is none of them, unless it has this inode. */
  private generations(files: readonly Relative[], inode?: string, known?: readonly Finished[]): Relative[] {
    this.surveyed = Date.now();
    const all = files.filter((file) => (file.rotated || file.path === this.path) && this.isNew(file, known));
    const isCopy = ({ head }: Relative, place: number): boolean =>
      all.slice(place + 1).some((later) => startsWith(later.head, head));
    return all.filter((file, place) => file.inode === inode || !isCopy(file, place));
  }

  private async openAt({ path, inode, packed }: Relative, spot: Spot): Promise<LogFile | undefined> {
    const file = await LogFile.open(path, inode, packed);
    return file?.seek(spot) ? file : void file?.close();
  }

  /** Makes the first of these files that has the spot the current one. */
  private async enter(files: readonly Relative[], spot: Spot): Promise<boolean> {
    for (const relative of files) {
      const file = await this.openAt(relative, spot);
      if (!file) continue;
      this.current?.close();
      this.current = file;
      if (relative.path === this.path) this.fate = 'renamed';
      else if (file.inode !== spot.inode && this.fate === 'renamed') this.fate = relative.packed ? 'unknown' : 'copied';
      return true;
    }
    return false;
  }

  /** Goes on in the file that has the spot: the same one, under any name, or a copy. */
  private async find(spot: Spot, head?: Buffer): Promise<boolean> {
    for (let files = await this.family.survey(spot.inode); ;) {
      const same = files.filter(({ inode }) => inode === spot.inode);
      const generations = this.generations(files, spot.inode);
      if (await this.enter([...same, ...generations, ...files.filter((file) => this.isNew(file))], spot)) return true;
      const again = await this.family.survey(spot.inode);
      const listing = (some: readonly Relative[]): string => some.map(({ path, inode }) => path + inode).join();
      if (listing(again) === listing(files)) return this.passShortCopy(generations, spot, head);
      files = again;
    }
  }

  /** Rows that came between a copy and the truncation may have been read all the same. Then the copy has no more. */
  private async passShortCopy(generations: readonly Relative[], spot: Spot, head?: Buffer): Promise<boolean> {
    const [first] = generations;
    if (!first || first.path === this.path || first.inode === spot.inode) return false;
    const file = await LogFile.open(first.path, first.inode, first.packed);
    const start = file && Cursor.at(file.inode, Math.min(spot.offset, file.size), file.bytesAt);
    file?.close();
    if (!start || start.offset >= spot.offset) return false;
    if (start.spot.head !== spot.head && !(head && startsWith(head, start.head))) return false;
    this.finished = [...this.finished, finished(first)];
    this.leave(true);
    return true;
  }

  /** After the file has been truncated or overwritten. */
  private async recover(cursor: Cursor): Promise<void> {
    if (await this.find(cursor.spot, cursor.head)) return;
    this.warn({
      code: 'file-truncated',
      message: `the file was truncated after ${cursor.offset.toLocaleString('en')} bytes, and there is no copy beside it; any rows that came just before are lost`,
      location: { file: this.path },
    });
    this.leave(false);
  }

  /** With little or nothing read, the file looks the same after a truncation. Only the copy shows it. */
  private async wasCopiedAway({ inode, cursor }: LogFile): Promise<boolean> {
    if (!mayBeHeader(cursor.tail) || cursor.offset > HEAD_BYTES) return false;
    const generations = this.generations(await this.family.survey(), inode);
    const own = generations.findIndex((file) => file.inode === inode);
    return own > 0 && this.enter(generations.slice(0, own), cursor.spot);
  }

  private leave(writerGoesOn: boolean): void {
    this.continuesLine = writerGoesOn && (this.continuesLine || this.progress.current.isMidLine);
    this.current?.close();
    this.current = undefined;
    this.startsFile = true;
  }

  /** At the end of a file that is no longer the log, opens the next. Returns whether there may be more to read now. */
  private async moveOn(): Promise<boolean> {
    const old = this.current;
    const files = await this.family.survey();
    const known = old?.size ? [...this.finished, ...this.copiesOf(old, files), this.fingerprint(old)] : this.finished;
    const next = this.generations(files, undefined, known).find(({ inode }) => inode !== old?.inode);
    if (!next) return false;
    if (old && old.size > old.cursor.offset) return true;
    // The writer may yet finish its line.
    if (old?.cursor.isMidLine && this.fate !== 'copied' && !next.head.length) return false;
    const file = await LogFile.open(next.path, next.inode, next.packed);
    if (!file) return true;
    const goesOn = this.fate === 'copied' || (this.fate === 'unknown' && !old?.cursor.isFollowedByLine(next.head));
    const inSight = (one: Finished): boolean => files.some((relative) => isFinished(relative, one));
    this.finished = known.filter((one, place) => place >= known.length - REMEMBERED || inSight(one));
    if (old && !(goesOn && (this.fate === 'copied' || old.cursor.isMidLine)) && (old.size > 0 || !this.previous)) {
      this.letGoOfPrevious();
      [this.previous, this.current, this.lingering] = [old, undefined, Date.now()];
    }
    if (old) this.leave(goesOn);
    this.current = file;
    this.fate = next.path === this.path ? 'renamed' : 'unknown';
    return true;
  }
}
