import { join, resolve, sep } from 'node:path';
import ts from 'typescript';
import { compilerOptions, typesFolder } from './declarations';
import { publishedProjects, ROOT } from './workspace';

export const API_REPORT = join(ROOT, 'docs/extending/api.md');

const HEADING = `# API report

The public interface of every package, without its comments. \`npm run api\` writes this page, and a test fails while it
is out of date. A declaration marked "not exported" cannot be imported, but an exported one refers to it.
`;

const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });

const statementOf = (node: ts.Node): ts.Node => (ts.isVariableDeclaration(node) ? node.parent.parent : node);
const isTopLevel = (node: ts.Node): boolean => !ts.isSourceFile(node) && ts.isSourceFile(statementOf(node).parent);

function textOf(declaration: ts.Node): string {
  const text = printer.printNode(ts.EmitHint.Unspecified, statementOf(declaration), declaration.getSourceFile());
  return text
    .replace(/^(export )?(declare )?/, '')
    .replace(/^ *private (?!constructor).*\n/gm, '')
    .replace(/^(?: {4})+/gm, (indent) => indent.slice(indent.length / 2));
}

/** What the package with its types in `folder` exports, and whatever else of its own those exports refer to. */
export function interfaceOf(program: ts.Program, folder: string): string[] {
  const checker = program.getTypeChecker();
  const original = (symbol: ts.Symbol): ts.Symbol =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  const ownDeclarations = ({ declarations = [] }: ts.Symbol): ts.Node[] =>
    declarations.filter((node) => isTopLevel(node) && resolve(node.getSourceFile().fileName).startsWith(folder + sep));

  const index = program.getSourceFile(join(folder, 'index.d.ts'));
  const module = index && checker.getSymbolAtLocation(index);
  if (!module) throw new Error(`${folder} holds no types; "npm run build" writes them`);
  const exported = checker.getExportsOfModule(module);
  const reached = new Set(exported.map(original));
  const visit = (node: ts.Node): void => {
    const symbol = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
    if (symbol && ownDeclarations(original(symbol)).length) reached.add(original(symbol));
    node.forEachChild(visit);
  };
  for (const symbol of reached) ownDeclarations(symbol).forEach(visit);

  const entryOf = (symbol: ts.Symbol): string => {
    const names = exported.filter((other) => original(other) === symbol).map(({ name }) => name);
    const own = ownDeclarations(symbol).map(textOf);
    if (!own.length) return `// ${names.join(', ')}: from another package`;
    if (names.join() === symbol.name) return own.join('\n');
    return [names.length ? `// exported as ${names.join(', ')}` : '// not exported', ...own].join('\n');
  };
  return [...reached].sort((a, b) => a.name.localeCompare(b.name, 'en')).map(entryOf);
}

/** The report for the types that the last build wrote. */
export function apiReport(): string {
  const all = publishedProjects();
  const paths = Object.fromEntries(all.map((p) => [p.manifest.name, [join(typesFolder(p), 'index.d.ts')]]));
  const program = ts.createProgram(Object.values(paths).flat(), {
    ...compilerOptions(),
    paths,
    noLib: true,
    types: [],
  });
  const sections = all.map(
    (project) =>
      `## ${project.manifest.name}\n\n\`\`\`typescript\n${interfaceOf(program, typesFolder(project)).join('\n')}\n\`\`\`\n`,
  );
  return [HEADING, ...sections].join('\n');
}
