import { fileSource } from '@tensekit/files';
import { readText, type Checker, type Options, type Result, type Source } from '@tensekit/kernel';
import { InputError, isInputError, type Location } from '@tensekit/syntax';
import { parseTree, type Node } from 'jsonc-parser';
import { dirname, resolve } from 'node:path';
import { failure, type InputPlace, type Task } from './tasks';

/** A line of a jobs file: a task, or the `error` result that says why it holds none. */
export type Line = (Task | Result) & {
  /** The id's own JSON, where a JavaScript number may have rounded it. */
  readonly writtenId?: string;
};

export const isTask = (line: Line): line is Task => 'job' in line;

function parseLine(text: string, location: Location): Record<string, unknown> {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw new InputError({ code: 'bad-job', message: `this line is not JSON: ${(error as Error).message}`, location });
  }
  if (typeof value === 'object' && value !== null && !Array.isArray(value)) return value as Record<string, unknown>;
  throw new InputError({ code: 'bad-job', message: 'a job must be a JSON object', location });
}

type FieldText = (name: string) => string | undefined;

/** Each field's own text, as JSON.parse rounds numbers. Of two with one name the last counts, as it does there. */
function fieldTextsOf(text: string): FieldText {
  let fields: Map<string, Node> | undefined;
  return (name) => {
    fields ??= new Map(parseTree(text)?.children?.map(({ children: [key, value] = [] }) => [key.value, value]));
    const value = fields.get(name);
    return value && text.slice(value.offset, value.offset + value.length);
  };
}

function writtenIdOf(id: unknown, fieldText: FieldText): string | undefined {
  if (id === undefined || typeof id === 'string') return undefined;
  const written = fieldText('id');
  return Number.isSafeInteger(id) && written === String(id) ? undefined : written;
}

function placeOf(input: unknown, fieldText: FieldText, location: Location): InputPlace {
  if (typeof input === 'string') {
    const path = resolve(dirname(location.file), input);
    if (fileSource(path).size !== undefined) return { name: input, path };
    throw new InputError({ code: 'bad-job', message: `${input} is not a regular file`, location });
  }
  const json = typeof input === 'object' && input !== null ? fieldText('input') : undefined;
  if (!json)
    throw new InputError({
      code: 'bad-job',
      message: 'a check needs an "input": a path, or the JSON itself',
      location,
    });
  return { name: `input of line ${location.line}`, bytes: new TextEncoder().encode(json) };
}

function taskOf(job: Options, input: unknown, fieldText: FieldText, location: Location): Task {
  const { inputs, ...rest } = job;
  if (job.task !== 'check') return { job };
  if (inputs !== undefined && input === undefined) {
    if (!Array.isArray(inputs) || !inputs.length || inputs.some((path) => typeof path !== 'string'))
      throw new InputError({ code: 'bad-job', message: '"inputs" must be a list of paths', location });
    const [first, ...moreInputs] = inputs.map((path) => placeOf(path, fieldText, location));
    return { job: rest, input: first, ...(moreInputs.length > 0 && { moreInputs }) };
  }
  if (inputs !== undefined)
    throw new InputError({ code: 'bad-job', message: 'a job has "input" or "inputs", not both', location });
  const place = placeOf(input, fieldText, location);
  return { job: 'path' in place ? job : { ...job, format: undefined, defaultFormat: 'json' }, input: place };
}

function readLine(text: string, location: Location, defaults: Options): Line {
  let id: unknown;
  let writtenId: string | undefined;
  try {
    const { input, ...fields } = parseLine(text, location);
    id = fields.id;
    const fieldText = fieldTextsOf(text);
    writtenId = writtenIdOf(id, fieldText);
    return { ...taskOf({ task: 'check', ...defaults, ...fields }, input, fieldText, location), writtenId };
  } catch (error) {
    // A line nested too deeply to read must not end the batch either.
    const message = isInputError(error)
      ? error.message
      : `${location.file}:${location.line}: ${(error as Error).message}`;
    return { ...failure(id, 'error', message), writtenId };
  }
}

/** The options on which the reading of an input may depend: those marked so, and all of a plugin with a format. */
function readingOptions(checker: Checker): string[] {
  const readers = new Set(checker.installed('formats').map(({ plugin }) => plugin));
  const flags = checker.installed('flags').filter(({ reading, plugin }) => reading || readers.has(plugin));
  return ['format', ...new Set(flags.map(({ id }) => id))];
}

function grouped(lines: readonly Line[], reading: readonly string[]): Line[] {
  const groups = new Map<string, { key: string; formulas: string[] }>();
  return lines.map((line) => {
    if (!isTask(line) || !line.input || !('path' in line.input) || typeof line.job.formula !== 'string') return line;
    const key = JSON.stringify([line.input, line.moreInputs, ...reading.map((name) => line.job[name])]);
    const group = groups.get(key) ?? { key, formulas: [] };
    groups.set(key, group);
    group.formulas.push(line.job.formula);
    return { ...line, group };
  });
}

/** The jobs of a JSON Lines source. Paths count from its folder; `checker` tells which options there are. */
export async function readJobs(source: Source, checker: Checker, defaults: Options = {}): Promise<Line[]> {
  const texts = (await readText(source)).split('\n');
  const lines = texts.flatMap((text, index) =>
    text.trim() ? readLine(text, { file: source.name, line: index + 1 }, defaults) : [],
  );
  return grouped(lines, readingOptions(checker));
}
