import { EXIT, type CommandSpec } from '../command';
import { DENY_FLAG, FORMAT_FLAG, JSON_FLAG, PLUGIN_FLAGS, SHARED_FLAGS } from '../flags';
import { inputNamed } from '../inputs';

const BUDGETS = ['timeout', 'maxStates', 'maxMemory'];

export const inspect: CommandSpec = {
  name: 'inspect',
  operands: '<input...>',
  summary: 'show what an input offers: its format, columns or variables, types, common values and time range',
  flags: [FORMAT_FLAG, ...SHARED_FLAGS.filter(({ id }) => BUDGETS.includes(id)), DENY_FLAG, ...PLUGIN_FLAGS, JSON_FLAG],
  examples: ['tense inspect /var/log/auth.log', 'tense inspect mutex.smv', 'tense inspect orders.csv --json'],
  async run({ checker, terminal, operands, options }) {
    const [{ inspectInput }, { formatInspection }] = await Promise.all([
      import('@tensekit/models'),
      import('../inspection'),
    ]);
    const paths = operands.map((path = '-') => path);
    const inspection = await inspectInput(checker, inputNamed(paths), options);
    terminal.print(
      options.json ? JSON.stringify(inspection) : formatInspection(paths.join(', '), inspection, terminal.style),
    );
    return EXIT.holds;
  },
};
