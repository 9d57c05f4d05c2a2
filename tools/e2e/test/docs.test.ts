import { transformSync } from 'esbuild';
import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { codeBlocks, exchanges, firstMissing, localLinks, pages, promisedOutput, resolves } from '../src/markdown';
import { ROOT, scratchFolder } from '../src/tense';

const env = {
  ...process.env,
  FORCE_COLOR: undefined,
  PATH: join(ROOT, 'node_modules/.bin') + delimiter + process.env.PATH,
};

/** A folder that looks like the root, so that what a page writes does not land in the project. */
function sandbox() {
  const folder = join(scratchFolder(), 'root');
  mkdirSync(folder);
  for (const name of [
    'examples',
    'docs',
    'packages',
    'plugins',
    'tools',
    'node_modules',
    'package.json',
    'tsconfig.json',
    'tsconfig.base.json',
  ]) {
    symlinkSync(join(ROOT, name), join(folder, name));
  }
  return folder;
}

function shell(command, cwd) {
  const { stdout, status } = spawnSync('bash', ['-c', `exec 2>&1; ${command}`], {
    cwd,
    env,
    encoding: 'utf8',
    timeout: 100_000,
  });
  return { output: stdout, status };
}

function expectOutput(expected, output) {
  const missing = firstMissing(expected, output);
  expect(missing === undefined ? '' : `${JSON.stringify(missing)} is not in:\n${output}`).toBe('');
}

test('a line that is not printed, or is out of order, is noticed', () => {
  expect(firstMissing(['a … c', 'd'], 'a  b c\nd')).toBeUndefined();
  expect(firstMissing(['d', 'a'], 'a d')).toBe('a');
});

test('a link to a missing file or heading is noticed', () => {
  const links = [
    '#trust-and-limits',
    'docs/running/ci.md#reports',
    '#trust',
    'docs/running/ci.md#report',
    'docs/ci.md',
  ];
  expect(links.map((link) => resolves('README.md', link))).toEqual([true, true, false, false, false]);
});

test('the README links to every page of the manual', () => {
  const linked = localLinks('README.md');
  expect(pages().filter((page) => page.startsWith('docs/') && !linked.includes(page))).toEqual([]);
});

describe.each(pages())('%s', (page) => {
  const blocks = codeBlocks(page);
  let folder;
  const cwd = () => (folder ??= sandbox());

  test('links to files and headings that exist', () => {
    expect(localLinks(page).filter((link) => !resolves(page, link))).toEqual([]);
  });

  for (const { line, text } of blocks) {
    const [heading, file] = /^(?:\/\/|#) (examples\/\S+)\n/.exec(text) ?? [];
    if (!file) continue;
    test(`the block at line ${line} is the file that it names`, () => {
      expect(text).toBe(heading + readFileSync(join(ROOT, file), 'utf8'));
    });
  }

  for (const block of blocks.filter(({ language }) => language === 'console')) {
    test(`the commands at line ${block.line} print what it shows`, () => {
      for (const { command, expected } of exchanges(block)) {
        const { output, status } = shell(command, cwd());
        expectOutput(expected, output);
        // A command that is shown without its output must still have reached a verdict.
        if (!expected.length) expect([0, 1]).toContain(status);
      }
    });
  }

  for (const block of blocks.filter(({ language }) => language === 'ts')) {
    test(`the program at line ${block.line} runs`, () => {
      // It imports the built packages, as a user's program would.
      writeFileSync(join(cwd(), 'example.mjs'), transformSync(block.text, { loader: 'ts' }).code);
      const { output, status } = shell('node example.mjs', cwd());
      expect(status === 0 ? '' : output).toBe('');
      expectOutput(promisedOutput(block), output);
    });
  }
});
