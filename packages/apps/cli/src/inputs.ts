import { severalInputs, type Input } from '@tensekit/kernel';
import { InputError } from '@tensekit/syntax';
import { resolve } from 'node:path';
import { sourceNamed } from './command';

/** The files that a user names, as one input. `-` is the standard input. */
export function inputNamed(paths: readonly string[]): Input {
  const places = paths.map((path) => (path === '-' ? undefined : resolve(path)));
  const repeated = paths.find((_, index) => places.indexOf(places[index]) < index);
  if (repeated !== undefined)
    throw new InputError({ code: 'bad-file', message: 'this input is named twice', location: { file: repeated } });
  return severalInputs(paths.map((path, index) => ({ ...sourceNamed(path), executablePath: places[index] })));
}
