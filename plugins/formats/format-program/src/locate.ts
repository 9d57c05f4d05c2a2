import type { Location } from '@tensekit/syntax';

/** Finds the place in the user's source of what was thrown, or of a function. */
export type Locate = (culprit: unknown) => Location | undefined;

const FRAME = /^\s*at (?:.*? \()?(?:file:\/\/)?(.+?):(\d+):(\d+)\)?$/;
const NOT_THE_USERS = /^node:|node_modules|(?:formats|packages[\\/]\w+)[\\/][\w-]+[\\/](?:src|dist)[\\/]/;

/** The places on an error's stack, innermost first. */
function framesOf(error: unknown): Required<Pick<Location, 'file' | 'line' | 'column'>>[] {
  const stack = (error as Partial<Error> | undefined)?.stack;
  return (typeof stack === 'string' ? stack.split('\n') : []).flatMap((text) => {
    const [, file, line, column] = FRAME.exec(text) ?? [];
    return file ? [{ file, line: Number(line), column: Number(column) }] : [];
  });
}

export const locateByStack: Locate = (error) => framesOf(error).find(({ file }) => !NOT_THE_USERS.test(file));
