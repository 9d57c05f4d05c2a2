import { InputError, isInputError } from '@tensekit/syntax';
import { guarded } from './faults';
import { inject, injectable } from './injection';
import type { Model, Part, ReadContext } from './interfaces';
import type { Input } from './jobs';
import { textOption } from './options';
import { Registry, type Entry } from './registry';
import { nameOf, partsOf } from './several';
import { isSource, peek, utf16Encoding, type Source } from './source';
import { settle, type Work } from './work';

const HEAD_BYTES = 4096;
const CLAIMED_BYTES = 65_536;
const MAX_CONTAINERS = 4;

const isModel = (value: unknown): value is Model =>
  typeof (value as Partial<Model> | undefined)?.inspect === 'function';

function unreadable({ name }: Source, code: string, message: string, hint?: string): InputError {
  return new InputError({ code, message, hint, location: { file: name } });
}

const readBy = new WeakMap<Model, readonly string[]>();

/** The ids of the formats that a model was read with, containers first. */
export const formatsOf = (model: Model): readonly string[] => readBy.get(model) ?? [];

function noted(model: Model, formats: readonly string[]): Model {
  readBy.set(model, [...new Set([...formats, ...formatsOf(model)])]);
  return model;
}

export interface Streamed {
  /** Their ids, containers first. */
  readonly formats: readonly string[];
  readonly pieces: AsyncIterable<Model> | readonly Model[];
}

/** Finds the format of an input, and has it read. */
@injectable()
export class Inputs {
  constructor(@inject(Registry) private readonly registry: Registry) {}

  *load(input: Input, given: ReadContext): Work<Model> {
    if (isModel(input)) return input;
    const context: ReadContext = { ...given, load: (inner, its) => this.load(inner, its) };
    const parts = partsOf(input);
    if (parts) return yield* this.join(parts, context);
    return isSource(input)
      ? ((yield* this.open(input, context, false)) as Model)
      : yield* this.fromValue(input, context);
  }

  /** The input's rows, piece by piece. An input whose format cannot stream comes as one piece. */
  *stream(source: Source, context: ReadContext): Work<Streamed> {
    const formats: string[] = [];
    const opened = yield* this.open(source, context, true, formats);
    return { formats, pieces: isModel(opened) ? [opened] : opened };
  }

  private *join(inputs: readonly Input[], context: ReadContext): Work<Model> {
    const parts: Part[] = [];
    for (const [index, input] of inputs.entries()) {
      const name = isSource(input) ? input.name : `input ${index + 1}`;
      try {
        parts.push({ name, model: yield* this.load(input, { ...context, isPart: true }) });
      } catch (error) {
        // A log that has just been rotated is empty.
        if (!isInputError(error) || error.diagnostics[0].code !== 'empty-input') throw error;
        context.run.warn(error.diagnostics[0]);
      }
    }
    if (!parts.length) {
      const location = inputs.length ? { file: nameOf(inputs[0]) } : undefined;
      throw new InputError({ code: 'empty-input', message: 'all the inputs are empty', location });
    }
    const [{ name, model }] = parts;
    const odd = parts.find((part) => part.model.kind !== model.kind);
    if (odd || !model.join) {
      const message = odd
        ? `this is a ${odd.model.kind} input, and ${name} is a ${model.kind} input, so they cannot be checked as one`
        : `this ${model.kind} input cannot be joined with others`;
      const location = { file: odd?.name ?? name };
      throw new InputError({ code: 'cannot-join', message, hint: 'check each input by itself', location });
    }
    const formats = parts.flatMap((part) => formatsOf(part.model));
    return noted(yield* settle(model.join(parts, context)), formats);
  }

  private *open(
    outermost: Source,
    context: ReadContext,
    streaming: boolean,
    formats: string[] = [],
  ): Work<Model | AsyncIterable<Model>> {
    let next = outermost;
    for (let depth = 0; depth <= MAX_CONTAINERS; depth++) {
      // A live stream may not have a second line for a long time.
      const { head, source } = yield* settle(peek(next, streaming ? HEAD_BYTES : CLAIMED_BYTES, streaming));
      if (!head.length) throw unreadable(source, 'empty-input', 'the input is empty');
      const entry = yield* this.formatOf(source, head, context);
      const format = yield* entry.load();
      formats.push(format.id);
      if (streaming && format.stream) return format.stream(source, context);
      const content = yield* guarded(entry, () => format.read?.(source, context));
      if (!content) throw unreadable(source, 'unknown-format', `the format ${format.id} reads no files`);
      if (isModel(content)) return noted(content, formats);
      if (!isSource(content)) return noted(yield* this.fromValue(content.value, context, source.name), formats);
      next = content;
    }
    throw unreadable(outermost, 'too-deep', `the input is packed more than ${MAX_CONTAINERS} times`);
  }

