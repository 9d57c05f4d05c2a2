import { rmSync } from 'node:fs';
import type { Bench, Measurement } from '../bench';
import { SERVICE_QUESTIONS, writeService } from '../inputs/service';

const REQUESTS = 1_000_000;
const MAX_RATIO = 1.5;
const MAX_MIB = 200;
const ENDINGS = { csv: 'csv', jsonl: 'jsonl', text: 'log' } as const;

interface Answer extends Measurement {
  readonly violations: number;
}

function ask(bench: Bench, command: 'check' | 'monitor', file: string, formula: string, repeats?: number): Answer {
  const run = bench.tense([command, file, '-f', formula, '--json'], { status: 1, repeats });
  const last = run.stdout.trimEnd().split('\n').at(-1) ?? '';
  const { results } = JSON.parse(last) as { results: { violations: { count: number } }[] };
  return { ...run, violations: results[0].violations.count };
}

function compare(bench: Bench, name: string, file: string, formula: string): Answer {
  const [checked, monitored] = (['check', 'monitor'] as const).map((command) => ask(bench, command, file, formula));
  if (monitored.violations !== checked.violations)
    throw new Error(`on ${formula}, monitor found ${monitored.violations} violations and check ${checked.violations}`);
  bench.ratio(`${name}: monitor / check`, monitored, checked, MAX_RATIO);
  return monitored;
}

/** `monitor` against `check` on two million rows of a service's log, and its memory on twenty million. */
export function run(bench: Bench): void {
  for (const form of ['csv', 'jsonl', 'text'] as const) {
    const file = bench.file(`service.${ENDINGS[form]}`, (path) => writeService(path, { form, requests: REQUESTS }));
    for (const [question, { formula }] of Object.entries(SERVICE_QUESTIONS)) {
      const minute = compare(bench, `${question}, ${form}`, file, formula);
      if (question !== 'guessing' || form !== 'csv') continue;
      const day = ask(bench, 'monitor', file, formula.replace('1m', '1d'));
      bench.ratio('guessing, csv: monitor with a window of a day / of a minute', day, minute, 1.2);
    }
    rmSync(file);
  }
  const file = bench.file('service-long.csv', (path) => writeService(path, { form: 'csv', requests: 10 * REQUESTS }));
  for (const [question, { formula }] of Object.entries(SERVICE_QUESTIONS)) {
    const { peakMiB } = ask(bench, 'monitor', file, formula, 1);
    bench.record({
      name: `${question}, csv, ten times the rows: memory`,
      value: peakMiB,
      unit: 'MiB',
      atMost: MAX_MIB,
    });
  }
  rmSync(file);
}
