import { finishSync, type Answer, type Run } from '@tensekit/kernel';
import { marginsOnWord } from '@tensekit/sweeps';
import { InputError, subformulas, type Formula } from '@tensekit/syntax';
import { asSearches } from '@tensekit/terms';
import type { Batch, Setting } from './engine';
import { Gathered } from './rows/gathered';
import { firstWhere, Outlook } from './rows/outlook';
import type { Rows, Shape } from './rows/shape';
import { byCase, type SavedRobustness } from './saved';
import type { Tick, Timing } from './timing';

const MIN_ROWS = 32;

/** The rows of one case whose margin is not known yet, after those that they look back at. */
class Stretch {
  sources: Rows[] = [];
  events: number[] = [];
  ticks: Tick[] = [];
  /** Whether the row's margin is still to be taken. */
  asks: boolean[] = [];
  /** It is worked off once it has so many rows. */
  due = MIN_ROWS;

  add(rows: Rows, event: number, tick: Tick, asks: boolean): void {
    this.sources.push(rows);
    this.events.push(event);
    this.ticks.push(tick);
    this.asks.push(asks);
  }
}

function refuse(problem: string, about?: Formula): never {
  throw new InputError({
    code: 'bad-option',
    message: `on a stream, --robustness ${problem}`,
    hint: 'tense check has more',
    about,
  });
}

/** The least margin of the demand so far. It sweeps as `check` does, over stretches that hold all that a row looks at. */
export class Robustness {
  private least = Infinity;
  private readonly stretches: (Stretch | undefined)[] = [];
  private readonly past: Outlook;
  private readonly future: Outlook;
  private readonly demand: Formula;
  private readonly shape: Shape;
  private readonly timing: Timing;
  private readonly run: Run;

  constructor(
    { stated, core, shape, timing, run }: Pick<Setting, 'stated' | 'core' | 'shape' | 'timing' | 'run'>,
    dense: boolean,
  ) {
    const binder = subformulas(stated).find(({ op }) => op === 'let');
    if (binder || dense) refuse('takes LTL and MTL at the rows, without let or --hold', binder);
    this.past = new Outlook(stated, 'past', core, timing);
    this.future = new Outlook(stated, 'future', core, timing);
    const unbounded = this.past.unbounded ?? this.future.unbounded;
    if (unbounded)
      refuse(
        'needs a time bound on each operator but an outer G and single steps, or it would keep every row',
        unbounded,
      );
    [this.demand, this.shape, this.timing, this.run] = [asSearches(stated), shape, timing, run];
    timing.onRegrid((convert) =>
      this.stretches.forEach((stretch) => stretch && (stretch.ticks = stretch.ticks.map(convert))),
    );
  }

  push({ word, length, cases, ticks }: Batch, wanted: Uint8Array, hasCases: boolean): void {
    const { shape } = this;
    const rows = hasCases ? word : shape.compact(word);
    const touched = new Set<Stretch>();
    for (let event = 0; event < length; event++) {
      const stretch = (this.stretches[cases[event]] ??= new Stretch());
      // A case may have no more rows for long, and must not keep a whole batch alive.
      if (hasCases) stretch.add(shape.rowsOf([shape.record(rows, event)]), 0, ticks[event], wanted[event] === 1);
      else stretch.add(rows, event, ticks[event], wanted[event] === 1);
      if (stretch.ticks.length >= stretch.due) touched.add(stretch);
    }
    for (const stretch of touched) this.workOff(stretch);
  }

  /** The figure if the stream ends here. */
  end(): Answer['robustness'] {
    for (const stretch of this.stretches) if (stretch) this.measure(stretch, stretch.ticks.length);
    return this.least === Infinity ? 'inf' : this.least === -Infinity ? '-inf' : this.least || 0;
  }

  save(): SavedRobustness {
    const { shape, timing } = this;
    const cases = byCase(this.stretches, ({ sources, events, ticks, asks }) => ({
      rows: sources.map((rows, place) => ({
        ...shape.record(rows, events[place]),
        time: timing.spell(ticks[place]),
        asks: asks[place],
      })),
    }));
    return { least: String(this.least), cases };
  }

  restore(saved: SavedRobustness | undefined): void {
    if (!saved) {
      const message = 'the checkpoint was written without --robustness, so the margins of its rows are gone';
      throw new InputError({ code: 'stale-checkpoint', message, hint: 'leave out --robustness' });
    }
    this.least = Number(saved.least);
    for (const { case: caseNumber, rows } of saved.cases) {
      const stretch = (this.stretches[caseNumber] = new Stretch());
      for (const { time, asks, ...record } of rows)
        stretch.add(this.shape.rowsOf([record]), 0, this.timing.parse(time), asks);
    }
  }

  private workOff(stretch: Stretch): void {
    const { ticks } = stretch;
    const last = ticks.length - 1;
    const ahead = (from: number, to: number): Tick => ticks[last - to] - ticks[last - from];
    const open = firstWhere(ticks.length, (place) => this.future.farthest(last - place, ahead) < 0);
    this.measure(stretch, open);
    const needed = Math.max(
      0,
      this.past.farthest(Math.min(open, last), (from, to) => ticks[from] - ticks[to]),
    );
    for (const list of [stretch.sources, stretch.events, ticks, stretch.asks]) list.splice(0, needed);
    stretch.due = MIN_ROWS + 2 * ticks.length;
  }

  private measure({ sources, events, ticks, asks }: Stretch, end: number): void {
    const first = asks.indexOf(true);
    if (first < 0 || first >= end) return;
    const word = new Gathered(this.shape, { sources, events }, this.timing.timesOf(ticks));
    const [margins] = finishSync(marginsOnWord(word, [this.demand], this.run));
    for (let place = first; place < end; place++) if (asks[place]) this.least = Math.min(this.least, margins[place]);
    asks.fill(false, first, end);
  }
}
