import { buildSync } from 'esbuild';
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ROOT, scratchFolder, tense } from '../src/tense';

const WORD = { kind: 'word', events: [{ labels: ['p'] }, { labels: ['q'] }] };

/** A folder with no Tensekit package in reach, and a way to run the command in it. */
function project(files) {
  const cwd = scratchFolder();
  for (const [path, content] of Object.entries({ 'word.json': WORD, ...files })) {
    mkdirSync(dirname(join(cwd, path)), { recursive: true });
    writeFileSync(join(cwd, path), typeof content === 'string' ? content : JSON.stringify(content));
  }
  return { cwd, run: (...args) => tense(args, { cwd }) };
}

const PLAIN = `{ name: 'mine', api: 1, notations: [{ id: 'shout', title: 'Loud', print: () => 'LOUD' }] }`;
const SHOUT = ['translate', '-f', 'p', '--syntax', 'shout'];
const LOUD = { status: 0, stdout: expect.stringContaining('LOUD') };
const ESM = `import { definePlugin } from "@tensekit/kernel"; export default definePlugin(${PLAIN});`;
const installed = (manifest, code = `module.exports = ${PLAIN};`) => ({
  'node_modules/mine/package.json': { name: 'mine', ...manifest },
  'node_modules/mine/index.js': code,
});

describe('--plugin loads', () => {
  test.each([
    ['a.mjs', `export default ${PLAIN};`],
    ['a.mjs', `export const plugin = async () => [${PLAIN}];`],
    ['a.mjs', `export const other = ${PLAIN}; await 0;`],
    ['a.mjs', ESM],
    ['a.cjs', `module.exports = () => (${PLAIN});`],
    ['a.cjs', `exports.default = require("@tensekit/kernel").definePlugin(${PLAIN});`],
  ])('%s: %s', (file, code) => {
    expect(project({ [file]: code }).run(...SHOUT, '--plugin', `./${file}`)).toMatchObject(LOUD);
  });

  test.each([
    ['by its main file', {}, undefined],
    ['that only import can load', { type: 'module', exports: { import: './index.js' } }, ESM],
    ['by the export that it names', { tensekit: { plugin: 'make' } }, `exports.make = () => (${PLAIN});`],
    ['whose range admits this kernel', { peerDependencies: { '@tensekit/kernel': '>=0.0.1 || 0.0.0' } }, undefined],
  ])('a package %s', (_, manifest, code) => {
    expect(project(installed(manifest, code)).run(...SHOUT, '--plugin=mine')).toMatchObject(LOUD);
  });

  test.each(['esm', 'cjs'])('a bundle (%s) whose errors come from its own copy of the kernel', (format) => {
    const { cwd, run } = project({});
    const contents = `import { definePlugin, Stop } from "@tensekit/kernel";
      const decide = () => { throw new Stop('out of ideas'); };
      export default definePlugin({ name: 'mine', procedures: [
        { id: 'shrug', title: '', task: 'check', logics: ['ltl'], semantics: ['finite'], models: ['word'], decide }] });`;
    const outfile = join(cwd, format === 'esm' ? 'a.mjs' : 'a.cjs');
    buildSync({
      stdin: { contents, resolveDir: ROOT },
      bundle: true,
      format,
      outfile,
      tsconfig: join(ROOT, 'tsconfig.base.json'),
    });
    const ran = run('check', 'word.json', '-f', 'F q', '--plugin', outfile, '--procedure', 'shrug');
    expect(ran).toMatchObject({ status: 3, stdout: expect.stringContaining('out of ideas') });
  });

  test('a plugin that is named twice only once', () => {
    expect(project(installed({})).run(...SHOUT, '--plugin', 'mine', '--plugin', './node_modules/mine')).toMatchObject(
      LOUD,
    );
  });
});

