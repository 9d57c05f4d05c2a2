// A plugin file may import Tensekit's packages where only the bundled command is installed: the bundle lends its own.
import { existsSync } from 'node:fs';
import Module from 'node:module';
import { join, sep } from 'node:path';
import { pathToFileURL } from 'node:url';

const PACKAGE = /^@tensekit\/([a-z-]+)$/;
const BASICS = ['@tensekit/kernel', '@tensekit/syntax', '@tensekit/models'];

/** Node runs the hooks for `import` on a thread of their own, so they are a module of their own. */
const importHooks = (bundle: string): string => `
import { existsSync } from "node:fs";
export async function resolve(specifier, context, next) {
  try {
    return await next(specifier, context);
  } catch (error) {
    const id = ${PACKAGE}.exec(specifier)?.[1];
    const url = id && new URL(id + '.cjs', ${JSON.stringify(pathToFileURL(bundle + sep).href)});
    if (!url || !existsSync(url)) throw error;
    return { url: url.href, format: 'commonjs', shortCircuit: true };
  }
}`;

/** Node 20 has no public hook for `require`. */
function lendToRequire(bundle: string): void {
  const loader = Module as unknown as { _resolveFilename(request: string, ...rest: unknown[]): string };
  const next = loader._resolveFilename.bind(Module);
  loader._resolveFilename = (request, ...rest) => {
    try {
      return next(request, ...rest);
    } catch (error) {
      const chunk = join(bundle, request.replace(PACKAGE, '$1.cjs'));
      if (!PACKAGE.test(request) || !existsSync(chunk)) throw error;
      return chunk;
    }
  };
}

function hasBasics(file: string): boolean {
  try {
    BASICS.forEach((name) => Module.createRequire(file).resolve(name));
    return true;
  } catch {
    return false;
  }
}

let lending = false;

/** Makes the bundle's packages the fallback for those that are not installed, if `file` may need that. */
export function lendPackagesTo(file: string): void {
  const bundled = typeof __dirname === 'string' && existsSync(join(__dirname, 'kernel.cjs'));
  if (lending || !bundled || hasBasics(file)) return;
  lending = true;
  lendToRequire(__dirname);
  Module.register?.(`data:text/javascript,${encodeURIComponent(importHooks(__dirname))}`);
}
