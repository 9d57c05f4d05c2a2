import type { RowBlock } from '../block';
import { isBooleanAt } from '../booleans';
import type { Field } from '../columns';
import type { Log } from '../log';
import type { RowStore } from '../store';
import type { Watermarks } from '../time/order';
import type { TickTarget } from '../time/ticks';
import { KeyCache } from './key-cache';
import { KeyFinder, newFinds, ROWS_AT_ONCE } from './keys';
import { compileRowLoop, type Lane, type RowLoop } from './program';
import type { ColumnShape, RowShape } from './shape';
import type { Templates } from './template';

/** Says that a format's rows are lines of delimited values, quoted as in CSV, and that empty rows do not count. */
export interface Layout {
  readonly delimiter: number;
  /** The slot of each column. */
  readonly slots: readonly number[];
  /** Says instead that each row is a line, and most of them like one of these. */
  readonly templated?: Templated;
}

export interface Templated {
  readonly templates: Templates;
  /** Whether a row takes in the lines after it that do not start with a time. */
  readonly mayGoOn?: boolean;
  /** The text of a value that has escapes. */
  unescape(text: string): string;
  /** For the values of the kind `scalar`: where one ends, or -1. */
  endOfScalar?(bytes: Uint8Array, at: number): number;
}

/** What the general reader knows when it hands over. */
export interface Handover {
  readonly store: RowStore;
  readonly fields: readonly Field[];
  /** The fields in which a row that has no boolean is bad. */
  readonly guarded: readonly Field[];
  readonly firstRow: number;
  readonly firstLine: number;
}

/** Other delimiters might be taken for part of a time. */
const DELIMITERS = [...',;\t|'].map((sign) => sign.charCodeAt(0));
/** The engine does not optimise a much longer loop. */
const MAX_COLUMNS = 100;
const LINE_FEED = 0x0a;

const undoubled = (text: string): string => text.replaceAll('""', '"');

/**
 * Stores plain rows in one pass, without a block of spans. It goes on from what the general reader has learnt of
 * earlier rows, and leaves to it every row that is bad, is oddly written, or teaches something new.
 */
export class PlainReader {
  private readonly loops = new Map<string, RowLoop | undefined>();
  private readonly caseIds: KeyCache;
  private readonly finds: Int32Array[] = [];
  private finder?: KeyFinder;

  constructor(
    private readonly log: Log,
    private readonly layout: Layout,
    private readonly watermarks: Watermarks,
  ) {
    this.caseIds = new KeyCache(log.caseIds);
  }

  static suits({ extractions, roles, times, columns }: Log, { delimiter, slots, templated }: Layout): boolean {
    const timesSuit = !roles.time.length || (roles.time.length === 1 && times.parser !== undefined);
    const rowsSuit = templated
      ? templated.templates.all.length > 0 && columns.slots <= MAX_COLUMNS
      : DELIMITERS.includes(delimiter) && slots.length <= MAX_COLUMNS;
    return timesSuit && !extractions.length && rowsSuit;
  }

  /** Takes rows of the block's input from `from` on, and returns where it stopped. */
  take({ bytes, view, inputEnd }: RowBlock, from: number, handover: Handover): number {
    const { log, layout, watermarks } = this;
    const { store, fields, firstRow, firstLine } = handover;
    const timed = log.roles.time.length > 0;
    const { capacity, cases } = store.open({ times: timed, cases: log.roles.case !== undefined });
    const ticks = timed ? store.ticks.target() : undefined;
    const slots = layout.templated
      ? Array.from({ length: log.columns.slots }, (_, column) => column + 1)
      : layout.slots;
    const stored = slots.map((slot) => fields.find((field) => field.slot === slot));
    const loop = timed && !ticks ? undefined : this.loopFor(this.shapeOf(slots, stored, handover, ticks));
    if (!loop) return from;
    const cells = stored.map((field, column) => {
      const own = field && store.cellsOf(field);
      return own && (own.form === 'bits' ? (own.array as Int32Array) : (this.finds[column] ??= newFinds()));
    });
    const lane: Lane = {
      from,
      index: store.length,
      bytes,
      view,
      // A row that is cut short would take paths that whole rows never take, and make the engine compile anew.
      inputEnd: bytes.lastIndexOf(LINE_FEED, inputEnd - 1) + 1,
      capacity,
      rowLead: firstRow - store.length,
      isFull: false,
      cells,
      endOfScalar: layout.templated?.endOfScalar,
      caseIds: this.caseIds,
      cases,
      ticks,
      parseTime: log.times.parser,
      instants: log.times.instants,
      watermarks,
      isBoolean: isBooleanAt,
    };
    do {
      const first = lane.index;
      lane.capacity = Math.min(capacity, first + ROWS_AT_ONCE);
      loop(lane);
      this.storeKeys(lane, first, stored, store);
    } while (lane.isFull && lane.capacity < capacity);
    store.extend(lane.index, firstRow, firstLine);
    return lane.from;
  }

  private storeKeys(
    { bytes, view, index }: Lane,
    first: number,
    stored: readonly (Field | undefined)[],
    store: RowStore,
  ): void {
    const finder = (this.finder ??= new KeyFinder(store.values, this.layout.templated?.unescape ?? undoubled));
    finder.use(store.values);
    stored.forEach((field, column) => {
      if (!field || store.cellsOf(field).form === 'bits') return;
      const sieve = this.log.sieveOf(field);
      if (sieve) finder.findSieved(bytes, this.finds[column], index - first, sieve);
      else finder.find(bytes, view, this.finds[column], index - first);
      store.cellsOf(field).write(finder.keys.subarray(0, index - first), first);
    });
  }

  private shapeOf(
    slots: readonly number[],
    stored: readonly (Field | undefined)[],
    { store, guarded }: Handover,
    ticks?: TickTarget,
  ): RowShape {
    const { roles, booleans, times, demandsOrder } = this.log;
    const refusals = (field: Field): ColumnShape['refuses'] => {
      const isBoolean = booleans.startsAsBoolean(field);
      return isBoolean === undefined ? 'values' : isBoolean && guarded.includes(field) ? 'non-booleans' : undefined;
    };
    const columns = slots.map((slot, column): ColumnShape => {
      const field = stored[column];
      return {
        ...(slot === roles.time[0]?.slot && { time: times.spelling(ticks?.perUnit !== 1) }),
        ...(slot === roles.case?.slot && { isCase: true }),
        ...(field && { form: store.cellsOf(field).form === 'bits' ? 'bits' : 'keys', refuses: refusals(field) }),
      };
    });
    const tickBytes = ticks?.numbers.BYTES_PER_ELEMENT;
    const { delimiter, templated } = this.layout;
    return {
      delimiter,
      templates: templated?.templates.all,
      mayGoOn: templated?.mayGoOn,
      columns,
      ordered: ticks !== undefined && demandsOrder,
      tickBytes,
    };
  }

  private loopFor(shape: RowShape): RowLoop | undefined {
    // A bit is read without its span, which a second use of the column would need.
    if (shape.columns.some(({ form, time, isCase }) => form === 'bits' && (time || isCase))) return undefined;
    const key = JSON.stringify({ ...shape, templates: shape.templates?.length });
    if (!this.loops.has(key)) this.loops.set(key, compileRowLoop(shape));
    return this.loops.get(key);
  }
}
