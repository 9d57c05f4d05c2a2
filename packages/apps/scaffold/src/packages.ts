import { version } from '../package.json';
import { namesOf, type Names } from './names';
import { readmeText, sourceText, testText } from './templates';

/** The text of each file, by its path in the new package. */
export type Files = Readonly<Record<string, string>>;

const json = (value: unknown): string => `${JSON.stringify(value, undefined, 2)}\n`;
const pinned = (...ids: string[]): Record<string, string> =>
  Object.fromEntries(ids.map((id) => [`@tensekit/${id}`, version]));

/** The templates' imports are in double quotes, or they would be taken for dependencies of this package. */
const code = (template: string): string => template.replace(/from "(.*)";/g, "from '$1';");

const manifestOf = ({ packageName, id, factory }: Names): object => ({
  name: packageName,
  version: '0.1.0',
  description: `The Tensekit procedure ${id}`,
  tensekit: { plugin: factory },
});

const trial = (flags: string): string =>
  `echo '{"kind": "word", "events": [{"labels": []}, {"labels": ["done"]}]}' | ${flags} -f 'F done'`;

/** A plugin for a folder under `plugins/` in Tensekit's own repository, whose scripts complete its manifest. */
export function builtInPlugin(id: string): Files {
  const names = namesOf(`@tensekit/${id}`);
  const usage = `\`\`\`console\n$ ${trial(`tense check - --procedure ${id}`)}\nholds\n\`\`\``;
  return {
    'package.json': json(manifestOf(names)),
    'README.md': readmeText(names, usage),
    'src/index.ts': code(sourceText(names)),
    [`test/${id}.test.ts`]: code(testText(names, `import { ${names.factory} } from "../src";`)),
  };
}

const TSCONFIG = {
  compilerOptions: {
    target: 'ES2023',
    module: 'NodeNext',
    types: ['node'],
    strict: true,
    declaration: true,
    skipLibCheck: true,
    rootDir: '.',
    outDir: 'dist',
  },
  include: ['src', 'test'],
};

/** A package of its own, ready for `npm install`, `npm test` and `npm publish`. Throws an `InputError` for a bad name. */
export function standalonePlugin(packageName: string): Files {
  const names = namesOf(packageName);
  const head = `import { test } from "node:test";\nimport { ${names.factory} } from "../src/index.js";`;
  const commands = ['npm install', 'npm test', trial(`tense check - --plugin . --procedure ${names.id}`)];
  return {
    'package.json': json({
      ...manifestOf(names),
      // CommonJS serves both import and require, on every version of Node.
      type: 'commonjs',
      exports: { types: './dist/src/index.d.ts', default: './dist/src/index.js' },
      files: ['dist/src'],
      scripts: { build: 'tsc', test: 'tsc && node --test dist/test/index.test.js', prepack: 'tsc' },
      dependencies: pinned('models', 'syntax'),
      peerDependencies: { '@tensekit/kernel': `^${version}` },
      devDependencies: {
        ...pinned('format-json', 'logic-ltl', 'semantics-finite', 'testing'),
        '@types/node': '20.19.43',
        typescript: '6.0.3',
      },
    }),
    'tsconfig.json': json(TSCONFIG),
    '.gitignore': 'node_modules/\ndist/\n',
    'README.md': readmeText(names, `\`\`\`sh\n${commands.join('\n')}\n\`\`\``),
    'src/index.ts': code(sourceText(names)),
    'test/index.test.ts': code(testText(names, head)),
  };
}
