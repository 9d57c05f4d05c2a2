// The lint rule that says which package may import which. docs/extending/architecture.md gives the reasons.
import { existsSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** The groups that each group may import, besides `core` and itself. */
const MAY_IMPORT = {
  core: [],
  definitions: [],
  algorithms: ['definitions'],
  io: [],
  logics: ['definitions'],
  semantics: ['definitions', 'logics'],
  reports: ['definitions', 'logics'],
  procedures: ['definitions', 'algorithms', 'logics'],
  translations: ['definitions', 'algorithms', 'logics'],
  formats: ['io', 'logics'],
};
const GROUPS = [...Object.keys(MAY_IMPORT), 'apps'];

/** What holds within a group. Each row: who, what they may not import, and why. */
const BANS = [
  [/^syntax$/, /./, 'the syntax stands alone'],
  [/^kernel$/, /^(?!syntax$)/, 'the kernel knows no logic and no kind of model'],
  [/^procedure-hs-(descriptors|representatives|universal)$/, /^procedure-hs-automata$/, 'they check each other'],
];

const MAY_USE_NODE = /^(cli|files|batch|queue|scaffold|format-module|testing|jest)$/;

/** The folder of the package that holds a file, such as `packages/core/kernel`, in its parts. */
const placeOf = (/** @type {string} */ file) => {
  const parts = relative(ROOT, file).split(sep);
  return parts.slice(0, parts[0] === 'packages' || parts[0] === 'plugins' ? 3 : 2);
};

/** @type {(name: string) => string | undefined} */
const groupOf = (name) =>
  GROUPS.find((group) =>
    ['packages', 'plugins'].some((parent) => existsSync(join(ROOT, parent, group, name, 'package.json'))),
  );

/** @type {(file: string, specifier: string) => string | undefined} */
export function violation(file, specifier) {
  const place = placeOf(file);
  const [parent, group, name] = place;
  if (specifier.startsWith('.')) {
    const target = placeOf(resolve(dirname(file), specifier));
    const allowed = target.join() === place.join() || (parent === 'tools' && target[0] === 'examples');
    return allowed ? undefined : 'import another package by its name';
  }
  if (parent === 'tools' || parent === 'examples') return undefined;
  if (specifier.startsWith('node:')) return MAY_USE_NODE.test(name) ? undefined : `${name} must run in a browser`;
  const [, imported, inner] = /^@tensekit\/([^/]+)(\/.*)?$/.exec(specifier) ?? [];
  if (!imported) return undefined;
  if (inner) return "import only a package's index";
  const other = groupOf(imported);
  if (!other) return `${imported} is not a published package`;
  const open = group === 'apps' ? GROUPS : [...new Set(['core', group, ...MAY_IMPORT[group]])];
  if (!open.includes(other)) return `${imported} is in ${other}, and ${group} may import only ${open.join(', ')}`;
  const ban = BANS.find(([who, what]) => who.test(name) && what.test(imported));
  return ban && `${name} may not import ${imported}: ${ban[2]}`;
}

/** @type {import('eslint').Rule.RuleModule} */
export const boundaries = {
  meta: { type: 'problem', schema: [] },
  create(context) {
    const check = ({ source }) => {
      const message = typeof source?.value === 'string' && violation(context.filename, source.value);
      if (message) context.report({ node: source, message });
    };
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportAllDeclaration: check,
      ExportNamedDeclaration: check,
    };
  },
};
