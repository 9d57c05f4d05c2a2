import type { Checker, ExtensionPoint } from '@tensekit/kernel';
import { printable } from '@tensekit/syntax';
import { EXIT, type CommandSpec } from '../command';
import { JSON_FLAG, PLUGIN_FLAGS } from '../flags';

type Row = readonly string[];

const POINTS: readonly ExtensionPoint[] = [
  'logics',
  'semantics',
  'procedures',
  'translations',
  'formats',
  'analyses',
  'notations',
  'reporters',
];

function rowsOf(checker: Checker, point: ExtensionPoint): Row[] {
  switch (point) {
    case 'logics':
      return checker
        .installed(point)
        .sort((a, b) => a.rank - b.rank)
        .map(({ id, title }) => [id, title]);
    case 'semantics':
      return checker.installed(point).map(({ id, logics, title }) => [id, `of ${logics.join(', ')}: ${title}`]);
    case 'procedures':
      return checker.installed(point).flatMap(({ id, title, task, logics, semantics, models }) => [
        [id, title],
        [
          '',
          `${task}: ${logics.join(', ')} under ${semantics.join(', ')}${models.length ? ` on ${models.join(', ')}` : ''}`,
        ],
      ]);
    case 'formats':
    case 'reporters':
      return checker
        .installed(point)
        .map(({ id, title, extensions }) => [id, extensions.length ? `${title} (${extensions.join(' ')})` : title]);
    default:
      return checker.installed(point).map(({ id, title }) => [id, title]);
  }
}

function aligned(rows: readonly Row[]): string[] {
  const width = Math.max(...rows.map(([id]) => id.length));
  return rows.map(([id, text]) => printable(`  ${id.padEnd(width)}  ${text}`));
}

export const plugins: CommandSpec = {
  name: 'plugins',
  summary: 'list what is installed, and which procedure decides what',
  flags: [...PLUGIN_FLAGS, JSON_FLAG],
  examples: ['tense plugins', 'tense plugins --plugin ./my-logic'],
  async run({ checker, terminal, options }) {
    if (options.json) {
      terminal.print(JSON.stringify(Object.fromEntries(POINTS.map((point) => [point, checker.installed(point)]))));
    } else {
      const sections = POINTS.map((point) =>
        [terminal.style.bold(point), ...aligned(rowsOf(checker, point))].join('\n'),
      );
      terminal.print(sections.join('\n\n'));
    }
    return EXIT.holds;
  },
};
