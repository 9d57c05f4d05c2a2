// docs/running/checkpoints.md describes the file. Every later release must open each version that has been written.
import { fileError, fileSource, resumableSource, type LogPlace, type ResumableSource } from '@tensekit/files';
import { flagOption, type MonitorControl, type MonitorState, type Options } from '@tensekit/kernel';
import { InputError, isInputError } from '@tensekit/syntax';
import { createHash } from 'node:crypto';
import { closeSync, existsSync, fsyncSync, openSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Invocation } from '../command';

const KIND = 'tensekit-checkpoint';
const VERSION = 1;
const INTERVAL_MS = 250;
/** Saving takes at most one part in so many of the time. */
const PARTS = 20;
/** These say what to do about a bad row, so they may be changed to get past one. */
const REMEDIES = ['skipBadRows', 'maxRowLength', 'lateness'];

interface Content {
  readonly options: Options;
  readonly file: LogPlace;
  /** Null until the first rows have been read. */
  readonly monitor: MonitorState | null;
}

const checksumOf = (content: string): string => createHash('sha256').update(content).digest('hex');

function refusal(file: string, code: string, message: string, remedy?: string): InputError {
  const hint = [remedy, 'remove the checkpoint to start anew'].filter(Boolean).join(', or ');
  return new InputError({ code, message, hint, location: { file } });
}

function parsed(file: string): Record<string, unknown> | undefined {
  try {
    return Object(JSON.parse(readFileSync(file, 'utf8').trim()));
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw fileError(file, error);
  }
}

function load(file: string): Content | undefined {
  // `mktemp` makes an empty one.
  if (!existsSync(file) || fileSource(file).size === 0) return undefined;
  const { kind, version, checksum, content } = parsed(file) ?? {};
  if (kind !== KIND) {
    const message = 'this is not a checkpoint, or not a whole one';
    throw new InputError({ code: 'bad-checkpoint', message, hint: 'name another file', location: { file } });
  }
  if (version !== VERSION) {
    const message = `the checkpoint has version ${JSON.stringify(version)}, and this release knows only version ${VERSION}`;
    throw refusal(file, 'bad-checkpoint', message, 'use the release that wrote it');
  }
  if (checksum !== checksumOf(JSON.stringify(content ?? null)))
    throw refusal(file, 'bad-checkpoint', 'the checkpoint has been damaged or edited');
  return content as Content;
}

/** Whoever reads the file finds the old content or the new, even after a power cut. */
function store(file: string, content: Content): void {
  const text = JSON.stringify(content);
  const draft = `${file}.draft`;
  try {
    const descriptor = openSync(draft, 'w', 0o600);
    try {
      writeFileSync(
        descriptor,
        `{"kind":"${KIND}","version":${VERSION},"checksum":"${checksumOf(text)}","content":${text}}\n`,
      );
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    renameSync(draft, file);
  } catch (error) {
    const message = `the checkpoint cannot be written: ${(error as Error).message}`;
    throw new InputError({ code: 'bad-file', message, location: { file } });
  }
}

function readingOptions({ checker, options }: Invocation): Options {
  const declared = checker.installed('flags').filter(({ reading }) => reading);
  const ids = ['format', 'hold', ...declared.map(({ id }) => id)].filter((id) => !REMEDIES.includes(id));
  return Object.fromEntries(ids.filter((id) => (options[id] ?? false) !== false).map((id) => [id, options[id]]));
}

function refuseOtherOptions(file: string, before: Options, now: Options): void {
  const shown = (value: unknown): string =>
    value === undefined ? 'not given' : value === true ? 'given' : `"${String(value)}"`;
  const id = Object.keys({ ...before, ...now }).find((one) => shown(before[one]) !== shown(now[one]));
  if (id === undefined) return;
  const flag = `--${id.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
  const message = `the reading options have changed: ${flag} was ${shown(before[id])}, and is ${shown(now[id])}`;
  throw refusal(file, 'stale-checkpoint', message, 'read the log as before');
}

function refuseInput(file: string, path: string): void {
  const problem =
    path === '-' || (existsSync(path) && fileSource(path).size === undefined)
      ? 'a pipe cannot be read again after a restart, so --checkpoint needs a file to monitor'
      : resolve(path) === resolve(file) && '--checkpoint names the input itself';
  if (problem) throw new InputError({ code: 'bad-option', message: problem });
}

/** Keeps the file of `--checkpoint` up to date. */
export class Checkpoint {
  private due = 0;
  /** What had been read and reported when it was last written. */
  private savedAt = '';

  private constructor(
    private readonly file: string,
    private readonly options: Options,
    readonly source: ResumableSource,
    readonly resume: MonitorControl['resume'],
  ) {}

  static async open(file: string, path: string, invocation: Invocation): Promise<Checkpoint> {
    refuseInput(file, path);
    const options = readingOptions(invocation);
    const before = load(file);
    if (before?.monitor) refuseOtherOptions(file, before.options, options);
    // After a rotation the log may be gone for a while; at the very start, that is a mistake.
    if (!before) fileSource(path);
    const source = await resumableSource(path, {
      follow: flagOption(invocation.options, 'follow'),
      from: before && { place: before.file, offset: before.monitor?.bookmark.offset ?? 0 },
      warn: (diagnostic) => invocation.terminal.warn(diagnostic),
    });
    // This one says which rotated files are older than the monitor.
    if (!before) store(file, { options, file: source.placeOf() as LogPlace, monitor: null });
    return new Checkpoint(file, options, source, before?.monitor ?? undefined);
  }

  /** `reported` counts the violations so far. They must all have been written out. */
  update(save: () => MonitorState | undefined, isLast: boolean, reported: number): void {
    const started = Date.now();
    if (started < this.due && !isLast) return;
    const now = JSON.stringify([reported, this.source.placeOf()]);
    const monitor = (now !== this.savedAt || isLast) && save();
    const place = monitor && this.source.placeOf(monitor.bookmark.offset);
    if (!monitor || !place) return;
    store(this.file, { options: this.options, file: place, monitor });
    this.savedAt = now;
    this.due = Date.now() + Math.max(INTERVAL_MS, PARTS * (Date.now() - started));
  }

  /** The same error, which names this file if it is about it. */
  placed(error: unknown): unknown {
    const [first] = isInputError(error) ? error.diagnostics : [];
    return first?.code.endsWith('-checkpoint') && !first.location
      ? refusal(this.file, first.code, first.message, first.hint ?? 'monitor the same properties as before')
      : error;
  }
}
