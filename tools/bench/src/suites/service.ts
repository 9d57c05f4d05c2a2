import { rmSync } from 'node:fs';
import type { Bench, Measurement } from '../bench';
import { askDuckDb } from '../inputs/duckdb';
import { SERVICE_QUESTIONS, writeService } from '../inputs/service';

const REQUESTS = 1_000_000;
const MAX_MIB = 250;
const ENDINGS = { csv: 'csv', jsonl: 'jsonl', text: 'log' } as const;
const QUESTIONS = ['timeout', 'answered', 'guessing'] as const;

function requireCount(who: string, found: number, expected: number): void {
  if (found !== expected) throw new Error(`${who} found ${found} violations, not ${expected}`);
}

function check(bench: Bench, file: string, formula: string, violations?: number): Measurement {
  const run = bench.tense(['check', file, '-f', formula, '--json'], { status: 1 });
  const { results } = JSON.parse(run.stdout) as { results: { violations: { count: number } }[] };
  if (violations !== undefined) requireCount(formula, results[0].violations.count, violations);
  return run;
}

/** `check` on two million rows of a service's log in three forms, against DuckDB on one thread. */
export function run(bench: Bench): void {
  const onCsv = new Map<string, Measurement>();
  for (const form of ['csv', 'jsonl', 'text'] as const) {
    const file = bench.file(`service.${ENDINGS[form]}`, (path) => writeService(path, { form, requests: REQUESTS }));
    for (const question of QUESTIONS) {
      const { formula, violations } = SERVICE_QUESTIONS[question];
      const ours = check(bench, file, formula, violations);
      const name = `${question}, ${form}`;
      if (form === 'csv') onCsv.set(question, ours);
      if (form === 'text') bench.ratio(`${name}: check / check on CSV`, ours, onCsv.get(question) ?? ours, 1.5);
      else {
        const theirs = askDuckDb(bench, file, question);
        requireCount(`DuckDB, asked "${question}",`, Number(theirs.stdout), violations);
        bench.ratio(`${name}: check / DuckDB`, ours, theirs, 1);
      }
      bench.record({ name: `${name}: memory`, value: ours.peakMiB, unit: 'MiB', atMost: MAX_MIB });
    }
    if (form === 'csv') {
      const { formula } = SERVICE_QUESTIONS.guessing;
      const [minute, day] = [formula, formula.replace('1m', '1d')].map((text) => check(bench, file, text));
      bench.ratio('guessing, csv: a window of a day / of a minute', day, minute, 1.2);
    }
    rmSync(file);
  }
}
