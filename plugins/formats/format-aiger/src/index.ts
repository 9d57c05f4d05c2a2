import {
  decodeText,
  definePlugin,
  peek,
  type Format,
  type Model,
  type Plugin,
  type ReadContext,
  type Source,
} from '@tensekit/kernel';
import { InputError } from '@tensekit/syntax';
import { CircuitModel } from './model';
import { parseAiger } from './parser';
import { witnessReporter } from './witness';

const MAX_FILE_BYTES = 256 * 2 ** 20;

async function read(source: Source, { run }: ReadContext): Promise<Model> {
  run.reserve(2 * Math.min(source.size ?? 0, MAX_FILE_BYTES));
  const { head } = await peek(source, MAX_FILE_BYTES + 1);
  if (head.length > MAX_FILE_BYTES) {
    const message = `the file is larger than the limit of ${MAX_FILE_BYTES / 2 ** 20} MiB for its format`;
    throw new InputError({ code: 'too-large', message, location: { file: source.name } });
  }
  const isBinary = String.fromCharCode(...head.subarray(0, 3)) === 'aig';
  const bytes = isBinary ? head : new TextEncoder().encode(decodeText(head).replace(/\r\n?/g, '\n'));
  return new CircuitModel(parseAiger(source.name, bytes, run), source.name);
}

const format: Format = {
  id: 'aiger',
  title: 'Circuits in AIGER 1.9, ASCII or binary',
  extensions: ['.aag', '.aig'],
  recognises: (text) => (/^a[ai]g( \d+){5}/.test(text) ? 0.95 : 0),
  read,
};

export const aiger = (): Plugin =>
  definePlugin({ name: '@tensekit/format-aiger', formats: [format], reporters: [witnessReporter] });
