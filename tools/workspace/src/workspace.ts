import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';

export const ROOT = resolve(__dirname, '../../..');

export interface Manifest {
  name: string;
  version?: string;
  description?: string;
  private?: boolean;
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
  peerDependencies?: Record<string, string>;
  tensekit?: {
    /** The export that makes the plugin. */
    plugin?: string;
    /** Further files of `src` that are built on their own, such as a worker. */
    entries?: string[];
    /** Dependencies that cannot be bundled into the command. */
    external?: string[];
  };
  [field: string]: unknown;
}

export interface Project {
  /** The folder's name, such as `format-smv`. */
  readonly id: string;
  /** From the root, such as `plugins/formats/format-smv`. */
  readonly path: string;
  readonly folder: string;
  readonly manifest: Manifest;
}

export function readManifest(folder: string): Manifest {
  return JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')) as Manifest;
}

const inside = (parent: string): string[] =>
  readdirSync(join(ROOT, parent), { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map(({ name }) => `${parent}/${name}`);

/** Packages, plugins and tools, each by name: the order of the catalogue does not depend on the groups. */
export function projects(): Project[] {
  return [inside('packages').flatMap(inside), inside('plugins').flatMap(inside), inside('tools')].flatMap((paths) =>
    paths
      .map((path) => ({ id: basename(path), path, folder: join(ROOT, path) }))
      .sort((a, b) => (a.id < b.id ? -1 : 1))
      .filter(({ folder }) => existsSync(join(folder, 'package.json')))
      .map((place) => ({ ...place, manifest: readManifest(place.folder) })),
  );
}

export const publishedProjects = (): Project[] => projects().filter(({ manifest }) => !manifest.private);

export function typeScriptFiles(folder: string): string[] {
  if (!existsSync(folder)) return [];
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  return names.filter((name) => name.endsWith('.ts')).map((name) => join(folder, name));
}

/** Writes a file whole or not at all, and only if it differs. Returns whether it did. */
export function updateFile(file: string, text: string): boolean {
  if (existsSync(file) && readFileSync(file, 'utf8') === text) return false;
  mkdirSync(dirname(file), { recursive: true });
  const draft = `${file}.${process.pid}`;
  writeFileSync(draft, text);
  renameSync(draft, file);
  return true;
}
