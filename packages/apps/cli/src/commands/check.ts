import { fileError } from '@tensekit/files';
import {
  flagOption,
  listOption,
  textOption,
  type Checker,
  type Report,
  type Reporter,
  type Result,
} from '@tensekit/kernel';
import { formatResult, formatSummary, formatTable } from '@tensekit/report-text';
import { InputError } from '@tensekit/syntax';
import { writeFileSync } from 'node:fs';
import { CERTIFICATE_FLAG, certificateWriter } from '../certificates';
import { exitStatus, takeProperties, type CommandSpec, type Invocation } from '../command';
import { EXPLAIN_FLAG, FORMAT_FLAG, PROPERTY_FLAGS, SHARED_FLAGS } from '../flags';
import { inputNamed } from '../inputs';
import { vetOutput } from '../outputs';

interface Destination {
  readonly path: string;
  readonly reporter: Reporter;
}

async function destinationOf(path: string, checker: Checker, inputs: readonly string[]): Promise<Destination> {
  const endings = checker
    .installed('reporters')
    .flatMap(({ id, extensions }) => extensions.map((ending) => ({ id, ending })));
  const [longest] = endings
    .filter(({ ending }) => path.toLowerCase().endsWith(ending))
    .sort((a, b) => b.ending.length - a.ending.length);
  if (!longest) {
    const hint = `take ${endings.map(({ ending }) => ending).join(', ')}`;
    throw new InputError({
      code: 'bad-output',
      message: 'no reporter writes files with this ending',
      hint,
      location: { file: path },
    });
  }
  vetOutput(path, inputs);
  return { path, reporter: await checker.extension('reporters', longest.id) };
}

async function writeReport(
  { path, reporter }: Destination,
  report: Report,
  { checker, options }: Invocation,
): Promise<void> {
  const text = await checker.render(reporter.id, report, options);
  try {
    writeFileSync(path, text);
  } catch (error) {
    throw fileError(path, error);
  }
}

async function run(invocation: Invocation): Promise<number> {
  const { checker, terminal } = invocation;
  const paths = invocation.operands.map((path = '-') => path);
  const { properties, options } = await takeProperties(invocation.options);
  const input = inputNamed(paths);
  const inputs = [...paths, ...(listOption(invocation.options, 'properties') ?? [])];
  const destinations = await Promise.all(
    (listOption(options, 'report') ?? []).map((file) => destinationOf(file, checker, inputs)),
  );
  const folder = textOption(options, 'certificate');
  const writeCertificates = folder === undefined ? undefined : certificateWriter(folder, terminal);

  const explains = flagOption(options, 'explain');
  const asTable = options.semantics === 'all';
  const shown = (result: Result): Result =>
    explains ? result : { ...result, explanation: undefined, timeline: undefined };
  checker.events.subscribe((event) => {
    if (event.type !== 'result') return;
    for (const diagnostic of event.result.diagnostics ?? []) terminal.error(diagnostic);
    if (explains && !event.result.explanation && ['holds', 'fails'].includes(event.result.verdict)) {
      const message = `there is no explanation for ${event.result.name}: no few places of the input settle it`;
      terminal.warn({ code: 'no-explanation', message });
    }
    if (!options.json && !asTable) terminal.print(`${formatResult(shown(event.result), terminal.style)}\n`);
  });

  const explain = explains || destinations.some(({ reporter }) => reporter.explains);
  const checked = await checker.checkAll({
    ...options,
    explain,
    input,
    properties: properties.length ? properties : undefined,
  });
  writeCertificates?.(checked.results);
  const report = {
    ...checked,
    results: checked.results.map((result) => (result.certificate ? { ...result, certificate: undefined } : result)),
  };
  if (!report.results.length && !options.stats) {
    throw new InputError({
      code: 'no-formula',
      message: 'there is no property to check',
      hint: 'give one with -f FORMULA or -p FILE',
      location: { file: report.name },
    });
  }
  for (const destination of destinations) await writeReport(destination, report, invocation);

  const results = report.results.map(shown);
  if (options.json) {
    terminal.print((await checker.render('json', { ...report, results })).trimEnd());
  } else {
    const detailed = asTable ? results.filter(({ verdict }) => explains || verdict === 'unknown') : [];
    for (const result of detailed) terminal.print(`${formatResult(result, terminal.style)}\n`);
    if (asTable) terminal.print(`${formatTable(results, terminal.style)}\n`);
    terminal.print(formatSummary(report, terminal.style));
  }
  return exitStatus(results);
}

export const check: CommandSpec = {
  name: 'check',
  operands: '<input...>',
  summary:
    'check properties of a model, or of logs merged by time; without -f and -p, the specs inside an SMV or AIGER file',
  flags: [
    ...PROPERTY_FLAGS,
    ...SHARED_FLAGS,
    FORMAT_FLAG,
    EXPLAIN_FLAG,
    CERTIFICATE_FLAG,
    {
      id: 'report',
      value: 'FILE',
      repeats: true,
      title: 'also write a report; its ending picks the kind: .html .svg .dot .xml .sarif .json .txt .vcd .aiw',
    },
  ],
  examples: [
    'tense check mutex.smv',
    "tense check mutex.smv -f 'AG EF ready' -f 'G (request -> F grant)'",
    "tense check orders.csv -f 'G (paid -> F[0,2d] shipped)' --explain",
    'tense check vending.smv -p vending.tense --semantics all',
  ],
  run,
};
