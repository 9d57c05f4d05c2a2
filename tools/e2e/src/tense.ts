import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

export const ROOT = resolve(__dirname, '../../..');
export const TENSE = join(ROOT, 'packages/apps/cli/bin/tense.cjs');

export interface Ran {
  readonly status: number | null;
  readonly stdout: string;
  readonly stderr: string;
}

/** Runs the built command, from the repository's root unless told otherwise. */
export function tense(
  args: readonly string[],
  settings: { input?: string | Uint8Array; cwd?: string; env?: NodeJS.ProcessEnv; nodeFlags?: readonly string[] } = {},
): Ran {
  const { input, cwd = ROOT, nodeFlags = [] } = settings;
  const env = { ...process.env, FORCE_COLOR: undefined, ...settings.env };
  const { status, stdout, stderr } = spawnSync(process.execPath, [...nodeFlags, TENSE, ...args], {
    cwd,
    input,
    env,
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
    timeout: 110_000,
  });
  return { status, stdout, stderr };
}

const scratchFolders: string[] = [];
const removeScratch = (): void =>
  scratchFolders.splice(0).forEach((folder) => rmSync(folder, { recursive: true, force: true }));
const { afterAll } = globalThis as { afterAll?: (cleanUp: () => void) => void };
if (afterAll) afterAll(removeScratch);
else process.once('exit', removeScratch);

/** A new empty folder, which is removed when the tests of a file end. */
export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'tensekit-'));
  scratchFolders.push(folder);
  return folder;
}

export function scratchFile(name: string, content: string | Uint8Array): string {
  const file = join(scratchFolder(), name);
  writeFileSync(file, content);
  return file;
}