  private *formatOf(source: Source, head: Uint8Array, context: ReadContext): Work<Entry<'formats'>> {
    const named = textOption(context.options, 'format');
    const all = this.registry.all('formats');
    const name = source.name.toLowerCase();
    const byEnding = all.filter(({ outline }) => outline.extensions.some((ending) => name.endsWith(ending)));
    const text = new TextDecoder(utf16Encoding(head) ?? 'utf-8').decode(head.subarray(0, HEAD_BYTES));
    // Bytes that are no text are in a container, whatever the name or `--format` says of what is inside.
    const container = /^[^\t\n\r -\uffff]/.test(text) ? yield* this.recognised(all, text, head, context) : undefined;
    if (container) return container;
    const claimed = yield* this.claimed(head, context, named !== undefined);
    if (claimed) return claimed;
    const id = named ?? textOption(context.options, 'defaultFormat');
    if (id !== undefined) return this.registry.named('formats', id);
    const entry =
      byEnding.length === 1
        ? byEnding[0]
        : ((yield* this.recognised(byEnding.length ? byEnding : all, text, head, context)) ?? byEnding[0]);
    if (entry) return entry;
    const hint = `name it with --format: ${all.map(({ outline }) => outline.id).join(', ')}`;
    throw unreadable(source, 'unknown-format', 'cannot tell the format of this input', hint);
  }

  private *claimed(head: Uint8Array, context: ReadContext, isNamed: boolean): Work<Entry<'formats'> | undefined> {
    const all = this.registry.all('formats');
    const byOption = all.find(({ outline }) => outline.claim?.options?.some((id) => context.options[id] !== undefined));
    if (byOption || isNamed) return byOption;
    const text = new TextDecoder(utf16Encoding(head) ?? 'utf-8').decode(head.subarray(0, CLAIMED_BYTES));
    for (const entry of all) {
      const sign = entry.outline.claim?.text;
      if (sign === undefined || !new RegExp(sign).test(text)) continue;
      const format = yield* entry.load();
      if (yield* guarded(entry, () => format.takes?.(text, context) ?? true)) return entry;
    }
    return undefined;
  }

  private *recognised(
    entries: readonly Entry<'formats'>[],
    text: string,
    head: Uint8Array,
    context: ReadContext,
  ): Work<Entry<'formats'> | undefined> {
    let best: { entry?: Entry<'formats'>; certainty: number } = { certainty: 0 };
    for (const entry of entries) {
      if (entry.outline.claim && !entry.outline.extensions.length) continue;
      const format = yield* entry.load();
      const certainty = (yield* guarded(entry, () => format.recognises?.(text, head, context))) ?? 0;
      if (certainty > best.certainty) best = { entry, certainty };
    }
    return best.entry;
  }

  private *fromValue(value: unknown, context: ReadContext, file?: string): Work<Model> {
    if (typeof value !== 'object' || value === null) {
      const hint = typeof value === 'string' ? 'wrap text in sourceOf(name, text)' : undefined;
      throw new InputError({
        code: 'no-input',
        message: 'an input must be given: a source, a model or its JSON',
        hint,
      });
    }
    const claimsFirst = this.registry
      .all('formats')
      .toSorted((a, b) => Number(!a.outline.claim) - Number(!b.outline.claim));
    for (const entry of claimsFirst) {
      const format = yield* entry.load();
      const model = yield* guarded(entry, () => format.fromValue?.(value, context));
      if (model) return noted(model, [format.id]);
    }
    throw new InputError({
      code: 'unknown-format',
      message: `no installed format knows ${file ? 'the value that this file exports' : 'this value'}`,
      location: file ? { file } : undefined,
    });
  }
}
