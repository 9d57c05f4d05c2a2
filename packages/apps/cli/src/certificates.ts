import { fileError } from '@tensekit/files';
import type { Flag, Result } from '@tensekit/kernel';
import { InputError } from '@tensekit/syntax';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Terminal } from './terminal';

export const CERTIFICATE_FLAG: Omit<Flag, 'commands'> = {
  id: 'certificate',
  value: 'DIR',
  title: 'for each invariant that holds, write its proof as DIMACS queries that any SAT solver can refute',
};

const MAX_STEM_LENGTH = 60;

function makeFolder(file: string): void {
  try {
    mkdirSync(file, { recursive: true });
  } catch (error) {
    const message = `the folder for certificates cannot be made (${(error as NodeJS.ErrnoException).code})`;
    throw new InputError({ code: 'bad-output', message, location: { file } });
  }
}

function write(path: string, text: string): void {
  try {
    writeFileSync(path, text);
  } catch (error) {
    throw fileError(path, error);
  }
}

/** Makes the folder at once, so that a slip in its name costs no wait. Gives what writes the certificates of results. */
export function certificateWriter(folder: string, terminal: Terminal): (results: readonly Result[]) => void {
  makeFolder(folder);
  return (results) => {
    // Some file systems take no notice of letter case.
    const taken = new Set<string>();
    for (const { name = '', verdict, certificate } of results) {
      if (verdict === 'holds' && !certificate) {
        const hint =
          'only an invariant of an SMV model or a circuit has one, if bdd, ic3 or k-induction proves it of all reachable states';
        terminal.warn({ code: 'no-certificate', message: `there is no certificate for ${name}`, hint });
      }
      if (!certificate) continue;
      const base = (name.match(/\w+/g)?.join('_') ?? 'property').slice(0, MAX_STEM_LENGTH);
      let stem = base;
      for (let copy = 2; taken.has(stem.toLowerCase()); copy++) stem = `${base}-${copy}`;
      taken.add(stem.toLowerCase());
      for (const [query, text] of Object.entries(certificate)) write(join(folder, `${stem}.${query}.cnf`), text);
    }
  };
}
