import { isStop } from '@tensekit/kernel';
import { isInputError } from '@tensekit/syntax';
import { CommanderError } from 'commander';
import { EXIT } from './command';
import { runProgram } from './program';
import { setUp } from './setup';
import { OutputClosed, Terminal } from './terminal';

/** What a shell reports of a process that a closed pipe has ended. */
const PIPE_CLOSED = 141;

function reportFailure(error: unknown, terminal: Terminal): number {
  if (error instanceof OutputClosed) return PIPE_CLOSED;
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.holds : EXIT.badInput;
  if (isStop(error)) {
    terminal.warn({ code: 'unknown', message: error.message });
    return EXIT.unknown;
  }
  const { message = String(error), stack } = Object(error) as Error;
  const internal = {
    code: 'internal',
    message,
    ...(process.env.TENSE_DEBUG ? { details: stack?.split('\n') } : { hint: 'TENSE_DEBUG=1 shows where this arose' }),
  };
  for (const diagnostic of isInputError(error) ? error.diagnostics : [internal]) terminal.error(diagnostic);
  return EXIT.badInput;
}

/** Runs `tense` with these arguments, and ends the process with its exit status. */
export async function main(args: readonly string[]): Promise<never> {
  const terminal = new Terminal();
  const exit = (status: number): never => {
    terminal.clearProgress();
    process.exit(status);
  };
  // What a subscriber of the bus throws arrives here.
  process.on('uncaughtException', (error) => exit(reportFailure(error, terminal)));
  try {
    return exit(await runProgram(args, await setUp(args, terminal), terminal));
  } catch (error) {
    return exit(reportFailure(error, terminal));
  }
}
