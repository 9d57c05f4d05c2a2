import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { ROOT } from '../src/workspace';

const FILES = {
  'a.ts': "import type { B } from './b';\nimport './leaf';",
  'b.ts': "export * from './room';",
  'room/index.ts': "export const later = () => import('../a');",
  'typed.ts': "export type Self = import('./typed').Other;",
  'diamond.ts': "import './a';\nimport './leaf';",
  'leaf.ts': "// import './diamond';\nexport const text = \"import './a'\";",
};

test('lint refuses each import that closes a circle, and no other', () => {
  const folder = mkdtempSync(join(tmpdir(), 'circles-'));
  for (const [name, text] of Object.entries(FILES)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  const script = `import { Linter } from 'eslint';
    import config from './eslint.config.mjs';
    const { parser } = config.find((part) => part.languageOptions?.parser).languageOptions;
    const { plugins, rules } = config.find((part) => part.plugins?.tensekit);
    const only = { files: ['**/*.ts'], plugins, languageOptions: { parser }, rules: { 'tensekit/circles': rules['tensekit/circles'] } };
    const cwd = ${JSON.stringify(folder)};
    for (const [name, text] of Object.entries(${JSON.stringify(FILES)}))
      for (const { line, message } of new Linter({ cwd }).verify(text, only, cwd + '/' + name))
        console.log(name + ':' + line, message);`;
  const output = execFileSync(process.execPath, ['--input-type=module', '-e', script], { cwd: ROOT, encoding: 'utf8' });
  rmSync(folder, { recursive: true });
  expect(output.trim().split('\n')).toEqual([
    'a.ts:1 import circle: a.ts -> b.ts -> room/index.ts -> a.ts',
    'b.ts:1 import circle: b.ts -> room/index.ts -> a.ts -> b.ts',
    'room/index.ts:1 import circle: index.ts -> ../a.ts -> ../b.ts -> index.ts',
    'typed.ts:1 import circle: typed.ts -> typed.ts',
  ]);
});
