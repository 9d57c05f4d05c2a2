import { fileError } from '@tensekit/files';
import { InputError } from '@tensekit/syntax';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** The files of the playground, by name. */
export type Site = ReadonlyMap<string, Buffer>;

export const FRONT_PAGE = 'index.html';
const SIGNATURE = '<meta name="generator" content="Tensekit"';

export function readSite(): Site {
  // This code runs from inside the bundle as the command, and from beside it as a library.
  const folder = ['playground', 'bundle/playground']
    .map((path) => join(__dirname, path))
    .find((path) => existsSync(join(path, FRONT_PAGE)));
  if (!folder) throw new InputError({ code: 'no-page', message: 'the page is not built', hint: 'run npm run build' });
  return new Map(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name))]));
}

/** Writes the site beside whatever the folder holds. It replaces an earlier playground, but nobody else's page. */
export function writeSite(site: Site, folder: string): void {
  const front = join(folder, FRONT_PAGE);
  let foreign: boolean;
  try {
    mkdirSync(folder, { recursive: true });
    foreign = existsSync(front) && !readFileSync(front, 'utf8').includes(SIGNATURE);
    if (!foreign) for (const [name, content] of site) writeFileSync(join(folder, name), content);
  } catch (error) {
    throw fileError(folder, error);
  }
  if (!foreign) return;
  const message = 'writing the playground here would overwrite another page';
  throw new InputError({ code: 'bad-output', message, hint: 'name a folder of its own', location: { file: front } });
}
