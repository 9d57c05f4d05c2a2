import type { Word } from '@tensekit/models';
import { anyOf, TRUE } from '@tensekit/syntax';
import { Columns, type Column } from '../columns';
import { columnOf } from '../core';
import type { Batch, Engine, Setting } from '../engine';
import { byCase, statesFor, type SavedOperator } from '../saved';
import type { Tick } from '../timing';
import { Collection } from './collection';
import { Compiler } from './compiler';
import { cuesOf } from './cues';
import { Frame, type Judge, type Stage } from './frame';
import { Circuit, type Gate } from './gates';
import { Horizon } from './history';
import { Moment, NO_BINDINGS } from './moment';
import { SnapshotReader, SnapshotWriter, type SavedValue, type Tables } from './snapshot';

/** How much may be made, beyond twice what was alive, before the next collection. */
const SLACK = 2048;
const NO_TEXTS: (string | undefined)[] = [];

/** What the engine itself keeps of a case. */
class Track {
  /** One for each open row, and for some that have been settled since the last collection. */
  watches: Gate[] = [];
  latest?: Moment;
  touched = false;
}

/** Gives a column's value at each row. It decodes each distinct one once. */
function textsOf(word: Word, name: string): (event: number) => string | undefined {
  const column = columnOf(word, name);
  if (!column) return () => undefined;
  if (!column.spellings) return (event) => column.text(event);
  const keys = column.keys();
  const texts = new Array<string | undefined>(column.keyCount);
  return (event) => (texts[keys[event]] ??= column.text(event));
}

interface SavedCircuit extends Tables {
  readonly past: readonly SavedOperator[];
  /** The names of the values in `rows`, and of the variables in `bindings`. */
  readonly columns: readonly string[];
  readonly variables: readonly string[];
  /** `open` has the gates of the rows that are not settled. */
  readonly cases: readonly { readonly case: number; readonly latest?: number; readonly open: readonly SavedValue[] }[];
  readonly operators: readonly SavedOperator[];
}

const asOperators = (names: readonly string[]): SavedOperator[] => names.map((formula) => ({ formula, state: null }));

/** Judges any demand, row by row. */
export class CircuitEngine implements Engine {
  private readonly columns: Columns;
  private readonly frame: Frame;
  private readonly compiler: Compiler;
  private readonly judge: Judge;
  /** The rows at which the demand may fail, and those that may concern a stage. */
  private readonly risky: Column;
  private readonly alarming: Column;
  private readonly horizon?: Horizon;
  private readonly tracks: (Track | undefined)[] = [];
  /** The cases that have had a row since the last collection. */
  private readonly touched: number[] = [];
  private credit = SLACK;
  private epoch = 0;

  /** If it is `eager`, it collects after every row, which lets tests reach that code with short words. */
  constructor(
    private readonly setting: Setting,
    private readonly eager = false,
  ) {
    const { demand, core, shape, timing, run, onFailure } = setting;
    const columns = (this.columns = new Columns(timing, run));
    const frame: Frame = new Frame(new Circuit((index) => onFailure(index, frame.caseNumber)), timing, run);
    const compiler = (this.compiler = new Compiler(frame, columns, core, shape, demand));
    this.frame = frame;
    this.judge = compiler.judgeOf(demand, false);
    const { walks, timed, alarms } = compiler;
    this.risky = columns.of(anyOf(cuesOf(core.negate(demand), columns.accepts).map(({ when }) => when)));
    this.alarming = columns.of(walks.size || frame.linksForward || timed ? TRUE : anyOf(alarms));
    if (walks.size) this.horizon = new Horizon(frame, core, demand, walks);
  }

  get position(): number {
    return this.frame.now.index;
  }

  push(batch: Batch, wanted: Uint8Array): void {
    const { word, length, base, cases, ticks } = batch;
    const { frame, tracks } = this;
    this.columns.fill(batch);
    const [risky, alarming] = [this.risky.bytes, this.alarming.bytes];
    const readers = [...this.compiler.fields.keys()].map((name) => textsOf(word, name));
    for (let event = 0; event < length; event++) {
      const asks = wanted[event] & risky[event];
      if ((asks | alarming[event]) === 0) continue;
      const track = (tracks[cases[event]] ??= new Track());
      const texts = readers.length ? new Array<string | undefined>(readers.length) : NO_TEXTS;
      for (let place = 0; place < readers.length; place++) texts[place] = readers[place](event);
      frame.now = new Moment(base + event, ticks[event], frame.timing.grid, texts);
      frame.event = event;
      frame.caseNumber = cases[event];
      this.take(track, asks === 1);
    }
  }

