import type { Run } from '@tensekit/kernel';
import { isAtom, memoise, subformulas, TRUE, type Formula } from '@tensekit/syntax';
import type { Batch } from './engine';
import { TickQueue } from './fifo';
import { byCase, statesFor, type SavedOperator, type Time } from './saved';
import { spell } from './spelling';
import type { Tick, Timing, Window } from './timing';

const ONES = 0x01010101;
const COLUMN_OPERATORS = new Set(['true', 'false', 'not', 'and', 'or', 'S']);

/** A test of whether a formula of the core reads only atoms, now and in the past. */
export function columnTest(): (core: Formula) => boolean {
  const isColumn: (core: Formula) => boolean = memoise(
    (core) => isAtom(core) || (COLUMN_OPERATORS.has(core.op) && core.args.every(isColumn)),
  );
  return isColumn;
}

/** A formula's truth in the present batch, a byte a row. */
export class Column {
  bytes = new Uint8Array(0);
  /** The same memory, for four rows a step. */
  quads = new Int32Array(0);

  reserve(length: number): void {
    if (this.bytes.length >= length) return;
    this.quads = new Int32Array(Math.ceil(length / 3));
    this.bytes = new Uint8Array(this.quads.buffer);
  }
}

/** The goals of a search into the past that can still serve, in one case. */
class Goals {
  /** Whether one is old enough. Of those, only the latest matters. */
  anyRipe = false;
  ripe: Tick = 0;
  unripe?: TickQueue;

  take(now: Tick, keep: number, goal: number, { first, last }: Window): void {
    if (keep === 0) {
      this.anyRipe = false;
      if (this.unripe !== undefined) this.unripe.size = 0;
    }
    if (goal === 0) return;
    if (first <= 0) {
      this.anyRipe = true;
      this.ripe = now;
    } else if (last !== Infinity || !(this.anyRipe || this.unripe?.size))
      (this.unripe ??= new TickQueue()).push(now, 0);
  }

  serve(now: Tick, { first, last }: Window): boolean {
    const { unripe } = this;
    while (unripe !== undefined && unripe.size > 0 && now - unripe.firstTick >= first) {
      this.anyRipe = true;
      this.ripe = unripe.firstTick;
      unripe.shift();
    }
    return this.anyRipe && now - this.ripe <= last;
  }
}

type Filler = (batch: Batch) => void;

/** The times of a case's goals: the latest that is old enough, and those that are not. Without a bound, neither. */
interface SavedGoals {
  readonly case: number;
  readonly ripe?: Time;
  readonly unripe?: readonly Time[];
}

/** A search into the past, at work. */
interface Since {
  readonly fill: Filler;
  save(): SavedGoals[];
  restore(saved: readonly SavedGoals[]): void;
}

function timedSince({ strict, bound }: Formula, [keep, goal]: Column[], out: Column, timing: Timing): Since {
  const window = timing.windowOf(bound);
  const states: Goals[] = [];
  timing.onRegrid((convert) => {
    states.forEach((goals) => {
      goals.ripe = convert(goals.ripe);
      goals.unripe?.convert(convert);
    });
  });
  const fill: Filler = ({ length, cases, ticks }) => {
    const [keeps, found, truth] = [keep.bytes, goal.bytes, out.bytes];
    for (let event = 0; event < length; event++) {
      const goals = (states[cases[event]] ??= new Goals());
      const now = ticks[event];
      if (!strict) goals.take(now, keeps[event], found[event], window);
      truth[event] = goals.serve(now, window) ? 1 : 0;
      if (strict) goals.take(now, keeps[event], found[event], window);
    }
  };
  const save = (): SavedGoals[] =>
    byCase(states, ({ anyRipe, ripe, unripe }) => ({
      ripe: anyRipe ? timing.spell(ripe) : undefined,
      unripe: unripe?.list().map(([tick]) => timing.spell(tick)),
    }));
  function restore(saved: readonly SavedGoals[]): void {
    for (const { case: caseNumber, ripe, unripe = [] } of saved) {
      const goals = (states[caseNumber] = new Goals());
      if (ripe !== undefined) [goals.anyRipe, goals.ripe] = [true, timing.parse(ripe)];
      for (const time of unripe) (goals.unripe ??= new TickQueue()).push(timing.parse(time), 0);
    }
  }
  return { fill, save, restore };
}

function untimedSince({ strict }: Formula, [keep, goal]: Column[], out: Column): Since {
  const states: number[] = [];
  const fill: Filler = ({ length, cases }) => {
    const [keeps, found, truth] = [keep.bytes, goal.bytes, out.bytes];
    for (let event = 0; event < length; event++) {
      const before = states[cases[event]] ?? 0;
      const after = found[event] | (keeps[event] & before);
      states[cases[event]] = after;
      truth[event] = strict ? before : after;
    }
  };
  return {
    fill,
    save: () => states.flatMap((holds, caseNumber) => (holds ? { case: caseNumber } : [])),
    restore: (saved) => saved.forEach((one) => (states[one.case] = 1)),
  };
}

function connect(op: string, operands: readonly Column[], { quads: truth }: Column, length: number): void {
  const count = (length + 3) >> 2;
  truth.fill(op === 'and' || op === 'true' ? ONES : 0, 0, count);
  for (const { quads } of operands) {
    if (op === 'and') for (let at = 0; at < count; at++) truth[at] &= quads[at];
    else if (op === 'or') for (let at = 0; at < count; at++) truth[at] |= quads[at];
    else for (let at = 0; at < count; at++) truth[at] = quads[at] ^ ONES;
  }
}

/** Evaluates, a batch at a time, the formulas that pass `columnTest`. All must be asked for before the first batch. */
export class Columns {
  readonly accepts = columnTest();
  private readonly known = new Map<Formula, Column>();
  private readonly fillers: [Column, Filler][] = [];
  private readonly searches: [Formula, Since][] = [];

  constructor(
    private readonly timing: Timing,
    private readonly run: Run,
  ) {}

  of(core: Formula = TRUE): Column {
    for (const node of this.known.has(core) ? [] : subformulas(core)) {
      if (this.known.has(node)) continue;
      const column = new Column();
      this.fillers.push([column, this.fillerOf(node, column)]);
      this.known.set(node, column);
    }
    return this.known.get(core) as Column;
  }

  fill(batch: Batch): void {
    for (const [column, fill] of this.fillers) {
      this.run.tick(1 + (batch.length >> 3));
      column.reserve(batch.length);
      fill(batch);
    }
  }

  save(): SavedOperator[] {
    return this.searches.map(([node, since]) => ({ formula: spell(node), state: since.save() }));
  }

  restore(saved: readonly SavedOperator[]): void {
    const states = statesFor(
      this.searches.map(([node]) => ({ name: spell(node) })),
      saved,
    );
    this.searches.forEach(([, since], place) => since.restore(states[place] as SavedGoals[]));
  }

  private fillerOf(node: Formula, out: Column): Filler {
    const operands = node.args.map((arg) => this.of(arg));
    if (isAtom(node)) return ({ word }) => out.bytes.set(word.truth(node, this.run));
    if (node.op !== 'S') return ({ length }) => connect(node.op, operands, out, length);
    const since = node.bound ? timedSince(node, operands, out, this.timing) : untimedSince(node, operands, out);
    this.searches.push([node, since]);
    return since.fill;
  }
}
