import type { RowBlock } from '../block';
import { isBooleanAt } from '../booleans';
import type { Field } from '../columns';
import type { Dictionary } from '../dictionary';
import { decodeBytes } from '../encoding';
import type { Log } from '../log';
import { STAND_IN } from '../sieve';
import type { RowStore } from '../store';
import type { Watermarks } from '../time/order';
import type { TickTarget } from '../time/ticks';
import { KeyCache } from './key-cache';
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
const ROWS_AT_ONCE = 1024;
const LINE_FEED = 0x0a;
const encoder = new TextEncoder();

/**
 * Stores plain rows in one pass, without a block of spans. It goes on from what the general reader has learnt of
 * earlier rows, and leaves to it every row that is bad, is oddly written, or teaches something new.
 */
export class PlainReader {
  private readonly loops = new Map<string, RowLoop | undefined>();
  private readonly caseIds: KeyCache;
  private readonly deferred: Int32Array[] = [];
  private values?: KeyCache;
  private dictionary?: Dictionary;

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
    const slots = layout.templated ? Array.from({ length: log.columns.slots }, (_, column) => column + 1) : layout.slots;
    const stored = slots.map((slot) => fields.find((field) => field.slot === slot));
    const loop = timed && !ticks ? undefined : this.loopFor(this.shapeOf(slots, stored, handover, ticks));
    if (!loop) return from;
    const sieves = stored.map((field) => field && log.sieveOf(field));
    this.dictionary = store.values;
    const lane: Lane = {
      from,
      index: store.length,
      bytes,
      view,
      // A row that is cut short would take paths that whole rows never take, and make the engine compile anew.
      inputEnd: bytes.lastIndexOf(LINE_FEED, inputEnd - 1) + 1,
      capacity,
      rowLead: firstRow - store.length,
      cells: stored.map((field) => field && store.cellsOf(field).array),
      deferred: stored.map((field, column) =>
        field && store.cellsOf(field).form === 'wide' ? (this.deferred[column] ??= new Int32Array(3 * ROWS_AT_ONCE)) : undefined,
      ),
      deferredLengths: new Int32Array(stored.length),
      sieves,
      standIn: sieves.some(Boolean) ? store.values.internText(STAND_IN) : 0,
      keyOfEscaped: this.keyOfEscaped,
      endOfScalar: layout.templated?.endOfScalar,
      values: (this.values ??= new KeyCache(store.values)).use(store.values),
      caseIds: this.caseIds,
      cases,
      ticks,
      parseTime: log.times.parser,
      instants: log.times.instants,
      watermarks,
      isBoolean: isBooleanAt,
    };
    // Short runs also let the engine switch to the compiled loop as soon as that is ready.
    do {
      lane.capacity = Math.min(capacity, lane.index + ROWS_AT_ONCE);
      loop(lane);
      for (let column = 0; column < stored.length; column++) {
        const [wanted, keys] = [lane.deferred[column], lane.cells[column]];
        if (wanted && keys) store.values.internAll(bytes, view, wanted, lane.deferredLengths[column], keys);
      }
    } while (lane.index === lane.capacity && lane.index < capacity);
    store.extend(lane.index, firstRow, firstLine);
    return lane.from;
  }

  private readonly keyOfEscaped = (bytes: Uint8Array, start: number, end: number): number => {
    const text = decodeBytes(bytes, start, end);
    const value = encoder.encode(this.layout.templated?.unescape(text) ?? text.replaceAll('""', '"'));
    return this.dictionary?.intern(value, 0, value.length) ?? 0;
  };

  private shapeOf(slots: readonly number[], stored: readonly (Field | undefined)[], { store, guarded }: Handover, ticks?: TickTarget): RowShape {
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
        ...(field && { form: store.cellsOf(field).form, refuses: refusals(field), isSieved: this.log.sieveOf(field) !== undefined }),
      };
    });
    const tickBytes = ticks?.numbers.BYTES_PER_ELEMENT;
    const { delimiter, templated } = this.layout;
    return { delimiter, templates: templated?.templates.all, mayGoOn: templated?.mayGoOn, columns, ordered: ticks !== undefined && demandsOrder, tickBytes };
  }

  private loopFor(shape: RowShape): RowLoop | undefined {
    // A bit is read without its span, which a second use of the column would need.
    if (shape.columns.some(({ form, time, isCase }) => form === 'bits' && (time || isCase))) return undefined;
    const key = JSON.stringify({ ...shape, templates: shape.templates?.length });
    if (!this.loops.has(key)) this.loops.set(key, compileRowLoop(shape));
    return this.loops.get(key);
  }
}
