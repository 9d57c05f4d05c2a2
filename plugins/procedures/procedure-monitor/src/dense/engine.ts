import { flagOption } from '@tensekit/kernel';
import { isAtom, multiply, rational, subformulas, type Bound, type Duration, type Rational } from '@tensekit/syntax';
import type { Batch, Engine, Setting } from '../engine';
import { byCase, statesFor, type SavedOperator, type Time } from '../saved';
import { spell } from '../spelling';
import type { Tick } from '../timing';
import { clip, complement, extend, greatest, least, type Cells, type Reach } from './cells';
import { Course, type Step } from './course';
import { denseForm } from './form';

/** A row at whose instant, or before the row after it, the demand may still fail. */
interface OpenRow {
  readonly index: number;
  from: bigint;
  /** Absent for the last row of its case. */
  to?: bigint;
}

interface Track {
  readonly course: Course;
  rows: OpenRow[];
}

/** A bound of a stretch is a time, with `+` for just after it. */
interface SavedTrack {
  readonly case: number;
  readonly start: Time;
  readonly end: Time;
  readonly atRow: boolean;
  readonly open: readonly { readonly index: number; readonly from: Time; readonly to?: Time }[];
  readonly operators: readonly SavedOperator<{ sure: Time[]; possible: Time[]; open: Time; held?: boolean }>[];
}

/** MTL under the continuous semantics. Each subformula's truth is a set of stretches of time. */
export class DenseEngine implements Engine {
  position = 0;
  private readonly steps: readonly Step[];
  private readonly tracks: (Track | undefined)[] = [];
  private readonly hold: boolean;
  private ticksPerUnit: bigint;

  constructor(private readonly setting: Setting) {
    const { stated, core, timing, reach, options } = setting;
    const nodes = subformulas(denseForm(stated, core));
    const places = new Map(nodes.map((node, place) => [node, place]));
    for (const bound of [reach.bound, ...nodes.map((node) => node.bound)])
      for (const end of [bound?.lower, bound?.upper]) if (end) timing.refine(end.value.d);
    this.ticksPerUnit = timing.grid.ticksPerUnit;
    this.hold = flagOption(options, 'hold');
    this.steps = nodes.map((node) => ({
      node,
      operands: node.args.map((arg) => places.get(arg) as number),
      reach: this.reachOf(node.bound),
    }));
    timing.onRegrid(() => this.regrid());
  }

  push({ word, length, base, cases, ticks }: Batch): void {
    const { steps, tracks, hold, setting } = this;
    const atoms = steps.flatMap(({ node }, place) =>
      isAtom(node) ? { place, truth: word.truth(node, setting.run) } : [],
    );
    const touched = new Map<number, number>();
    for (let event = 0; event < length; event++) {
      const time = 2n * BigInt(ticks[event]);
      const isFirst = !tracks[cases[event]];
      const { course, rows } = (tracks[cases[event]] ??= { course: new Course(steps, time), rows: [] });
      if (!isFirst && !rows.length && !setting.reach.always) continue;
      const cell = course.arrive(time);
      for (const { place, truth } of atoms) {
        if (truth[event]) extend(course.truths[place].sure, cell, course.end);
        if (hold) course.held[place] = truth[event] === 1;
      }
      const before = rows.at(-1);
      if (before) before.to ??= greatest(cell, before.from + 1n);
      if (isFirst || setting.reach.always) rows.push({ index: base + event, from: cell });
      touched.set(cases[event], base + event);
    }
    for (const [caseNumber, position] of touched) {
      this.position = position;
      this.settle(caseNumber, false);
    }
  }

  advance(now: Tick): void {
    this.tracks.forEach((track, caseNumber) => {
      if (!track?.rows.length) return;
      track.course.passTo(2n * BigInt(now));
      this.settle(caseNumber, false);
    });
  }

  seal(): void {
    this.tracks.forEach((track, caseNumber) => {
      if (!track?.rows.length) return;
      track.course.passTo(track.course.end);
      this.settle(caseNumber, false);
    });
  }

  end(): void {
    this.tracks.forEach((track, caseNumber) => track?.rows.length && this.settle(caseNumber, true));
  }

  open(): number[] {
    return this.tracks.flatMap((track) => track?.rows.map(({ index }) => index) ?? []);
  }

