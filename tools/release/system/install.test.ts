// The tests of this file share one copy of the repository and one registry, as each takes a while to make.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { codeBlocks, exchanges, firstMissing } from '../../e2e/src/markdown';
import { ROOT, scratchFolder } from '../../e2e/src/tense';
import { copyCheckout } from '../src/checkout';
import { startRegistry } from '../src/registry';
import { Shell } from '../src/shell';

jest.setTimeout(900_000);

const scratch = scratchFolder();
const repository = new Shell(join(scratch, 'repository'));
const example = (path) => readFileSync(join(ROOT, 'examples', path));
const manifestIn = (...path) => JSON.parse(readFileSync(join(...path, 'package.json'), 'utf8'));
const { version, devDependencies } = manifestIn(ROOT);

beforeAll(() => {
  copyCheckout(ROOT, repository.folder);
  repository.run('npm ci --include=dev');
});

/** What must work wherever the command is installed. */
function expectCommandIn(shell, expectedVersion = version) {
  const job = (formula) => JSON.stringify({ task: 'check', input: 'model.json', formula });
  shell.write({
    'model.json': example('hs/scheduler.json'),
    'jobs.jsonl': `${job('F (p1 | p2 | p3)')}\n${job('G F p1')}\n`,
    'mine.mjs': `import { definePlugin } from "@tensekit/kernel";
      export default definePlugin({ name: 'mine', notations: [{ id: 'shout', title: 'Loud', print: () => '' }] });`,
  });
  const tense = (args, status) => shell.run(`node_modules/.bin/tense ${args}`, status);
  expect(tense('--version').trim()).toBe(expectedVersion);
  expect(tense(`check model.json -f 'G F p1'`, [1])).toContain('fails');
  expect(tense('batch jobs.jsonl --jobs 2')).toMatch(/"verdict":"holds".*\n.*"verdict":"fails"/);
  expect(tense('plugins --plugin ./mine.mjs')).toContain('shout');
  const unbundled = Object.keys(manifestIn(ROOT).dependencies);
  expect(unbundled.filter((name) => !existsSync(join(shell.folder, 'node_modules', name)))).toEqual([]);
}

describe('the root package', () => {
  const emptyFolder = (name) => new Shell(join(scratch, name)).write({ 'package.json': '{}' });

  test('runs in a fresh clone, which stays clean', () => {
    expect(repository.run('npm start')).toContain('can_resume');
    expect(repository.run('node_modules/.bin/tense --version && git status --porcelain').trim()).toBe(version);
  });

  test('installs from the tarball of npm pack', () => {
    repository.run('npm pack');
    const user = emptyFolder('from-tarball');
    user.run(`npm install ../repository/tensekit-${version}.tgz`);
    expectCommandIn(user);
  });

  test('installs from git', () => {
    const user = emptyFolder('from-git');
    user.run(`npm install 'git+${pathToFileURL(repository.folder)}'`);
    expectCommandIn(user);
  });
});

