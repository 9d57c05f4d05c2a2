import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import ts from 'typescript';
import { publishedProjects, ROOT, updateFile, type Project } from './workspace';

export const typesFolder = ({ folder }: Project): string => join(folder, 'dist/types');

export function compilerOptions(): ts.CompilerOptions {
  const { config } = ts.readConfigFile(join(ROOT, 'tsconfig.base.json'), ts.sys.readFile);
  return ts.parseJsonConfigFileContent({ ...config, files: [] }, ts.sys, ROOT).options;
}

function removeAllBut(kept: ReadonlySet<string>, folder: string): void {
  const names = existsSync(folder) ? readdirSync(folder, { recursive: true, encoding: 'utf8' }) : [];
  const stale = names.map((name) => join(folder, name)).filter((file) => file.endsWith('.d.ts') && !kept.has(file));
  for (const file of stale) rmSync(file);
}

/** Writes the types of all packages in one run of the compiler. It checks nothing: `npm run typecheck` does. */
export function buildDeclarations(): void {
  const all = publishedProjects();
  const program = ts.createProgram(
    all.map(({ folder }) => join(folder, 'src/index.ts')),
    { ...compilerOptions(), noEmit: false, noCheck: true, declaration: true, emitDeclarationOnly: true, rootDir: ROOT },
  );
  const written = new Set<string>();
  const { diagnostics } = program.emit(undefined, (file, text) => {
    const [parent, group, id, source, ...rest] = relative(ROOT, file).split(sep);
    if (source !== 'src') return;
    const target = join(ROOT, parent, group, id, 'dist/types', ...rest);
    written.add(target);
    updateFile(target, text);
  });
  if (diagnostics.length) throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost({})));
  for (const project of all) {
    removeAllBut(written, typesFolder(project));
    // One set of types serves both module systems, so that a program which mixes them sees each type once.
    updateFile(join(project.folder, 'dist/index.d.mts'), "export * from './types/index.js';\n");
  }
}
