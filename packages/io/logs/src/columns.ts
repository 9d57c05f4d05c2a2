import { didYouMean, InputError } from '@tensekit/syntax';
import type { Needs } from './needs';

/** The most columns that are read, and the most whose names are remembered. */
export const MAX_COLUMNS = 10_000;

/** Where no formula says which columns matter, so many are taken from `key=value` pairs. */
const MAX_GUESSED = 500;
/** The times are sought among so many columns. */
const MAX_SOUGHT = 300;

/** Holds the path of each row's input, in a log that has no such column of its own. */
export const FILE_COLUMN = 'file';

export type Role = 'time' | 'event' | 'case';

/** The names that make a column's role plain, folded. The first is that of XES, and wins. */
export const PLAIN_NAMES: Readonly<Record<Role, readonly string[]>> = {
  time: ['time:timestamp', 'time', 'timestamp', '@timestamp', 'ts'],
  event: ['concept:name', 'event', 'activity'],
  case: ['case:concept:name', 'case', 'case_id'],
};

/** A name without its letter case, and with spaces as underscores. */
export const fold = (name: string): string => name.trim().toLowerCase().normalize().replace(/\s+/g, '_');

const isTimeName = (name: string): boolean => PLAIN_NAMES.time.includes(fold(name));

/** Whether a header's name gives its column a role. */
export const isPlainName = (name: string): boolean => Object.values(PLAIN_NAMES).flat().includes(fold(name));

export interface Field {
  readonly name: string;
  /** Where its values stand in a block; 0 if they are not read. */
  readonly slot: number;
  /** Whether its values are stored, as a formula may use them. */
  readonly kept: boolean;
  /** The first line that has it; `Infinity` while it is only expected. */
  since: number;
}

/** The columns of a log, and which of them are worth reading. */
export class Columns {
  /** Whether the columns are known from a header. If not, any row may bring more. */
  fixed = false;
  /** Whether every column is read for now, as one of them may have the times that a formula needs. */
  seeksTimes = false;
  /** Rises with each column that is seen. */
  version = 0;
  /** The highest slot in use. */
  slots = 0;
  readonly fields = new Map<string, Field>();
  /** The names that formulas and flags use; absent if the formulas are not known. */
  readonly namesInUse?: readonly string[];
  private readonly used?: ReadonlySet<string>;
  private readonly required: ReadonlySet<string>;
  private readonly special: Set<string>;

  /** `named` are the columns that flags name. Without `needs`, every column is kept. */
  constructor(
    private readonly file: string,
    named: readonly string[],
    needs?: Needs,
  ) {
    const inFormulas = needs && [...needs.atoms, ...needs.columns, ...needs.others];
    this.namesInUse = inFormulas && [...inFormulas, ...named];
    this.used = inFormulas && new Set(inFormulas.map(fold));
    this.required = new Set([...(needs?.columns ?? [])].map(fold));
    this.special = new Set([...Object.values(PLAIN_NAMES).flat(), 'date', ...named.map(fold)]);
  }

  /** Whether a flag names this column, or its name gives it a role. */
  isSpecial(name: string): boolean {
    return this.special.has(fold(name));
  }

  /** Whether a formula has this name. */
  isUsed(name: string): boolean {
    return this.used?.has(fold(name)) ?? false;
  }

  /** Whether a formula has this name where only a column can stand. */
  isRequired(name: string): boolean {
    return this.required.has(fold(name));
  }

  /** Notes that a line has this column. Returns its slot, or 0 if its values are not wanted. */
  declare(name: string, line: number): number {
    const field = this.fields.get(name) ?? this.add(name, line);
    if (field?.since === Infinity) {
      field.since = line;
      this.version++;
    }
    return field?.slot ?? 0;
  }

  /** The same for names that the text of a log may hold without end. Past the limit, the new ones are not read. */
  declareIfRoom(name: string, line: number): number {
    return this.used || this.fields.has(name) || this.slots < MAX_GUESSED ? this.declare(name, line) : 0;
  }

  /** Notes all the columns that there are, and returns their slots. Their names then match in any letter case. */
  declareHeader(names: readonly string[]): number[] {
    this.fixed = true;
    this.seeksTimes &&= !names.some(isTimeName);
    return names.map((name) => this.declare(name, 0));
  }

  /** The slot of a column that is wanted whether or not a row has had it so far. */
  expect(name: string): Field {
    return this.fields.get(name) ?? this.add(name, Infinity) ?? this.refuse(name, 'a formula');
  }

  /** Has a column read, whatever the formulas use, so that others can be derived from it. Call it before any row. */
  demand(name: string): void {
    this.special.add(fold(name));
  }

  /** The columns whose values are read. */
  wanted(): Field[] {
    return [...this.fields.values()].filter(({ slot }) => slot);
  }

  /** A slot that belongs to no column. */
  spareSlot(): number {
    return ++this.slots;
  }

  find(name: string): Field | undefined {
    const exact = this.fields.get(name);
    if (exact || !this.fixed) return exact;
    const folded = fold(name);
    const alike = [...this.fields.values()].filter((field) => fold(field.name) === folded);
    return alike.length === 1 ? alike[0] : undefined;
  }

  /** Throws for a column that `user`, a flag or a formula, names and the log lacks. */
  refuse(name: string, user: string): never {
    const seen = [...this.fields.values()].filter(({ since }) => since < Infinity).map((field) => field.name);
    const message = `${user} names the column ${JSON.stringify(name)}, and the log has none of that name`;
    throw new InputError({
      code: 'unknown-column',
      message,
      hint: didYouMean(name, seen),
      location: { file: this.file },
    });
  }

  private add(name: string, line: number): Field | undefined {
    const kept = this.used?.has(fold(name)) ?? true;
    this.seeksTimes &&= !isTimeName(name);
    const wanted = kept || this.isSpecial(name) || (this.seeksTimes && this.slots < MAX_SOUGHT);
    if (!wanted && this.fields.size >= MAX_COLUMNS) return undefined;
    if (wanted && this.slots >= MAX_COLUMNS) {
      const message = `the log has more than ${MAX_COLUMNS.toLocaleString('en')} columns to read`;
      throw new InputError({
        code: 'too-large',
        message,
        location: { file: this.file, ...(line < Infinity && line > 0 && { line }) },
      });
    }
    const field = { name, slot: wanted ? this.spareSlot() : 0, kept, since: Infinity };
    this.fields.set(name, field);
    return field;
  }
}
