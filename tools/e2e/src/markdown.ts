import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ROOT } from './tense';

export interface CodeBlock {
  readonly language: string;
  /** The line of its opening fence. */
  readonly line: number;
  readonly text: string;
}

export interface Exchange {
  readonly command: string;
  readonly expected: readonly string[];
}

/** The README, the pages under docs/ and each package's README, as paths from the root. */
export function pages(): string[] {
  const inside = (folder: string): string[] =>
    statSync(join(ROOT, folder)).isDirectory()
      ? readdirSync(join(ROOT, folder)).map((name) => `${folder}/${name}`)
      : [];
  const groups = [...['packages', 'plugins'].flatMap(inside), 'tools', 'examples'];
  const readmes = groups.flatMap(inside).map((folder) => `${folder}/README.md`);
  return ['README.md', ...inside('docs').flatMap(inside), ...readmes].filter(
    (path) => path.endsWith('.md') && existsSync(join(ROOT, path)),
  );
}

const FENCED = /^```(.*)\n([^]*?)^```$/gm;

export function codeBlocks(page: string): CodeBlock[] {
  const text = readFileSync(join(ROOT, page), 'utf8');
  return [...text.matchAll(FENCED)].map((match) => ({
    language: match[1].trim(),
    line: text.slice(0, match.index).split('\n').length,
    text: match[2],
  }));
}

const CODE_SPAN = /(`+)(?!`)((?:[^\n]|\n(?!\n))+?)(?<!`)\1(?!`)/g;

const proseOf = (page: string): string => readFileSync(join(ROOT, page), 'utf8').replace(FENCED, '');

/** A page's inline code as it is shown: on one line, and in a table without the escapes of `|`. */
export function codeSpans(page: string): string[] {
  const prose = proseOf(page).replace(/^\|.*/gm, (row) => row.replaceAll('\\|', '|'));
  return [...prose.matchAll(CODE_SPAN)].map((match) => match[2].replace(/\s*\n\s*/g, ' ').trim());
}

/** The names that GitHub gives to a page's headings. */
export function anchors(page: string): string[] {
  const names = [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );
  return names.map((name, index) => {
    const earlier = names.slice(0, index).filter((other) => other === name).length;
    return earlier ? `${name}-${earlier}` : name;
  });
}

/** The targets of a page's links and pictures that are in the project, each with its `#anchor` if it has one. */
export function localLinks(page: string): string[] {
  const prose = proseOf(page).replace(CODE_SPAN, 'code');
  return [...prose.matchAll(/\]\(([^)\s]+)[^)]*\)/g)]
    .map((match) => match[1])
    .filter((target) => !target.includes(':'));
}

/** Whether a link on this page leads to a file, and to a heading in it if it names one. */
export function resolves(page: string, link: string): boolean {
  const [file, anchor] = link.split('#');
  const target = file ? join(dirname(page), file) : page;
  return existsSync(join(ROOT, target)) && (!anchor || anchors(target).includes(anchor));
}

/** The `$ command` lines of a console block, each with the lines that it should print. */
export function exchanges({ text }: CodeBlock): Exchange[] {
  return text
    .split(/^\$ /m)
    .slice(1)
    .map((part) => {
      const [command] = /^(?:.*\\\n)*.*/.exec(part) ?? [''];
      return {
        command,
        expected: part
          .slice(command.length)
          .split('\n')
          .filter((line) => line.trim()),
      };
    });
}

/** What the `// => text` comments of a program promise that it prints. */
export const promisedOutput = ({ text }: CodeBlock): string[] =>
  [...text.matchAll(/\/\/ => (.*)/g)].map((match) => match[1]);

/** The first expected line that the output lacks, in order. `…` stands for anything; runs of spaces count as one. */
export function firstMissing(expected: readonly string[], output: string): string | undefined {
  const squeezed = (text: string): string => text.replace(/\s+/g, ' ').trim();
  const whole = squeezed(output);
  let at = 0;
  return expected.find((line) =>
    line.split('…').some((piece) => {
      const found = whole.indexOf(squeezed(piece), at);
      at = found + squeezed(piece).length;
      return found < 0;
    }),
  );
}
