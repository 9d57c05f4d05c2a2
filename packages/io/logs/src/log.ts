import type { ReadContext, Run, Value } from '@tensekit/kernel';
import { InputError, type Diagnostic } from '@tensekit/syntax';
import type { RowFault } from './block';
import { BooleanColumns } from './booleans';
import { Columns, type Field } from './columns';
import { Dictionary } from './dictionary';
import { extractionsOf, type Extraction } from './extract';
import { settingsOf, type LogSettings } from './flags';
import { needsOf, type Needs } from './needs';
import type { DecimalMark } from './numbers';
import { namedColumns, Roles } from './roles';
import { sieveFor, type ValueSieve } from './sieve';
import { TimeReader } from './time/reader';

/** What is known of one log as a whole, and lasts from one batch of a stream to the next. */
export class Log {
  readonly run: Run;
  readonly settings: LogSettings;
  readonly needs?: Needs;
  readonly needsTimes: boolean;
  readonly extractions: readonly Extraction[];
  readonly columns: Columns;
  readonly roles: Roles;
  readonly booleans = new BooleanColumns();
  /** The key of a case's id, less one, is its number. */
  readonly caseIds: Dictionary;
  /** The atoms that have been found among the events. */
  readonly eventsSeen = new Set<string>();
  /** The atoms that have been taken as columns of booleans. */
  readonly booleansTaken = new Set<string>();
  /** Joins the summary of the input. */
  readonly remarks: Record<string, Value> = {};
  /** Set by a format whose files tend to have decimal commas. */
  commasLikely = false;
  /** Whether programs wrote it as they ran, so that its records are in order but for races between them. */
  isJournal = false;
  /** Whether its rows are records of text, whose lines end only at a line feed. */
  hasRecords = false;
  /** Whether it will be merged with other logs. */
  readonly isPart: boolean;
  /** Once it is read: its rows, bad ones included. */
  rowCount = 0;
  private readonly explains: boolean;
  private readonly sieves = new Map<Field, ValueSieve | undefined>();
  private timeReader?: TimeReader;
  private foreign = false;

  constructor(
    readonly file: string,
    { options, run, formulas, isPart = false }: ReadContext,
    readonly streaming: boolean,
  ) {
    this.run = run;
    this.explains = options.explain === true;
    this.isPart = isPart;
    this.settings = settingsOf(options);
    this.needs = formulas && needsOf(formulas);
    this.needsTimes = this.needs?.times ?? false;
    this.extractions = extractionsOf(options);
    const named = [
      ...namedColumns(this.settings),
      ...this.extractions.flatMap(({ name, sources }) => [name, ...sources]),
    ];
    this.columns = new Columns(file, named, this.needs);
    this.columns.seeksTimes = this.needsTimes && this.settings.time === undefined;
    this.roles = new Roles(file, this.columns, this.settings, (text) => this.times.isDate(text));
    this.caseIds = new Dictionary(this.noteForeignText);
    if (streaming && this.settings.sort) {
      throw new InputError({
        code: 'bad-option',
        message: 'a stream cannot be sorted',
        hint: 'use --sort with tense check',
      });
    }
  }

  get decimalMark(): DecimalMark {
    return this.settings.decimal ?? (this.commasLikely ? 'comma-if-any' : 'unknown');
  }

  get times(): TimeReader {
    return (this.timeReader ??= new TimeReader(this.settings, this.decimalMark, {
      looseYear: this.isPart,
      succession: () =>
        this.isJournal ? 'written' : this.roles.case ? 'none' : this.settings.sort ? 'doubtful' : 'written',
      onTurn: (cycle) => this.noteTurn(cycle),
    }));
  }

  /** The sieve of a column that the formulas only search. An explanation shows values, and so needs them all. */
  sieveOf(field: Field): ValueSieve | undefined {
    const { roles } = this;
    if (this.explains || [roles.event, roles.case, roles.data, ...roles.time].includes(field)) return undefined;
    if (!this.sieves.has(field)) this.sieves.set(field, this.needs && sieveFor(this.needs, field));
    return this.sieves.get(field);
  }

  /** Whether the rows are put in order once they are all read. */
  get sorts(): boolean {
    return this.settings.sort || (this.isJournal && !this.streaming);
  }

  /** Whether a row that goes back in time is bad. */
  get demandsOrder(): boolean {
    return !this.sorts && !(this.streaming && this.settings.allowsStragglers);
  }

  readonly noteForeignText = (text: string): void => {
    if (this.foreign) return;
    this.foreign = true;
    this.run.warn({
      code: 'assumed-encoding',
      message: `the log is not UTF-8, so it is read as Windows-1252, which gives ${JSON.stringify(text.slice(0, 60))}`,
      hint: 'if that is wrong, name its encoding with --encoding',
      location: { file: this.file },
    });
  };

  diagnose({ code, problem, hint }: RowFault, row: number, line: number, lineText?: string): Diagnostic {
    const location = { file: this.file, ...(line > 0 && { line }), ...(lineText !== undefined && { lineText }) };
    return { code, message: `row ${row} ${problem}`, ...(hint && { hint }), location };
  }

  /** A table may be in any order, so there the reading is worth a word. */
  private noteTurn(cycle: 'day' | 'year'): void {
    if (this.isJournal) return;
    this.run.warn({
      code: `assumed-new-${cycle}`,
      message: `the times have no ${cycle === 'day' ? 'date' : 'year'}, so a long step back is taken for a new ${cycle}`,
      hint: cycle === 'day' ? 'if a column has the date, add it with --time DATE,TIME' : undefined,
      location: { file: this.file },
    });
  }
}
