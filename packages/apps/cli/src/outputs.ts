import { InputError } from '@tensekit/syntax';
import { statSync } from 'node:fs';
import { dirname } from 'node:path';

function identityOf(path: string): string | undefined {
  try {
    const { dev, ino } = statSync(path);
    return `${dev} ${ino}`;
  } catch {
    return undefined;
  }
}

/** Called before the run, so that a slip in the name of an output costs neither the wait nor an input. */
export function vetOutput(path: string, inputs: Iterable<string>): void {
  const refuse = (message: string): never => {
    throw new InputError({ code: 'bad-output', message, location: { file: path } });
  };
  if (!identityOf(dirname(path))) refuse('the folder for this file does not exist');
  const existing = identityOf(path);
  if (existing && [...new Set(inputs)].map(identityOf).includes(existing))
    refuse('writing this file would overwrite an input');
}