  advance(now: Tick): void {
    const { frame } = this;
    const reading = frame.now;
    frame.now = new Moment(reading.index, now, frame.timing.grid, NO_TEXTS);
    for (frame.caseNumber = 0; frame.caseNumber < this.tracks.length; frame.caseNumber++)
      for (const stage of this.compiler.stages) stage.expire?.();
    frame.now = reading;
  }

  end(): void {
    for (let caseNumber = 0; caseNumber < this.tracks.length; caseNumber++) {
      this.frame.caseNumber = caseNumber;
      for (const stage of this.compiler.stages) stage.end?.();
    }
  }

  *open(): Iterable<number> {
    for (const track of this.tracks)
      for (const { value, tag } of track?.watches ?? []) if (value === undefined) yield tag;
  }

  save(): SavedCircuit {
    const { fields, variables } = this.compiler;
    const writer = new SnapshotWriter(this.frame.timing);
    this.collect();
    const cases = byCase(this.tracks, ({ latest, watches }) => ({
      latest: latest && writer.row(latest),
      open: watches.filter(({ value }) => value === undefined).map(writer.value),
    }));
    const operators = this.keepers().map((stage) => ({ formula: stage.name, state: stage.save?.(writer) }));
    const names = { columns: [...fields.keys()], variables: [...variables.keys()] };
    return { past: this.columns.save(), ...names, cases, operators, ...writer.tables() };
  }

  restore(saved: SavedCircuit): void {
    const { fields, variables } = this.compiler;
    const reader = new SnapshotReader(saved, this.frame.timing);
    const names = [...fields.keys(), ...variables.keys()].map((name) => ({ name }));
    statesFor(names, asOperators([...saved.columns, ...saved.variables]));
    this.columns.restore(saved.past);
    for (const { case: caseNumber, latest = -1, open } of saved.cases)
      this.tracks[caseNumber] = Object.assign(new Track(), {
        latest: reader.row(latest),
        watches: open.map(reader.value),
      });
    const stages = this.keepers();
    statesFor(stages, saved.operators).forEach((state, place) => stages[place].restore?.(state, reader));
  }

  private keepers(): (Stage & { readonly name: string })[] {
    return this.compiler.stages.filter((stage): stage is Stage & { name: string } => stage.name !== undefined);
  }

  private take(track: Track, asks: boolean): void {
    const { now, circuit, run, caseNumber, linksForward } = this.frame;
    const { stages } = this.compiler;
    run.tick(stages.length);
    circuit.made = 1;
    if (this.horizon) now.previous = track.latest;
    if (linksForward && track.latest) track.latest.next = now;
    track.latest = now;
    for (const stage of stages) stage.step();
    const value = asks ? this.judge(now, NO_BINDINGS) : true;
    if (value === false) this.setting.onFailure(now.index, caseNumber);
    else if (value !== true) track.watches.push(circuit.watch(value, now.index));
    for (const stage of stages) stage.commit?.();
    if (!track.touched) this.touched.push(caseNumber);
    track.touched = true;
    this.credit -= circuit.made;
    if (this.credit < 0 || this.eager) this.collect();
  }

  private collect(): void {
    this.credit = SLACK;
    for (const clean of this.compiler.cleaners) clean();
    for (const caseNumber of this.touched.splice(0)) this.credit += 2 * this.collectCase(caseNumber);
  }

  /** Returns the effort. */
  private collectCase(caseNumber: number): number {
    const { frame } = this;
    const { stages } = this.compiler;
    const track = this.tracks[caseNumber] as Track;
    const collection = new Collection(++this.epoch);
    const reading = frame.now;
    frame.caseNumber = caseNumber;
    frame.now = track.latest ?? reading;
    for (const stage of stages) stage.tidy?.();
    track.touched = false;
    track.watches = track.watches.filter(({ value }) => value === undefined);
    for (const watch of track.watches) collection.keep(watch);
    for (const stage of stages) stage.keep?.(collection);
    for (const stage of stages) stage.sweep?.(collection);
    const effort = collection.size + (this.horizon?.cut() ?? 0);
    frame.now = reading;
    frame.run.tick(effort);
    return effort;
  }
}
