import { readText, sourceOf, type Model, type ReadContext, type Source } from '@tensekit/kernel';
import { InputError, isInputError, type SourceText } from '@tensekit/syntax';
import { isRecord, Shape } from './shape';
import { readValue } from './value';

/** Only a faulty file needs a parser that knows positions. */
const faults = (): Promise<typeof import('./faults')> => import('./faults');

/** A number of up to 15 digits without an exponent comes back from a double as it was written. */
const MAYBE_INEXACT = /[\d.]{16}|\d[eE]/;
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;

function quoteInexactNumbers(text: string): string {
  return text.replace(STRING_OR_NUMBER, (token) =>
    token[0] !== '"' && MAYBE_INEXACT.test(token) ? `"${token}"` : token,
  );
}

function countOf(text: string, part: string): number {
  let count = 0;
  for (let at = text.indexOf(part); at >= 0; at = text.indexOf(part, at + 1)) count++;
  return count;
}

/** A rough figure, which must be known beforehand: `JSON.parse` cannot be stopped when memory runs out. */
const bytesOnceParsed = (text: string): number =>
  text.length + 64 * (countOf(text, '{') + countOf(text, '[')) + 16 * countOf(text, ',');

async function parseExactly(source: SourceText): Promise<unknown> {
  let value: unknown;
  try {
    value = JSON.parse(source.text);
  } catch {
    throw (await faults()).syntaxError(source);
  }
  if (!isRecord(value) || !isRecord(value.states))
    return MAYBE_INEXACT.test(source.text) ? JSON.parse(quoteInexactNumbers(source.text)) : value;
  if (countOf(source.text, '"next"') > Object.keys(value.states).length) (await faults()).refuseRepeatedFields(source);
  return value;
}

/** A first row that opens with a long list looks like an object around a list, until the line ends. */
function isJsonLines(text: string, { options }: ReadContext): boolean {
  if (options.format !== undefined || options.rows !== undefined || !/^\s*\{"(?!kind")[^"]*": ?\[/.test(text))
    return false;
  const [first, second = ''] = text.trimStart().split(/\n\s*/, 2);
  if (!first.trimEnd().endsWith('}')) return false;
  return second ? second.startsWith('{') && isWhole(first) : !/\]\s*\}\s*$/.test(first) && !first.includes('"kind"');
}

function isWhole(json: string): boolean {
  try {
    return JSON.parse(json) !== undefined;
  } catch {
    return false;
  }
}

async function readAsLines({ name, text }: SourceText, context: ReadContext): Promise<Model> {
  const { readJsonLines } = await import('@tensekit/format-jsonl');
  return readJsonLines(sourceOf(name, text), context);
}

export async function readJson(input: Source, context: ReadContext): Promise<Model> {
  const source = { name: input.name, text: await readText(input, undefined, context.run) };
  if (!/\S/.test(source.text))
    throw new InputError({ code: 'empty-input', message: 'the file is empty', location: { file: source.name } });
  context.run.reserveHeap(bytesOnceParsed(source.text));
  if (isJsonLines(source.text, context)) return readAsLines(source, context);
  const value = await parseExactly(source);
  const shape = new Shape(context.run);
  try {
    return readValue(value, shape, context, source.name);
  } catch (error) {
    if (!isInputError(error)) throw error;
    const location = shape.faultyPath ? (await faults()).locatePath(source, shape.faultyPath) : { file: source.name };
    throw new InputError(...error.diagnostics.map((diagnostic) => ({ ...diagnostic, location })));
  }
}