describe('the published packages', () => {
  let registry;
  const user = (name) => registry.consumer(join(scratch, name)).write({ 'package.json': '{}' });
  const ownPackages = ({ folder }) => readdirSync(join(folder, 'node_modules/@tensekit'));
  let command;

  beforeAll(async () => {
    registry = await startRegistry(join(scratch, 'registry'));
    registry.publisher(repository.folder).run(`npx lerna publish from-package --yes --registry ${registry.url}`);
    command = user('command');
    command.run('npm install @tensekit/cli');
  });
  afterAll(() => registry?.stop());

  test('pass publint and attw', () => {
    expect(repository.run('npm run lint:packages')).toMatch(/[1-9]\d* passed, 0 failed/);
  });

  test('@tensekit/cli alone is the command', () => expectCommandIn(command));

  test('have a licence and a README, and export the same to import and to require', () => {
    const names = ownPackages(command);
    const files = names.flatMap((name) => ['LICENSE', 'README.md'].map((file) => join(name, file)));
    expect(files.filter((file) => !existsSync(join(command.folder, 'node_modules/@tensekit', file)))).toEqual([]);
    command.write({
      'load.cjs': `const keys = (module) => Object.keys(module).sort().join();
        Promise.all(process.argv.slice(2).map((id) => '@tensekit/' + id).map(async (name) => keys(await import(name)) === keys(require(name))))
          .then((same) => console.log(same.filter(Boolean).length));`,
    });
    expect(command.run(`node load.cjs ${names.join(' ')}`).trim()).toBe(String(names.length));
  });

  test('the kernel and the HS plugins check a formula with no other logic, by import and by require, with types', () => {
    const plugins = {
      json: 'format-json',
      hs: 'logic-hs',
      stateBased: 'semantics-state-based',
      hsAutomata: 'procedure-hs-automata',
    };
    const imports = Object.entries({ createChecker: 'kernel', ...plugins });
    const program = `${imports.map(([name, id]) => `import { ${name} } from "@tensekit/${id}";`).join('\n')}
      const checker = createChecker({ plugins: [json(), hs(), stateBased(), hsAutomata()] });
      const input = ${example('hs/scheduler.json')};
      console.log(['<A> true', '[E] !p1'].map((formula) => checker.checkSync({ input, formula }).verdict).join());
      // @ts-expect-error The types are real: a job needs a formula.
      void (() => checker.check({ input }));`;
    const library = user('library').write({ 'check.mts': program, 'check.cts': program });
    library.run(
      `npm install ${imports.map(([, id]) => `@tensekit/${id}`).join(' ')} typescript@${devDependencies.typescript}`,
    );
    library.run('npx tsc check.mts check.cts --module node16 --strict');
    expect(library.run('node check.mjs && node check.cjs')).toBe('holds,fails\nholds,fails\n');
    expect(ownPackages(library).filter((name) => /^(logic|toolkit|cli)/.test(name))).toEqual(['logic-hs']);
  });

  test('tense new-plugin makes a package that passes its tests, and that the command loads', () => {
    command.run('npx tense new-plugin @acme/my-sweep && mv my-sweep ..');
    const author = registry.consumer(join(scratch, 'my-sweep'));
    const [, steps] = /```sh\n([^]*)```/.exec(readFileSync(join(author.folder, 'README.md'), 'utf8'));
    expect(author.run(`set -e; PATH=$PATH:../command/node_modules/.bin\n${steps}`)).toMatch(
      /pass 1\n[^]*holds[^]*my-sweep/,
    );
  });

  test("the tutorial's plugin is published, installed, and checks an XES file", () => {
    const block = (wanted) => codeBlocks('docs/extending/tutorial.md').find(({ language }) => language === wanted);
    const author = registry.consumer(join(scratch, 'declare'));
    author.write({ 'package.json': block('json').text, 'src/index.ts': block('ts').text }).run('npm install');
    registry.publisher(author.folder).run(`npm publish --access public --registry ${registry.url}`);
    command.write({ 'claims.xes': example('logs/claims.xes') }).run('npm install @acme/declare');
    const shown = exchanges(block('text'));
    expect(shown.length).toBeGreaterThan(0);
    expect(shown.map(({ command: line, expected }) => firstMissing(expected, command.run(line, [0, 1])))).toEqual(
      shown.map(() => undefined),
    );
  });

  test('lerna version commits manifests and a lock file that are in step', () => {
    repository.run('npx lerna version 77.0.0 --yes --no-push');
    expect(repository.run('npm run -s sync && git status --porcelain')).toBe('');
    expect(repository.run('git show HEAD:package-lock.json')).not.toContain(`"@tensekit/kernel": "^${version}"`);
    expect(manifestIn(repository.folder).version).toBe('77.0.0');
    expect(manifestIn(repository.folder, 'plugins/logics/logic-hs')).toMatchObject({
      dependencies: { '@tensekit/syntax': '77.0.0' },
      peerDependencies: { '@tensekit/kernel': '^77.0.0' },
    });
  });
});

test('the nx generator makes a plugin that builds, passes its tests and is built in', () => {
  const name = 'procedure-my-sweep';
  repository.run(`npx nx generate @tensekit/workspace:plugin ${name} --no-interactive`);
  expect(repository.run(`npx nx run-many -t build test lint -p @tensekit/${name} --output-style=static`)).toContain(
    'Tests: 1 passed',
  );
  expect(existsSync(join(repository.folder, 'plugins/procedures', name, 'dist/index.mjs'))).toBe(true);
  expect(repository.run('node_modules/.bin/tense plugins')).toContain(name);
});
