import type { Source } from '@tensekit/kernel';
import type { Diagnostic } from '@tensekit/syntax';
import type { Cursor } from './rotation/cursor';
import { Follower, type Progress, type Stretch } from './rotation/follower';
import { fileError, fileSource } from './sources';

const POLL_MS = 25;
const PATIENCE_MS = 2000;
/** A reader lags by an unfinished row. The stretches are kept that hold so many bytes, or so many of them. */
const KEPT_BYTES = 2 * 2 ** 20;
const KEPT_STRETCHES = 4096;

/** How far a log has been read, through all its rotations, as plain JSON data. */
export type LogPlace = Progress;

export interface FollowSettings {
  /** Ends the source as if the file ended there. */
  readonly signal?: { readonly aborted: boolean };
  /** Hears of rows that may be lost, and of a last line that has long been without its line break. */
  readonly warn?: (diagnostic: Diagnostic) => void;
}

export interface ResumableSettings extends FollowSettings {
  /** Whether to wait at the end for more. */
  readonly follow: boolean;
  /** Where to start, and the offset in the stream that this was. */
  readonly from?: { readonly place: LogPlace; readonly offset: number };
}

export interface ResumableSource extends Source {
  /** Where a recent offset of the stream lies in the files. Without one, where the next chunk will come from. */
  placeOf(offset?: number): LogPlace | undefined;
}

const stored = ({ current, fate, previous, finished }: Progress<Cursor>): LogPlace => ({
  current: current.spot,
  fate,
  ...(previous && { previous: previous.spot }),
  finished,
});

/** The files of a log as one stream of bytes. */
class LogSource implements ResumableSource {
  private readonly follower: Follower;
  private readonly starts = new Set<number>();
  private readonly recent: (Stretch & { readonly offset: number })[] = [];
  private offset: number;
  private opened?: Promise<void>;

  constructor(
    readonly name: string,
    private readonly settings: ResumableSettings,
    private readonly resumable: boolean,
  ) {
    this.follower = new Follower(name, (diagnostic) => settings.warn?.(diagnostic));
    this.offset = settings.from?.offset ?? 0;
  }

  open(): Promise<void> {
    const { follower, settings } = this;
    return (this.opened ??= (settings.from ? follower.resume(settings.from.place) : follower.start()).catch(this.fail));
  }

  startsFile(offset: number): boolean {
    return this.starts.has(offset);
  }

  placeOf(offset = this.offset): LogPlace | undefined {
    if (offset === this.offset) return stored(this.follower.progress);
    const stretch = this.recent.findLast((one) => one.offset <= offset);
    if (!stretch) return undefined;
    const { before, from, bytes } = stretch;
    return stored({ ...before, [from]: before[from]?.after(bytes.subarray(0, offset - stretch.offset)) });
  }

  async *chunks(): AsyncIterable<Uint8Array> {
    const { follower, settings } = this;
    try {
      await this.open();
      for (let waited = 0; !settings.signal?.aborted;) {
        const stretch = await follower.read(!settings.follow).catch(this.fail);
        waited = stretch ? 0 : waited + POLL_MS;
        if (stretch) yield this.note(stretch);
        else if (settings.follow) await new Promise((resume) => setTimeout(resume, POLL_MS));
        else return;
        if (waited !== PATIENCE_MS || !follower.progress.current.isMidLine) continue;
        const message = 'the last line has no line break yet, and is not read until it has';
        settings.warn?.({ code: 'partial-line', message, location: { file: this.name } });
      }
    } finally {
      follower.close();
    }
  }

  private note(stretch: Stretch): Uint8Array {
    const { recent, offset } = this;
    const { buffer, byteOffset, length } = stretch.bytes;
    const bytes = new Uint8Array(buffer, byteOffset, length);
    if (stretch.startsFile && offset > 0) this.starts.add(offset);
    if (this.resumable) recent.push({ ...stretch, bytes: bytes.slice(), offset });
    while (recent.length > KEPT_STRETCHES || offset - recent[1]?.offset > KEPT_BYTES) recent.shift();
    this.offset += length;
    return bytes;
  }

  private readonly fail = (error: unknown): never => {
    throw (error as NodeJS.ErrnoException).errno ? fileError(this.name, error) : error;
  };
}

/**
 * A file from its start, and then whatever is appended to it, through rotation by renaming or by copying and
 * truncating. A named pipe is read until its writer closes it.
 */
export function followSource(path: string, settings: FollowSettings = {}): Source {
  const source = fileSource(path);
  return source.size === undefined ? source : new LogSource(path, { ...settings, follow: true }, false);
}

/** A regular file as `followSource` reads it, which can say where it is, and start there again. */
export async function resumableSource(path: string, settings: ResumableSettings): Promise<ResumableSource> {
  const source = new LogSource(path, settings, true);
  await source.open();
  return source;
}
