import { fileError } from '@tensekit/files';
import type { Result } from '@tensekit/kernel';
import { InputError } from '@tensekit/syntax';
import { appendFileSync, closeSync, ftruncateSync, openSync, readFileSync } from 'node:fs';
import { isTask, type Line } from './jobs';
import { resultLine } from './result-line';

const NEWLINE = 0x0a;

/** A file of results, one a line in the jobs' order, that a later run can continue. */
export interface Journal {
  /** How many jobs have their result in the file already. */
  readonly done: number;
  append(result: Result): void;
  close(): void;
}

function answers(text: string, line: Line | undefined): boolean {
  try {
    const { id, verdict } = JSON.parse(text) as Result;
    if (!line || !verdict) return false;
    if (line.writtenId !== undefined) return text.startsWith(`{"id":${line.writtenId},`);
    return JSON.stringify(id) === JSON.stringify(isTask(line) ? line.job.id : line.id);
  } catch {
    return false;
  }
}

/** The whole lines that a killed run has left. A last line without its end was cut off, and does not count. */
function keptPart(path: string, content: Buffer, lines: readonly Line[]): { done: number; bytes: number } {
  let [done, bytes] = [0, 0];
  for (let end; (end = content.indexOf(NEWLINE, bytes)) >= 0; bytes = end + 1) {
    if (answers(content.toString('utf8', bytes, end), lines[done++])) continue;
    throw new InputError({
      code: 'bad-resume',
      message: `this is not the result of job ${done}, so the file belongs to other jobs`,
      hint: 'name another --output, or leave out --resume to start again',
      location: { file: path, line: done },
    });
  }
  return { done, bytes };
}

/** Opens the file for these jobs' results: emptied or, to `resume`, with the results that it has. */
export function openJournal(path: string, lines: readonly Line[], resume: boolean): Journal {
  const guarded = <T>(access: () => T): T => {
    try {
      return access();
    } catch (error) {
      throw fileError(path, error);
    }
  };
  const descriptor = guarded(() => openSync(path, resume ? 'a+' : 'w'));
  const { done, bytes } = keptPart(path, resume ? guarded(() => readFileSync(descriptor)) : Buffer.alloc(0), lines);
  if (resume) guarded(() => ftruncateSync(descriptor, bytes));
  let next = done;
  return {
    done,
    append: (result) => guarded(() => appendFileSync(descriptor, `${resultLine(result, lines[next++])}\n`)),
    close: () => closeSync(descriptor),
  };
}
