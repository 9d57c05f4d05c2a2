// The lint rule that refuses import circles among the files of a package. Imports of types count too.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import ts from 'typescript';

/** What each file imports, kept until the file changes, as an editor lints in one long process. */
const scanned = new Map();

/** @type {(file: string, specifier: string) => string | undefined} */
function targetOf(file, specifier) {
  if (!specifier.startsWith('.')) return undefined;
  const path = resolve(dirname(file), specifier).replace(/\.[jt]s$/, '');
  return [`${path}.ts`, join(path, 'index.ts')].find((candidate) => existsSync(candidate));
}

/** @type {(file: string) => string[]} */
function importsOf(file) {
  const { mtimeMs } = statSync(file);
  if (scanned.get(file)?.mtimeMs !== mtimeMs) {
    const { importedFiles } = ts.preProcessFile(readFileSync(file, 'utf8'));
    scanned.set(file, { mtimeMs, specifiers: importedFiles.map(({ fileName }) => fileName) });
  }
  return scanned.get(file).specifiers.flatMap((specifier) => targetOf(file, specifier) ?? []);
}

/**
 * The shortest chain of imports from `file`, through `specifier`, back to `file`.
 * @type {(file: string, specifier: string) => string[] | undefined}
 */
export function circleThrough(file, specifier) {
  const first = targetOf(file, specifier);
  const chains = new Map(first ? [[first, [file, first]]] : []);
  for (const [last, chain] of chains) {
    if (last === file) return chain;
    for (const next of importsOf(last)) if (!chains.has(next)) chains.set(next, [...chain, next]);
  }
  return undefined;
}

/** @type {import('eslint').Rule.RuleModule} */
export const circles = {
  meta: { type: 'problem', schema: [] },
  create(context) {
    const check = ({ source }) => {
      const chain = typeof source?.value === 'string' && circleThrough(context.filename, source.value);
      if (!chain) return;
      const names = chain.map((file) => relative(dirname(context.filename), file));
      context.report({ node: source, message: `import circle: ${names.join(' -> ')}` });
    };
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      TSImportType: check,
      ExportAllDeclaration: check,
      ExportNamedDeclaration: check,
    };
  },
};
