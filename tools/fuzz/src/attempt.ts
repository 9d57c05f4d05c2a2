import { isTask, readJobs } from '@tensekit/batch';
import { isStop, sourceOf, type Checker, type Job, type Result, type Source } from '@tensekit/kernel';
import { isInputError, readPropertyFile } from '@tensekit/syntax';
import { readFileSync } from 'node:fs';
import { lastValueFrom, toArray } from 'rxjs';
import type { Trial } from './trials';

/** `answered`: a verdict. `refused`: a diagnostic, or `unknown`. */
export type Ending = { readonly kind: 'answered' | 'refused' } | { readonly kind: 'fault'; readonly message: string };

const FAULTY_CODES = ['plugin-fault', 'internal'];
const FAULTY_MESSAGE = /limit of the JavaScript engine|please report this fault|call stack|without an example/;

function chunked({ name, bytes, chunkSize }: NonNullable<Trial['input']>): Source {
  return {
    ...sourceOf(name, bytes),
    async *chunks() {
      for (let at = 0; at < bytes.length; at += chunkSize) yield bytes.slice(at, at + chunkSize);
    },
  };
}

async function performJobs(checker: Checker, source: Source): Promise<Result[]> {
  const results: Result[] = [];
  for (const line of await readJobs(source, checker)) {
    if (!isTask(line)) {
      results.push(line);
      continue;
    }
    const place = line.input;
    const input = place && sourceOf(place.name, 'path' in place ? readFileSync(place.path) : place.bytes);
    results.push(await checker.perform({ ...line.job, input, timeout: '300ms' } as Job));
  }
  return results;
}

/** A reporter may be for one kind of model only, which says nothing about the input. */
function passOverMisfit(error: unknown): void {
  if (!isInputError(error) || error.diagnostics.some(({ code }) => code !== 'bad-output')) throw error;
}

async function perform(checker: Checker, trial: Trial): Promise<readonly Result[]> {
  const { command, formula, propertyFile, options } = trial;
  if (!trial.input) return [await checker.perform({ ...options, task: command, formula } as Job)];
  const input = chunked(trial.input);
  if (command === 'batch') return performJobs(checker, input);
  const written = formula === undefined ? undefined : [formula];
  const properties = propertyFile === undefined ? written : readPropertyFile({ name: 'a.tense', text: propertyFile });
  if (command === 'monitor') {
    const events = checker.monitor(input, { ...options, properties: properties ?? [] });
    return (await lastValueFrom(events.pipe(toArray()))).flatMap((event) => ('result' in event ? [event.result] : []));
  }
  const report = await checker.checkAll({ ...options, input, properties });
  for (const { id } of checker.installed('reporters')) await checker.render(id, report, options).catch(passOverMisfit);
  return report.results;
}

function resultOf(error: unknown): Result {
  if (isStop(error)) return { verdict: 'unknown', message: error.message };
  if (isInputError(error)) return { verdict: 'error', diagnostics: error.diagnostics };
  return { verdict: 'error', diagnostics: [{ code: 'internal', message: (error as Error).stack ?? String(error) }] };
}

function faultOf({ verdict, message, diagnostics = [], warnings = [] }: Result): string | undefined {
  const remarks = [...diagnostics, ...warnings];
  const crash = remarks.find((remark) => FAULTY_CODES.includes(remark.code) || FAULTY_MESSAGE.test(remark.message));
  if (crash) return [crash.message, ...(crash.details ?? [])].join('\n');
  if (message && FAULTY_MESSAGE.test(message)) return message;
  const unexplained = (verdict === 'error' || verdict === 'unknown') && !message && !diagnostics.length;
  return unexplained ? `${verdict}, without a reason` : undefined;
}

/** Runs a trial to its end, and says whether that end is one that a user may meet. */
export async function attempt(checker: Checker, trial: Trial): Promise<Ending> {
  const results = await perform(checker, trial).catch((error: unknown) => [resultOf(error)]);
  const message = results.map(faultOf).find(Boolean);
  if (message) return { kind: 'fault', message };
  return {
    kind: results.every(({ verdict }) => verdict !== 'error' && verdict !== 'unknown') ? 'answered' : 'refused',
  };
}
