import { badOption, countOption, textOption, type Options } from '@tensekit/kernel';
import type { ScanContext } from '@tensekit/logs';
import { InputError } from '@tensekit/syntax';
import { nextLine, RecordSplitter, TAB, type Input } from './record';

export const DELIMITERS: readonly number[] = [...',;\t|'].map((sign) => sign.charCodeAt(0));

/** The header is looked for among so many lines that are not blank. */
const MAX_TITLE_LINES = 30;
const VALUE = /^(?:[+-]?[\d.,]+|\d+[-/:.]\d+\b.*|true|false)$/i;
const SEPARATOR_HINT = /^sep=(.)$/i;

/** A line, split by one delimiter. */
export interface Header {
  readonly names: readonly string[];
  readonly delimiter: number;
  readonly line: number;
  /** Where the record after it starts, and on which line. */
  readonly next: number;
  readonly nextLine: number;
}

/** A line that may be the header, with the record after it. */
interface Candidate {
  readonly header: Header;
  /** How many of its names have a role. */
  readonly known: number;
  /** Whether the record after it is as wide. */
  readonly fits: boolean;
  readonly following?: Header;
}

const MORE = Symbol('more input is needed');

function givenDelimiter(options: Options): number | undefined {
  const given = textOption(options, 'delimiter');
  if (given === undefined) return undefined;
  if (given === 'tab' || given === '\\t') return TAB;
  if (/^[\t !#-~]$/.test(given)) return given.charCodeAt(0);
  throw badOption('delimiter', 'one character, or "tab"', given);
}

const filled = ({ names }: Header): string[] => names.filter(Boolean);

/** Finds the header and the delimiter. It goes line by line and looks one record ahead, so a stream need not wait. */
class HeaderSearch {
  private delimiters: readonly number[];

  constructor(
    private readonly input: Input,
    private readonly context: ScanContext,
    preferred: number,
  ) {
    const given = givenDelimiter(context.options);
    this.delimiters = given === undefined ? [...new Set([preferred, ...DELIMITERS])] : [given];
  }

  find(from: number): Header | undefined {
    const passed: Candidate[] = [];
    const found = this.search(from, passed);
    const isGiven = this.context.options.headerLine !== undefined;
    const above = passed.filter(({ header }) => found && header.line < found.header.line);
    return found && above.length && !isGiven ? this.reconsider(found, above) : found?.header;
  }

  /** A line above the one that was found may be the header, with a row below it that happens to hold plain names. */
  private reconsider({ header, following, known }: Candidate, above: readonly Candidate[]): Header {
    const { columns, run, file } = this.context;
    const width = header.names.length;
    const uses = ({ names }: Header): number => names.filter((name) => columns.isRequired(name)).length;
    const isAsWide = ({ header: other }: Candidate): boolean =>
      width === 1
        ? other.nextLine === header.line && !/\s/.test(other.names[0])
        : other.delimiter === header.delimiter &&
          filled(other).length > 1 &&
          2 * filled(other).length >= width &&
          other.names.length >= width;
    const rival = above.find((other) => uses(other.header) > uses(header) && other.fits) ?? above.find(isAsWide);
    if (!rival) return header;
    const headsValues = header.names.some(
      (name, index) => name && !VALUE.test(name) && VALUE.test(following?.names[index] ?? ''),
    );
    const isApart = above.at(-1)?.header.nextLine !== header.line;
    const isProven =
      uses(rival.header) <= uses(header) &&
      (known > 0 || uses(header) > 0 || isApart) &&
      (headsValues || isApart || uses(header) > 0);
    const [taken, other] = isProven ? [header, rival.header] : [rival.header, header];
    if (isProven ? !isApart : known > 1) {
      run.warn({
        code: 'assumed-header',
        message: `line ${taken.line} is taken for the header, though line ${other.line} could be it`,
        hint: `--header-line ${taken.line} confirms it`,
        location: { file, line: taken.line },
      });
    }
    return taken;
  }

  /** `passed` gets the lines that did not convince. */
  private search(from: number, passed: Candidate[]): Candidate | undefined {
    const givenLine = countOption(this.context.options, 'headerLine');
    for (let at = from, line = 1; at < this.input.end && passed.length < MAX_TITLE_LINES; at = this.after(at), line++) {
      if (passed.length && this.isCutOff(at, passed[0].header.delimiter)) break;
      if (line < (givenLine ?? 0) || this.takeSeparatorHint(at)) continue;
      const candidate = this.bestReading(at, line);
      if (!candidate) continue;
      if (givenLine || this.convinces(candidate, passed)) return candidate;
      passed.push(candidate);
      const reachedRows = candidate.fits && filled(candidate.header).some((name) => VALUE.test(name));
      const named = passed.find(({ known }) => known);
      if (reachedRows && named && named !== candidate) return named;
    }
    if (!this.input.last && !this.input.hurried && passed.length < MAX_TITLE_LINES) throw MORE;
    return passed.find(({ known }) => known) ?? passed[0];
  }

  /** Whether the record there is not whole, and cannot be waited for. */
  private isCutOff(at: number, delimiter: number): boolean {
    return this.input.hurried === true && new RecordSplitter(delimiter).split(this.input, at) < 0;
  }

  private after(at: number): number {
    const next = nextLine(this.input, at);
    if (next < 0) throw MORE;
    return next;
  }

  /** Excel's `sep=;`. */
  private takeSeparatorHint(at: number): boolean {
    const [, sign] =
      SEPARATOR_HINT.exec(
        String.fromCharCode(...this.input.bytes.subarray(at, Math.min(at + 12, this.after(at)))).replace(
          /["\r\n]/g,
          '',
        ),
      ) ?? [];
    if (sign && this.delimiters.length > 1) this.delimiters = [sign.charCodeAt(0)];
    return sign !== undefined;
  }

  private split(at: number, line: number, delimiter: number): Header {
    const splitter = new RecordSplitter(delimiter);
    const next = splitter.split(this.input, at);
    if (next < 0) throw MORE;
    const names = Array.from({ length: splitter.count }, (_, index) => splitter.text(this.input.bytes, index).trim());
    return { names: splitter.problem ? ['"'] : names, delimiter, line, next, nextLine: line + splitter.lines };
  }

  private recordAfter(header: Header): Header | undefined {
    for (let record = header; record.next < this.input.end || !this.input.last;) {
      if (this.isCutOff(record.next, header.delimiter)) break;
      record = this.split(record.next, record.nextLine, header.delimiter);
      if (filled(record).length) return record;
    }
    return undefined;
  }

  private known({ names }: Header): number {
    return names.filter((name) => this.context.columns.isSpecial(name)).length;
  }

  /** Nothing for a blank line. */
  private bestReading(at: number, line: number): Candidate | undefined {
    const readings = this.delimiters.map((delimiter) => this.split(at, line, delimiter));
    if (readings.some((reading) => !filled(reading).length)) return undefined;
    const wide = readings.filter(({ names }) => names.length > 1);
    const candidates = (wide.length ? wide : readings.slice(0, 1)).map((header): Candidate => {
      const following = this.recordAfter(header);
      const fits =
        !following ||
        following.names.length === header.names.length ||
        filled(following).length === filled(header).length;
      return { header, following, fits, known: this.known(header) };
    });
    return candidates.sort(
      (a, b) => b.known - a.known || Number(b.fits) - Number(a.fits) || b.header.names.length - a.header.names.length,
    )[0];
  }

  private convinces({ header, following, known, fits }: Candidate, passed: readonly Candidate[]): boolean {
    if (known > 1) return true;
    const names = filled(header);
    const isTitle = (): boolean => !known && following !== undefined && this.known(following) > 0;
    if (
      !fits ||
      isTitle() ||
      names.some((name) => VALUE.test(name)) ||
      (!known && passed.some((earlier) => earlier.known))
    )
      return false;
    if (header.names.length === 1)
      return (
        known > 0 ||
        (!passed.length && [...names, ...(following?.names ?? [])].every((text) => /^[^\s,;|]+$/.test(text)))
      );
    // A spreadsheet pads a title with delimiters, so a header names most of its columns.
    return known > 0 || 2 * names.length > header.names.length || (header.names.length === 2 && !header.names[0]);
  }
}

/** Names the unnamed columns by their place, and tells repeated names apart. */
function distinctNames({ names, line }: Header, { run, file }: ScanContext): string[] {
  const taken = new Set<string>();
  return names.map((written, index) => {
    let name = written.replace(/\s+/g, ' ') || `column${index + 1}`;
    if (taken.has(name)) {
      const message = `two columns are called ${JSON.stringify(name)}; the later one is "${(name = `${name}_${index + 1}`)}" here`;
      run.warn({ code: 'repeated-column', message, location: { file, line } });
    }
    taken.add(name);
    return name;
  });
}

/** The header; nothing if more input is needed, or if there is no line at all. */
export function findHeader(input: Input, from: number, context: ScanContext, preferred: number): Header | undefined {
  let header: Header | undefined;
  try {
    header = new HeaderSearch(input, context, preferred).find(from);
  } catch (error) {
    if (error !== MORE) throw error;
  }
  if (header && filled(header).every((name) => VALUE.test(name)) && context.options.headerLine === undefined) {
    throw new InputError({
      code: 'no-header',
      message: 'this line holds values, and no line before it names the columns',
      hint: 'add a header, or say where it is with --header-line',
      location: { file: context.file, line: header.line },
    });
  }
  return header && { ...header, names: distinctNames(header, context) };
}
