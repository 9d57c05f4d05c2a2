// Starts the bundled command from V8's cached code, where the build has left some that fits this Node.
import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import Module from 'node:module';
import { sep } from 'node:path';
import { Script } from 'node:vm';

type Wrapper = (
  exports: unknown,
  require: (request: string) => unknown,
  module: NodeJS.Module,
  filename: string,
  folder: string,
) => void;

const load = Module.createRequire(`${__dirname}${sep}launcher.cjs`);
const compiled = new Map<string, { stamp: string; script: Script }>();

function cachedCode(file: string, stamp: string): Buffer | undefined {
  const content = existsSync(`${file}.v8`) ? readFileSync(`${file}.v8`) : undefined;
  return content?.toString('latin1', 0, stamp.length) === stamp ? content.subarray(stamp.length) : undefined;
}

function compile(file: string, text: string): Wrapper {
  const stamp = [text.slice(0, text.indexOf('\n')), process.version, process.platform, process.arch, ''].join(' ');
  const wrapped = `(function (exports, require, module, __filename, __dirname) {${text}\n})`;
  const script = new Script(wrapped, { filename: file, cachedData: cachedCode(file, stamp) });
  compiled.set(file, { stamp, script });
  return script.runInThisContext();
}

function loadChunk(file: string): unknown {
  const text = readFileSync(file, 'utf8');
  // A script from the cache cannot load ES modules.
  if (text.includes('import(')) return load(file);
  // Node's own list holds the chunk, so that a plugin which borrows it gets the same instance.
  const module = (load.cache[file] = Object.assign(new Module(file), { filename: file }));
  try {
    compile(file, text)(module.exports, requireFromChunk, module, file, __dirname);
  } catch (error) {
    load.cache[file] = undefined;
    throw error;
  }
  module.loaded = true;
  return module.exports;
}

/** A chunk's siblings lie beside it, which spares Node's search for each. */
function requireFromChunk(request: string): unknown {
  if (!request.startsWith('./')) return load(request);
  const file = `${__dirname}${sep}${request.slice(2)}`;
  return load.cache[file]?.exports ?? loadChunk(file);
}

export function launch(args: readonly string[]): void {
  (requireFromChunk('./cli.cjs') as typeof import('./index')).main(args);
}

/** The code of a worker thread, which starts from the cache too. */
export function launchThread(): void {
  requireFromChunk('./portfolio-thread.cjs');
}

/** For the build: stores the code that this run has compiled. */
export function saveCode(): void {
  for (const [file, { stamp, script }] of compiled) {
    writeFileSync(`${file}.draft`, Buffer.concat([Buffer.from(stamp, 'latin1'), script.createCachedData()]));
    renameSync(`${file}.draft`, `${file}.v8`);
  }
}
