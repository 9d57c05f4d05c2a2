import { InputError } from '@tensekit/syntax';
import type { RowBlock } from './block';
import { fold, PLAIN_NAMES, type Columns, type Field, type Role } from './columns';
import type { LogSettings } from './flags';

const ROWS_TO_TELL_DATES = 20;
const TIME_OF_DAY = /^\d{1,2}:\d\d/;

/** The columns that the flags name. */
export function namedColumns({ time, event, case: caseName, data }: LogSettings): string[] {
  return [time, ...(time?.split(',') ?? []), event, caseName, data].flatMap((name) => name?.trim() ?? []);
}

/** Which columns give the times, the events, the cases and the data values. */
export class Roles {
  /** One column, or those of date and time; none if the log has no times. */
  time: readonly Field[] = [];
  event?: Field;
  case?: Field;
  data?: Field;
  /** The columns of dates, where none has the role as there are several. */
  dateColumns: readonly string[] = [];
  /** What a format says of the roles, which counts where no flag does: a column's name, or `none`. */
  defaults: Partial<Record<Role, string>> = {};
  private readonly flagged = new Map<Field, string>();
  private version = -1;

  constructor(
    private readonly file: string,
    private readonly columns: Columns,
    private readonly settings: LogSettings,
    private readonly isDate: (text: string) => boolean,
  ) {}

  /** Fills the roles that are still free. `rowsTaken` tells whether rows have been read without them. */
  update(block: RowBlock, rowsTaken: boolean): void {
    if (this.version === this.columns.version) return;
    this.version = this.columns.version;
    const before = { time: this.time[0], case: this.case };
    if (!this.time.length) this.time = this.chooseTime(block);
    this.event ??= this.choose('event');
    this.case ??= this.choose('case');
    if (this.settings.data !== undefined) this.data ??= this.named('data', this.settings.data);
    if (rowsTaken && !before.time && this.time.length) this.refuseLatecomer('time', this.time[0]);
    if (rowsTaken && !before.case && this.case) this.refuseLatecomer('case', this.case);
  }

  /** Throws if a flag names one of these columns, and no row has had it. */
  requireSeen(fields: Iterable<Field | undefined> = this.flagged.keys()): void {
    for (const field of fields)
      if (field?.since === Infinity) this.columns.refuse(field.name, `--${this.flagged.get(field)}`);
  }

  summary(): Record<string, string> {
    const names = {
      time: this.time.map(({ name }) => name).join(','),
      event: this.event?.name,
      case: this.case?.name,
      data: this.data?.name,
    };
    return Object.fromEntries(Object.entries(names).flatMap(([role, name]) => (name ? [[role, name]] : [])));
  }

  private named(flag: string, name: string): Field {
    const { columns } = this;
    const field = columns.find(name) ?? (columns.fixed ? columns.refuse(name, `--${flag}`) : columns.expect(name));
    this.flagged.set(field, flag);
    return field;
  }

  private choose(role: Role): Field | undefined {
    const given = this.settings[role] ?? this.defaults[role];
    if (given !== undefined) return given === 'none' ? undefined : this.named(role, given);
    const plain = this.columns
      .wanted()
      .filter(({ name, since }) => since < Infinity && PLAIN_NAMES[role].includes(fold(name)));
    const earliest = plain.filter(({ since }) => plain.every((other) => since <= other.since));
    const standard = earliest.filter(({ name }) => fold(name) === PLAIN_NAMES[role][0]);
    const candidates = standard.length ? standard : earliest;
    if (candidates.length < 2) return candidates[0];
    throw new InputError({
      code: 'ambiguous-column',
      message: `${candidates.map(({ name }) => JSON.stringify(name)).join(' and ')} could each be the ${role} column`,
      hint: `choose one with --${role} COL`,
      location: { file: this.file },
    });
  }

  private chooseTime(block: RowBlock): Field[] {
    const given = this.settings.time;
    if (given?.includes(',') && !this.columns.find(given))
      return given.split(',').map((name) => this.named('time', name.trim()));
    const time = this.choose('time');
    const seeking = this.columns.seeksTimes && this.defaults.time === undefined;
    this.columns.seeksTimes = false;
    if (!time) return seeking ? this.onlyDateColumn(block) : [];
    const date =
      given === undefined && this.defaults.time === undefined
        ? this.columns.wanted().find(({ name, since }) => fold(name) === 'date' && since <= time.since)
        : undefined;
    block.provide(time.slot);
    return date && TIME_OF_DAY.test(block.text(time.slot, block.dropped.indexOf(0))) ? [date, time] : [time];
  }

  /** The only column in which each of the first rows has a date. Failing that, the only one that is not nested. */
  private onlyDateColumn(block: RowBlock): Field[] {
    const rows = Array.from({ length: Math.min(block.count, ROWS_TO_TELL_DATES) }, (_, row) => row);
    const hasDates = ({ slot }: Field): boolean =>
      rows.every((row) => block.dropped[row] || this.isDate(block.text(slot, row).trim()));
    const dated = this.columns.wanted().filter(hasDates);
    const candidates =
      dated.length > 1 && !this.columns.fixed ? dated.filter(({ name }) => !name.includes('.')) : dated;
    this.dateColumns = dated.map(({ name }) => name);
    return candidates.length === 1 ? candidates : [];
  }

  private refuseLatecomer(role: Role, { name, since }: Field): never {
    throw new InputError({
      code: `missing-${role}`,
      message: `this row has the ${role} column ${JSON.stringify(name)}, and the rows before it have none`,
      hint: `use --${role} none to do without, or --${role} ${name} --skip-bad-rows to pass over those rows`,
      location: { file: this.file, line: since },
    });
  }
}
