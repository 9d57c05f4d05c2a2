import { fileError } from '@tensekit/files';
import { InputError } from '@tensekit/syntax';
import { existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { EXIT, type CommandSpec } from '../command';

function writeFolder(folder: string, files: Readonly<Record<string, string>>): void {
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
}

function isTaken(folder: string): boolean {
  try {
    return readdirSync(folder).length > 0;
  } catch {
    return existsSync(folder);
  }
}

export const newPlugin: CommandSpec = {
  name: 'new-plugin',
  operands: '<name>',
  summary: 'make a package for a new plugin, with a test that passes',
  flags: [],
  examples: ['tense new-plugin my-sweep', 'tense new-plugin @acme/my-sweep'],
  async run({ operands: [name = ''], terminal }) {
    const { standalonePlugin } = await import('@tensekit/scaffold');
    const files = standalonePlugin(name);
    const folder = basename(name);
    if (isTaken(folder)) throw new InputError({ code: 'bad-output', message: `${folder} exists already` });
    try {
      writeFolder(folder, files);
    } catch (error) {
      throw fileError(folder, error);
    }
    terminal.print(`Made ${name} in ${folder}/. Next:\n  cd ${folder}\n  npm install\n  npm test`);
    return EXIT.holds;
  },
};
