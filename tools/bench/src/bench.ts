import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';

export const ROOT = resolve(__dirname, '../../..');
export const TENSE = [process.execPath, join(ROOT, 'packages/apps/cli/bin/tense.cjs')];

export interface Measurement {
  /** Wall time of the whole process. */
  readonly seconds: number;
  /** User and system time. */
  readonly cpuSeconds: number;
  readonly peakMiB: number;
  readonly status: number | null;
  readonly stdout: string;
}

export interface MeasureSettings {
  /** The exit statuses that are right; only 0 by default. A wrong answer must not be timed. */
  readonly status?: number | readonly number[];
  /** The fastest of so many runs is kept; `Bench.repeats` by default. */
  readonly repeats?: number;
  readonly cwd?: string;
}

/** One figure, with the target that it is held against, if it has one. */
export interface Figure {
  readonly name: string;
  readonly value: number;
  /** `×` for a ratio, else such as `MiB`. */
  readonly unit: string;
  readonly atMost?: number;
  readonly atLeast?: number;
  /** What it was computed from, such as `1.2 s / 11.1 s`. */
  readonly detail?: string;
}

export const meetsTarget = ({ value, atMost = Infinity, atLeast = -Infinity }: Figure): boolean =>
  value <= atMost && value >= atLeast;

/** What a suite measures and reports with. */
export class Bench {
  readonly figures: Figure[] = [];

  /** `folder` holds generated inputs, and is removed after the run. */
  constructor(
    readonly folder: string,
    readonly repeats: number,
  ) {}

  /** The path of a generated input. It is made once: `make` returns its text, or writes the path that it is given. */
  file(name: string, make: (path: string) => unknown): string {
    const path = join(this.folder, name);
    const text = existsSync(path) ? undefined : make(path);
    if (typeof text === 'string' && !existsSync(path)) writeFileSync(path, text);
    return path;
  }

  /** Runs a whole process under GNU time. */
  measure(
    command: readonly string[],
    { status = 0, repeats = this.repeats, cwd = this.folder }: MeasureSettings = {},
  ): Measurement {
    const usage = join(this.folder, 'usage.txt');
    const runs = Array.from({ length: repeats }, (): Measurement => {
      const started = performance.now();
      const run = spawnSync('time', ['-f', '%U %S %M', '-o', usage, ...command], {
        cwd,
        encoding: 'utf8',
        maxBuffer: 2 ** 30,
      });
      const seconds = (performance.now() - started) / 1000;
      if (run.error) throw new Error(`the benchmarks need GNU time: ${run.error.message}`);
      if (![status].flat().includes(run.status ?? NaN)) {
        throw new Error(
          `${command.join(' ')} ended with status ${run.status}: ${(run.stderr || run.stdout).slice(-400)}`,
        );
      }
      const [user, system, kib] = (readFileSync(usage, 'utf8').trim().split('\n').at(-1) ?? '').split(' ').map(Number);
      return { seconds, cpuSeconds: user + system, peakMiB: kib / 1024, status: run.status, stdout: run.stdout };
    });
    return runs.reduce((best, run) => (run.seconds < best.seconds ? run : best));
  }

  tense(args: readonly string[], settings?: MeasureSettings): Measurement {
    return this.measure([...TENSE, ...args], settings);
  }

  /** The yardstick for logs: `mawk` summing a column. */
  mawk(file: string): Measurement {
    return this.measure(['mawk', '-F,', '{s+=$2}END{print s}', file]);
  }

  /** Records one time as a multiple of another. */
  ratio(
    name: string,
    ours: Pick<Measurement, 'seconds'>,
    yardstick: Pick<Measurement, 'seconds'>,
    atMost?: number,
  ): void {
    const detail = `${ours.seconds.toPrecision(3)} s / ${yardstick.seconds.toPrecision(3)} s`;
    this.record({ name, value: ours.seconds / yardstick.seconds, unit: '×', atMost, detail });
  }

  /** Records a figure, and prints it as a row of a Markdown table. */
  record(figure: Figure): void {
    const { name, value, unit, atMost, atLeast, detail = '' } = figure;
    this.figures.push(figure);
    const target = [
      atLeast !== undefined && `≥ ${atLeast}`,
      atMost !== undefined && `≤ ${Number(atMost.toPrecision(4))}`,
    ]
      .filter(Boolean)
      .join(', ');
    const shown = Number.isInteger(value) || value >= 100 ? Math.round(value).toLocaleString('en') : value.toFixed(2);
    console.log(`| ${name} | ${shown} ${unit} | ${target}${meetsTarget(figure) ? '' : ' (missed)'} | ${detail} |`);
  }
}