  save(): SavedTrack[] {
    const { timing } = this.setting;
    const time = (cell: bigint): Time => timing.spell((cell >> 1n) as unknown as Tick) + (cell & 1n ? '+' : '');
    const names = this.steps.map(({ node }) => spell(node));
    return byCase(this.tracks, ({ course, rows }) => ({
      start: time(course.start),
      end: time(course.end),
      atRow: course.atRow,
      open: rows.map(({ index, from, to }) => ({ index, from: time(from), to: to === undefined ? to : time(to) })),
      operators: course.truths.map(({ sure, possible, open }, place) => ({
        formula: names[place],
        state: { sure: sure.map(time), possible: possible.map(time), open: time(open), held: course.held[place] },
      })),
    }));
  }

  restore(saved: readonly SavedTrack[]): void {
    const cell = (time: Time): bigint =>
      2n * BigInt(this.setting.timing.parse(time.replace('+', ''))) + BigInt(time.endsWith('+'));
    const names = this.steps.map(({ node }) => ({ name: spell(node) }));
    for (const { case: caseNumber, start, end, atRow, open, operators } of saved) {
      const course = Object.assign(new Course(this.steps, cell(start)), { end: cell(end), atRow });
      statesFor(names, operators);
      operators.forEach(({ state }, place) => {
        course.truths[place] = {
          sure: state.sure.map(cell),
          possible: state.possible.map(cell),
          open: cell(state.open),
        };
        if (state.held) course.held[place] = true;
      });
      const rows = open.map(({ index, from, to }) => ({
        index,
        from: cell(from),
        to: to === undefined ? to : cell(to),
      }));
      this.tracks[caseNumber] = { course, rows };
    }
  }

  private settle(caseNumber: number, final: boolean): void {
    const track = this.tracks[caseNumber] as Track;
    const { course } = track;
    const { run, onFailure, reach } = this.setting;
    course.update(final);
    run.tick(this.steps.length + track.rows.length);
    track.rows = track.rows.filter((row) => {
      const [broken] = this.doubts(course, row, 'possible');
      if (broken !== undefined) onFailure(row.index, caseNumber, this.instantOf(broken));
      const mayGrow = row.to === undefined && reach.always;
      return broken === undefined && (mayGrow || this.doubts(course, row, 'sure').length > 0);
    });
    course.forget(track.rows[0]?.from ?? course.end - 1n);
  }

  /** The cells of a row's time at which the demand is made, and that its truth does not cover. */
  private doubts({ truths, start, end }: Course, { from, to = end }: OpenRow, side: 'sure' | 'possible'): Cells {
    const { always, strict, bound } = this.setting.reach;
    const { first, last } = always ? this.reachOf(bound) : { first: 0n, last: 0n };
    const earliest = greatest(from, start + (strict ? greatest(first, 1n) : first));
    const beyond = last === undefined ? to : least(to, start + last + 1n);
    return earliest < beyond
      ? complement(clip(truths[truths.length - 1][side], earliest, beyond), earliest, beyond)
      : [];
  }

  /** An instant within a cell. */
  private instantOf(cell: bigint): Rational {
    return this.setting.timing.timeAfter(rational(cell, 2n));
  }

  private reachOf(bound: Bound | undefined): Reach {
    if (!bound) return { first: 0n };
    const cells = ({ value }: Duration): bigint => multiply(value, rational(2n * this.ticksPerUnit)).n;
    const { lower, lowerOpen, upper, upperOpen } = bound;
    return { first: cells(lower) + BigInt(lowerOpen), last: upper && cells(upper) - BigInt(upperOpen) };
  }

  private regrid(): void {
    const factor = this.setting.timing.grid.ticksPerUnit / this.ticksPerUnit;
    const moved = (cell: bigint): bigint => (cell & ~1n) * factor + (cell & 1n);
    this.ticksPerUnit *= factor;
    for (const step of this.steps) step.reach = this.reachOf(step.node.bound);
    for (const { course, rows } of this.tracks.flatMap((track) => track ?? [])) {
      [course.start, course.end] = [moved(course.start), moved(course.end)];
      for (const truth of course.truths)
        Object.assign(truth, {
          sure: truth.sure.map(moved),
          possible: truth.possible.map(moved),
          open: moved(truth.open),
        });
      for (const row of rows) [row.from, row.to] = [moved(row.from), row.to === undefined ? row.to : moved(row.to)];
    }
  }
}
