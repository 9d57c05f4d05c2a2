import {
  decodeText,
  finish,
  finishSync,
  peek,
  sourceOf,
  type Format,
  type Model,
  type Options,
  type ReadContext,
  type Source,
} from '@tensekit/kernel';
import type { TimeScale } from '@tensekit/models';
import { speaksOfSpans } from '@tensekit/spans';
import { InputError, type Formula } from '@tensekit/syntax';
import type { SpanCollector } from './collector';
import { collectorFor, modelOf } from './gather';
import { openingOf, openingOfValue, type Opening } from './json/opening';
import { walkSource, walkValue, type Part } from './json/walk';

/** A way of writing spans in JSON. */
export interface SpanLayout extends Pick<Format, 'id' | 'title'> {
  /** A regular expression that the start of each such file matches. The plugin is not loaded for another file. */
  readonly sign: string;
  readonly scale: TimeScale;
  /** Whether a document that opens so is of this layout, and whether it then is also a log of `rows`. */
  recognises(opening: Opening): 'spans' | 'rows' | undefined;
  /** How to walk the documents of one file. `finish` is called after the last. */
  plan(spans: SpanCollector, opening: Opening): Part & { finish?(): void };
}

const HEAD_BYTES = 65_536;
/** Options that only a log takes. */
const LOG_OPTIONS = ['time', 'event', 'case', 'data', 'rows', 'extract'];
const AS_LOG: Options = { logic: 'ltl' };

const optionsAskForLog = (options: Options): boolean =>
  (options.logic ?? 'hs') !== 'hs' ||
  !['spans', 'all'].includes(options.semantics ?? 'spans') ||
  (options.semantics !== 'spans' && LOG_OPTIONS.some((name) => options[name] !== undefined));

/** How to read an input that is both spans and rows. */
function readingFor({ options, formulas }: ReadContext): 'spans' | 'log' | 'both' {
  if (options.semantics === 'spans') return 'spans';
  if (optionsAskForLog(options)) return 'log';
  if (!formulas) return options.survey ? 'spans' : 'log';
  if (formulas.every(speaksOfSpans)) return 'spans';
  return formulas.some(speaksOfSpans) ? 'both' : 'log';
}

/** The checker would only say that the logic does not fit. */
export function refusePointLogics({ formulas = [] }: ReadContext, file: string): void {
  if (formulas.every(speaksOfSpans)) return;
  throw new InputError({
    code: 'misfit',
    message: 'this input holds spans, and a formula has an operator that spans lack, such as G or F',
    hint: 'a formula is judged at every span, so it needs no G; <after> and <before> look ahead and back',
    location: { file },
  });
}

function withLog(spans: Model, log: Model): Model {
  return Object.assign(spans, {
    variantFor: (formula: Formula, options: Options) =>
      speaksOfSpans(formula) && !optionsAskForLog(options) ? spans : log,
  });
}

async function buffered(source: Source, { run }: ReadContext): Promise<Source> {
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  for await (const chunk of source.chunks()) run.tick(chunks.push(new Uint8Array(chunk)) && chunk.length);
  return sourceOf(source.name, new Uint8Array(await new Blob(chunks).arrayBuffer()));
}

/** The format for a layout: found by content, streamed, and read from values too. */
export function spanFormat(layout: SpanLayout): Format {
  const isNamed = ({ options }: ReadContext): boolean => options.format === layout.id;
  const takes = (opening: Opening, context: ReadContext): boolean => {
    const kind = layout.recognises(opening);
    return kind === 'spans' || (kind === 'rows' && readingFor(context) !== 'log');
  };

  async function read(input: Source, context: ReadContext): Promise<Model> {
    const { head, source: whole } = await peek(input, HEAD_BYTES);
    const opening = openingOf(decodeText(head.subarray(0, HEAD_BYTES)));
    const load =
      !isNamed(context) && layout.recognises(opening) === 'rows' && readingFor(context) === 'both' && context.load;
    if (!load || context.isPart) refusePointLogics(context, input.name);
    const source = load ? await buffered(whole, context) : whole;
    const spans = collectorFor(source.name, context);
    spans.measure(layout.scale);
    const plan = layout.plan(spans, opening);
    await walkSource(source, head, plan, spans);
    plan.finish?.();
    const model = modelOf(spans, context);
    return load
      ? withLog(model, await finish(load(source, { ...context, options: { ...context.options, ...AS_LOG } })))
      : model;
  }

  function fromValue(value: unknown, context: ReadContext): Model | undefined {
    const opening = openingOfValue(value);
    if (!isNamed(context) && !takes(opening, context)) return undefined;
    const load = layout.recognises(opening) === 'rows' && readingFor(context) === 'both' && context.load;
    if (!load || context.isPart) refusePointLogics(context, 'input');
    const spans = collectorFor('input', context);
    spans.measure(layout.scale);
    const plan = layout.plan(spans, opening);
    walkValue(value, plan, spans);
    plan.finish?.();
    const model = modelOf(spans, context);
    return load
      ? withLog(model, finishSync(load(value as object, { ...context, options: { ...context.options, ...AS_LOG } })))
      : model;
  }

  const { id, title, sign } = layout;
  return {
    id,
    title,
    extensions: [],
    claim: { text: sign },
    takes: (text, context) => takes(openingOf(text), context),
    read,
    fromValue,
  };
}