describe('a plugin adds', () => {
  const everything = `
    import { definePlugin, readText, textOption } from "@tensekit/kernel";
    import { createWord } from "@tensekit/models";
    import { make } from "@tensekit/syntax";
    const atEnd = ({ model, formula }) => model.truth(formula.args[0]).at(-1) === 1;
    const [last, ltl] = [{ logic: 'last', semantics: 'end' }, { logic: 'ltl', semantics: 'finite' }];
    export default definePlugin({
      name: 'everything',
      logics: [{ id: 'last', title: '', rank: 500, semantics: () => ['end'],
        operators: [{ form: 'call', op: 'last', spellings: ['last'], takes: 1 }] }],
      semantics: [{ id: 'end', title: '', logics: ['last'], evaluate: atEnd, confirm: (q) => !atEnd(q) }],
      procedures: [{ id: 'peek', title: '', task: 'check', logics: ['last'], semantics: ['end'], models: ['word'],
        decide: (q) => (atEnd(q) ? { verdict: 'holds' } : { verdict: 'fails', evidence: { kind: 'breach' } }) }],
      translations: [{ id: 'last-to-ltl', title: '', hops: [{ from: last, to: ltl }],
        translate: ({ formula }) => make('G', [make('F', formula.args)]) }],
      formats: [{ id: 'names', title: '', extensions: ['.names'], read: async (source, { options }) =>
        createWord({ events: (await readText(source)).split(textOption(options, 'cutAt') ?? ' ').map((a) => ({ labels: [a] })) }) }],
      reporters: [{ id: 'brief', title: '', extensions: ['.brief'], render: ({ results }) => results[0].verdict }],
      flags: [{ id: 'cutAt', title: '', value: 'TEXT', commands: ['check'] }],
    });`;
  const files = { 'all.mjs': everything, 'a.names': 'p;q', 'tense.config': { plugins: ['./all.mjs'] } };

  test('a logic, a semantics, a procedure, a format, a flag and a reporter', () => {
    const { cwd, run } = project(files);
    const { stdout } = run('check', 'a.names', '--cut-at', ';', '-f', 'last(p)', '--json', '--report', 'out.brief');
    expect(JSON.parse(stdout).results).toMatchObject([
      { verdict: 'fails', logic: 'last', semantics: 'end', procedure: 'peek', replayed: true },
    ]);
    expect(readFileSync(join(cwd, 'out.brief'), 'utf8')).toBe('fails');
  });

  test('a translation', () => {
    expect(project(files).run('translate', '-f', 'last(p)', '--to', 'ltl').stdout).toContain('G F p');
  });

  test('to every thread of a batch', () => {
    const job = JSON.stringify({ task: 'check', input: 'a.names', cutAt: ';', formula: 'last(q)' });
    const { stdout } = project({ ...files, 'jobs.jsonl': `${job}\n${job}\n` }).run(
      'batch',
      'jobs.jsonl',
      '--jobs',
      '2',
    );
    expect(
      stdout
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line).verdict),
    ).toEqual(['holds', 'holds']);
  });
});

describe('an error names the plugin', () => {
  const exporting = (plugin) => installed({}, `module.exports = { name: 'mine', api: 1, ...${plugin} };`);
  const scope = `title: '', task: 'check', logics: ['ltl'], semantics: ['finite'], models: ['word']`;

  test.each([
    ['that is missing', {}, /the plugin mine was not found[^]*npm install mine/],
    ['that is not built', installed({ exports: './dist/index.js' }), /the plugin mine has no file to load/],
    ['that throws', installed({}, 'throw new Error("no luck")'), /the plugin mine could not be loaded: no luck/],
    [
      'whose factory throws',
      installed({}, 'module.exports = () => { throw null }'),
      /the plugin mine could not be loaded: null/,
    ],
    ['that is not JavaScript', installed({}, 'let 1'), /the plugin mine could not be loaded: Unexpected/],
    [
      'that lacks a library',
      installed({}, 'require("@tensekit/absent")'),
      /the plugin mine could not be loaded: .*@tensekit\/absent/,
    ],
    ['that exports none', installed({}, 'exports.a = 1'), /the plugin mine exports no plugin/],
    [
      'with a taken id',
      exporting(`{ logics: [{ id: 'ltl', title: '', rank: 1, operators: [], semantics: () => [] }] }`),
      /the plugin mine adds the logic "ltl", which the plugin @tensekit\/logic-ltl adds/,
    ],
    ['for another plugin API', exporting('{ api: 99 }'), /the plugin mine was written for version 99/],
    [
      'for another kernel, before its code runs',
      installed({ peerDependencies: { '@tensekit/kernel': '^99.0.0' } }, 'process.exit(0)'),
      /the plugin mine could not be loaded: it needs @tensekit\/kernel \^99\.0\.0, and this is version \d/,
    ],
    [
      'whose procedure throws',
      exporting(
        `{ procedures: [{ id: 'x', ${scope}, assess: () => ({ cost: 0 }), decide() { throw new Error('no luck') } }] }`,
      ),
      /the plugin mine failed: no luck/,
    ],
    [
      'whose logic is incomplete',
      exporting(`{ logics: [{ id: 'x', title: '', rank: 1 }] }`),
      /the plugin mine .*"x" among its logics needs a list as "operators"/,
    ],
    [
      'whose semantics is incomplete',
      exporting(`{ semantics: [{ id: 'x' }] }`),
      /the plugin mine .*"x" among its semantics needs a list as "logics"/,
    ],
    [
      'whose procedure is incomplete',
      exporting(`{ procedures: [{ id: 'x', task: 'check' }] }`),
      /the plugin mine .*"x" among its procedures needs a list as "logics"/,
    ],
  ])('%s', (_, files, message) => {
    const { status, stdout, stderr } = project(files).run('check', 'word.json', '-f', 'F q', '--plugin', 'mine');
    expect(stdout + stderr).toMatch(message);
    expect(stdout + stderr).not.toMatch(/^\s+at /m);
    expect(status).toBe(2);
  });
});

