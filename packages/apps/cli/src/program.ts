import { deniedWarnings, flagOption, type Flag } from '@tensekit/kernel';
import { InputError } from '@tensekit/syntax';
import { Command, Option } from 'commander';
import { version } from '../package.json';
import { EXIT, type CommandFlag, type CommandSpec, type Invocation, type Setup } from './command';
import { COMMANDS } from './commands';
import type { Terminal } from './terminal';

const EXIT_HELP =
  'Exit status: 0 all hold, or sat; 1 one fails, or unsat; 2 bad input or usage; 3 none fails and one is unknown.';

function optionOf({ id, short, value, repeats, title }: CommandFlag): Option {
  const long = `--${id.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
  const option = new Option(
    `${short ? `-${short}, ` : ''}${long}${value ? ` <${value}>` : ''}`,
    repeats ? `${title} (repeatable)` : title,
  );
  return repeats ? option.argParser((next: string, earlier: string[] = []) => [...earlier, next]) : option;
}

function flagsOf(spec: CommandSpec, { checker }: Setup): CommandFlag[] {
  // In a batch, a flag is the default for every job.
  const applies = ({ commands, reading }: Flag): boolean =>
    commands.includes(spec.name) ||
    spec.name === 'batch' ||
    (spec.name === 'inspect' && reading === true && commands.includes('check'));
  const all = [...spec.flags, ...checker.installed('flags').filter(applies)];
  return all.filter((flag, index) => all.findIndex(({ id }) => id === flag.id) === index);
}

const examplesHelp = (examples: readonly string[]): string =>
  `\nExamples:\n${examples.map((line) => `  ${line}`).join('\n')}\n\n${EXIT_HELP}`;

function showActivity({ checker, terminal, options }: Invocation): void {
  checker.events.subscribe((event) => {
    terminal.follow(event);
    if (event.type === 'statistic' && options.stats && !options.json) terminal.statistic(event);
  });
}

/** Runs a command. Under `--deny-warnings` its results stand as they are, and the error follows them. */
async function runCommand(spec: CommandSpec, invocation: Invocation): Promise<number> {
  const { terminal, options } = invocation;
  const denies = flagOption(options, 'denyWarnings');
  // In a batch the flag is also the default for every job.
  const own = spec.name === 'batch' ? options : { ...options, denyWarnings: undefined };
  const status = await spec.run({ ...invocation, options: own });
  const warnings = [...terminal.warningCodes].map((code) => ({ code }));
  if (denies && warnings.length) throw new InputError(deniedWarnings(warnings));
  return status;
}

/** Parses the arguments, runs the command that they name, and gives its exit status. */
export async function runProgram(args: readonly string[], setup: Setup, terminal: Terminal): Promise<number> {
  let status: number = EXIT.holds;
  const program = new Command('tense')
    .description('Check state machines and event logs against temporal logic.')
    .version(version)
    .addHelpText('after', examplesHelp(COMMANDS.map(({ examples }) => examples[0])))
    .configureOutput({
      writeOut: (text) => terminal.print(text.replace(/\n$/, '')),
      writeErr: (text) => terminal.remark(text.replace(/\n$/, '')),
    })
    .showHelpAfterError('run with --help to see the usage')
    .exitOverride();

  for (const spec of COMMANDS) {
    const command = program
      .command(spec.name)
      .description(spec.summary)
      .addHelpText('after', examplesHelp(spec.examples));
    if (spec.operands) command.arguments(spec.operands);
    if (args.includes(spec.name)) for (const flag of flagsOf(spec, setup)) command.addOption(optionOf(flag));
    command.action(async () => {
      const invocation = {
        ...setup,
        terminal,
        operands: command.args,
        options: { ...setup.options, ...command.opts() },
      };
      showActivity(invocation);
      status = await runCommand(spec, invocation);
    });
  }
  await program.parseAsync(args, { from: 'user' });
  return status;
}
