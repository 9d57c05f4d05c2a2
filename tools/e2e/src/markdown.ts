import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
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

/** The targets of a page's links and pictures that are files of the project. */
export function localLinks(page: string): string[] {
  const prose = readFileSync(join(ROOT, page), 'utf8')
    .replace(FENCED, '')
    .replace(/``.*?``|`[^`\n]*`/g, 'code');
  return [...prose.matchAll(/\]\(([^)#\s]+)[^)]*\)/g)]
    .map((match) => match[1])
    .filter((target) => !target.includes(':'));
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