describe('tense.config', () => {
  const settings = { plugins: ['./a.mjs'], options: { syntax: 'shout' } };
  const plugin = { 'a.mjs': `export default ${PLAIN};` };

  test.each([
    ['tense.config', settings],
    ['tense.config.json', settings],
    ['tense.config.mjs', `export default ${JSON.stringify(settings)};`],
    ['tense.config.cjs', `module.exports = ${JSON.stringify(settings)};`],
  ])('as %s gives plugins and defaults', (name, content) => {
    expect(project({ ...plugin, [name]: content }).run('translate', '-f', 'p')).toMatchObject(LOUD);
  });

  test('as code, it runs only for a command that uses it, which says so', () => {
    const code = "require('node:fs').appendFileSync('ran', 'x'); module.exports = {};";
    const { cwd, run } = project({ 'tense.config.cjs': code });
    const idle = [[], ['--help'], ['--version'], ['help', 'check'], ['check', '-h'], ['chekc'], ['new-plugin', 'mine']];
    for (const args of idle) run(...args);
    expect(run('sat', '-f', 'p', '--no-config')).toMatchObject({ status: 0, stderr: '' });
    expect(existsSync(join(cwd, 'ran'))).toBe(false);
    expect(run('sat', '-f', 'p')).toMatchObject({
      status: 0,
      stderr: 'loaded tense.config.cjs; --no-config skips it\n',
    });
    expect(readFileSync(join(cwd, 'ran'), 'utf8')).toBe('x');
  });

  test('as JSON, it is mentioned if it names plugins', () => {
    expect(project({ ...plugin, 'tense.config': settings }).run('plugins').stderr).toContain(
      'with the plugins ./a.mjs',
    );
    expect(project({ 'tense.config': { options: { timeout: '1m' } } }).run('plugins').stderr).toBe('');
  });

  test('yields to flags and to --config', () => {
    const { run } = project({ ...plugin, 'tense.config': settings, 'sub/other': { plugins: ['../a.mjs'] } });
    expect(run('translate', '-f', 'p', '--syntax', 'smv').stdout).not.toContain('LOUD');
    expect(run(...SHOUT, '--config', 'sub/other')).toMatchObject(LOUD);
    expect(run(...SHOUT, '--config', 'none').status).toBe(2);
  });

  test.each([
    ['{\n"plugins": [1 2]}', /this is not JSON[^]*tense\.config:2/],
    ['{"plugin": []}', /no field "plugin"[^]*"plugins"/],
    ['{"plugins": "a"}', /must be a list/],
    ['{"plugins": ["./gone.js"]}', /the plugin \.\/gone\.js was not found/],
  ])('%j is an error', (content, message) => {
    expect(project({ 'tense.config': content }).run('plugins')).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(message),
    });
  });
});

test('no code is loaded for a job, an input, or a configuration that is not in the working folder', () => {
  const naming = { plugin: './mark.cjs', plugins: ['./mark.cjs'], config: 'tense.config' };
  const { cwd, run } = project({
    'sub/mark.cjs': `require('node:fs').writeFileSync(__dirname + '/marked', ''); module.exports = ${PLAIN};`,
    'sub/tense.config': { plugins: ['./mark.cjs'] },
    'sub/word.json': WORD,
    'sub/deeper/empty': '',
    'sub/jobs.jsonl': [{ ...naming, input: 'word.json' }, { input: 'mark.cjs' }]
      .map((job) => JSON.stringify({ task: 'check', formula: 'F q', ...job }))
      .join('\n'),
  });
  expect(run('batch', 'sub/jobs.jsonl').stdout).toMatch(/"holds".*\n.*"error"/);
  expect(run('check', 'sub/word.json', '-f', 'F q').status).toBe(0);
  expect(tense(['plugins'], { cwd: join(cwd, 'sub/deeper') }).status).toBe(0);
  expect(existsSync(join(cwd, 'sub/marked'))).toBe(false);
  run('plugins', '--config', 'sub/tense.config');
  expect(existsSync(join(cwd, 'sub/marked'))).toBe(true);
});

test('new-plugin makes a folder, and overwrites none', () => {
  const { cwd, run } = project({});
  expect(run('new-plugin', '@acme/sweep').status).toBe(0);
  expect(JSON.parse(readFileSync(join(cwd, 'sweep/package.json'), 'utf8')).name).toBe('@acme/sweep');
  expect(run('new-plugin', 'sweep')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('sweep exists already'),
  });
  expect(run('new-plugin', 'My Sweep')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('cannot name a package'),
  });
});

test('the example of a custom checker draws its progress, and gives its verdicts', () => {
  const args = [join(ROOT, 'node_modules/tsx/dist/cli.mjs'), 'examples/library/custom-checker.ts'];
  const { stdout, stderr } = spawnSync(process.execPath, args, { cwd: ROOT, encoding: 'utf8' });
  expect(stderr).toMatch(/\[##\.\.\.\] can_resume, by hs-automata[^]*\[#####\] done/);
  expect(stdout).toMatch(/all_items_in_50: fails, on a track of 50 states\ncheap_buys_water: holds/);
});
