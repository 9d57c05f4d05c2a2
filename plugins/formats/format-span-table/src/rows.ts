// Turns each row of a table into a span.
import { settle, textOption, type Model, type ReadContext, type Work } from '@tensekit/kernel';
import { isWord, type Column, type Word } from '@tensekit/models';
import { addInstants, collectorFor, modelOf, type Instant, type SpanCollector } from '@tensekit/span-reader';
import {
  aggregatesOf,
  columnsRead,
  didYouMean,
  expressionsOf,
  InputError,
  subformulas,
  testOf,
  type Formula,
} from '@tensekit/syntax';
import { Clock } from './clock';

/** For each role, the option that names its column, and the names that make it plain, without case or punctuation. */
const ROLES = {
  name: ['event', 'name spanname operation operationname event activity conceptname task'],
  trace: ['case', 'trace traceid case caseid caseconceptname'],
  id: ['spanId', 'spanid id'],
  parent: ['parentId', 'parentspanid parentid parent'],
  service: ['', 'service servicename'],
  kind: ['', 'kind spankind'],
} as const;

const TIME_HINT = 'times must be all numbers or all dates; --date-order or --time-format says how to read a date';

function usesUnits(formula: Formula): boolean {
  return subformulas(formula).some((node) => {
    const test = testOf(node);
    const bounds = [node, ...aggregatesOf(test)].flatMap(({ bound }) => [bound?.lower.unit, bound?.upper?.unit]);
    return (
      bounds.some(Boolean) ||
      (test && expressionsOf(test).some((part) => part.kind === 'name' && /^[\d.]+[a-z]+/.test(part.text)))
    );
  });
}

class Table {
  constructor(
    private readonly log: Word,
    private readonly names: readonly string[],
    private readonly context: ReadContext,
    private readonly spans: SpanCollector,
  ) {}

  read(): void {
    const { log, spans, context } = this;
    const [start, end, duration] = ['start', 'end', 'duration'].map((option) => this.named(option));
    if (!start || !end === !duration)
      throw new InputError({
        code: 'bad-option',
        message: 'a table of spans needs --start, and either --end or --duration',
      });
    const first = start.text(Math.max(0, start.keys().findIndex(Boolean))) ?? '0';
    const clock = new Clock(first, start.name, duration?.name, context.options);
    spans.measure(clock.scale);
    const [name, trace, id, parent, service, kind] = Object.values(ROLES).map(([option, plain]) =>
      this.role(option, plain),
    );
    const attributes = this.attributes();
    spans.files[spans.files.length - 1].lineOf = (row): number | undefined => log.describe(row).line;
    let hasBareNumbers = !clock.scale.calendar;
    for (let row = 0; row < log.length; row++) {
      const from = this.time(start, row, (text) => clock.time(text), 'time');
      const length = this.time(duration, row, (text) => clock.duration(text), 'duration');
      hasBareNumbers ||= /^[\d.]+$/.test(duration?.text(row) ?? '');
      spans.add({
        name: name?.text(row),
        trace: trace?.text(row),
        id: id?.text(row),
        parent: parent?.text(row),
        service: service?.text(row),
        kind: kind?.text(row),
        start: from,
        end: this.time(end, row, (text) => clock.time(text), 'time') ?? (from && length && addInstants(from, length)),
        attributes: attributes.map(([key, column]) => [key, column.text(row)]),
      });
    }
    if (!clock.isGuess || !hasBareNumbers || !(clock.scale.calendar || context.formulas?.some(usesUnits))) return;
    const message = 'the numbers in this table name no unit, so they are taken as seconds';
    context.run.warn({
      code: 'no-unit',
      message,
      hint: '--time-unit gives another',
      location: { file: spans.location.file },
    });
  }

  /** As in a log, a formula may spell a column in any letter case. */
  private attributes(): [string, Column][] {
    const { names, spans, log, context } = this;
    const spelled = (context.formulas ?? []).flatMap(subformulas).flatMap((node) => columnsRead(node).columns);
    const wanted = new Set([...names.filter((name) => spans.keeps(name)), ...spelled, 'error']);
    return [...wanted].flatMap((name): [string, Column][] => {
      const column = log.column(name);
      return column ? [[name, column]] : [];
    });
  }

  private time(
    column: Column | undefined,
    row: number,
    read: (text: string) => Instant | undefined,
    what: string,
  ): Instant | undefined {
    const text = column?.text(row);
    if (text === undefined) return undefined;
    const time = read(text);
    if (time) return time;
    this.spans.line = this.log.describe(row).line ?? 0;
    return this.spans.refuse(
      `${JSON.stringify(text)} in the column ${JSON.stringify(column?.name)} is no ${what}`,
      what === 'time' ? TIME_HINT : undefined,
    );
  }

  private named(option: string): Column | undefined {
    const name = textOption(this.context.options, option);
    if (name === undefined) return undefined;
    const column = this.log.column(name);
    if (column) return column;
    const [message, location] = [`the input has no column ${JSON.stringify(name)}`, { file: this.spans.location.file }];
    throw new InputError({ code: 'unknown-column', message, hint: didYouMean(name, this.names), location });
  }

  private role(option: string, plain: string): Column | undefined {
    const named = this.context.options[option];
    if (named !== undefined) return named === 'none' ? undefined : this.named(option);
    const bare = this.names.map((name) => name.toLowerCase().replace(/[^a-z]/g, ''));
    const found = plain.split(' ').find((name) => bare.includes(name));
    return found === undefined ? undefined : this.log.column(this.names[bare.indexOf(found)]);
  }
}

/** Has the table read as a log by its own format, and makes spans of its rows. */
export function* readTable(input: object, file: string, context: ReadContext): Work<Model> {
  const { run, options } = context;
  const format = options.format === 'span-table' ? undefined : options.format;
  const asRows = {
    ...options,
    start: undefined,
    end: undefined,
    duration: undefined,
    format,
    logic: 'ltl',
    semantics: undefined,
  };
  const log =
    context.load &&
    (yield* context.load(input, { run, options: { ...asRows, time: 'none', case: 'none', event: 'none' } }));
  if (!isWord(log) || !log.survey) {
    const message = '--start, --end and --duration name the columns of a table, and this input is none';
    throw new InputError({ code: 'bad-option', message, location: { file } });
  }
  const { fields } = yield* settle(log.survey(run));
  const spans = collectorFor(file, context);
  new Table(
    log,
    fields.map(({ name }) => name),
    context,
    spans,
  ).read();
  return modelOf(spans, context);
}
