import type { Monitor, Outcome, Question, Run, Sighting, Violation } from '@tensekit/kernel';
import { approximately, type Word } from '@tensekit/models';
import { InputError, multiply, not, TRUE, ZERO, type Formula, type Rational } from '@tensekit/syntax';
import { Archive } from './archive';
import { Cases } from './cases';
import { WallClock } from './clock';
import { Core } from './core';
import type { Batch, Engine, OnFailure, Reach, Setting } from './engine';
import { BareNames } from './names';
import { Robustness } from './robustness';
import { Recent } from './rows/recent';
import { Reorder } from './rows/reorder';
import { Shape } from './rows/shape';
import type { SavedMonitor } from './saved';
import { Scope } from './scope';
import { settingsOf, type Settings } from './settings';
import { Tally } from './tally';
import { Timing, type Tick } from './timing';

export const demandOf = (formula: Formula): Formula => (formula.op === 'G' ? formula.args[0] : formula);

/** The premise of `G (trigger -> response)`, under any `let`s that it does not read. */
function triggerOf(formula: Formula): Formula | undefined {
  let body = demandOf(formula);
  while (body.op === 'let') body = body.args[0];
  return formula.op === 'G' && body.op === 'implies' && !body.args[0].free.length ? body.args[0] : undefined;
}

function reachOf(formula: Formula, core: Core): Reach {
  if (formula.op !== 'G') return { always: false };
  const { strict, bound } = formula;
  return { always: true, strict, bound: bound && core.plainBound(bound) };
}

export type CreateEngine = (setting: Setting) => Engine;

/** Feeds a stream to an engine, and turns its failures into violations and an outcome. */
export class StreamMonitor implements Monitor<Word> {
  /** Only where waiting can change something. */
  readonly idle?: Monitor['idle'];
  private readonly formula: Formula;
  private readonly shape: Shape;
  private readonly settings: Settings;
  private readonly timing: Timing;
  private readonly cases: Cases;
  private readonly scope: Scope;
  private readonly engine: Engine;
  /** Looks for the trigger, until it occurs. */
  private scout?: Engine;
  private readonly names: BareNames;
  private readonly archive: Archive;
  private readonly recent: Recent;
  private readonly tally: Tally;
  private readonly reorder: Reorder;
  /** Whether all rows pass through `reorder`. Otherwise their reader has seen to their order, except across a restart. */
  private readonly reorders: boolean;
  private readonly resumed: boolean;
  /** A row that came too late. It is thrown once the violations before it have been reported. */
  private fault?: InputError;
  private readonly clock?: WallClock;
  private readonly robustness?: Robustness;
  private found: Sighting[] = [];
  private rows = 0;
  /** What is settling obligations just now. */
  private cause: 'row' | 'clock' | 'end' | 'open end' = 'row';
  /** The failures that only an open end would bring. */
  private unsettled = 0;

  constructor(
    { formula, model, options, semantics }: Question<Word>,
    private readonly run: Run,
    createEngine: CreateEngine,
    saved?: SavedMonitor,
  ) {
    if (model.loop) {
      const message = 'a word that loops cannot be monitored, as it has no end';
      throw new InputError({ code: 'misfit', message, hint: 'use tense check' });
    }
    const shape = (this.shape = saved ? Shape.restored(saved.shape) : Shape.of(model));
    const settings = (this.settings = settingsOf(options, shape.time));
    const timing = (this.timing = new Timing(shape.time, saved?.timing));
    const core = new Core(model);
    const reach = reachOf(formula, core);
    const engineFor = (stated: Formula, onFailure: OnFailure): Engine =>
      createEngine({ stated, demand: core.of(stated), reach, core, shape, timing, options, run, onFailure });
    const trigger = triggerOf(formula);
    shape.serve([formula, core.of(formula)]);
    if (!saved) shape.learn(model);
    this.formula = formula;
    this.cases = new Cases(timing);
    this.scope = new Scope(reach, timing);
    this.engine = engineFor(demandOf(formula), (index, caseNumber, instant) => this.record(index, caseNumber, instant));
    if (trigger && (!saved || saved.trigger)) this.scout = engineFor(not(trigger), () => (this.scout = undefined));
    this.names = new BareNames(formula, saved?.asText);
    this.archive = new Archive(reach.always ? demandOf(formula) : TRUE);
    const dense = semantics === 'continuous';
    if (settings.robustness)
      this.robustness = new Robustness({ stated: demandOf(formula), core, shape, timing, run }, dense);
    this.recent = new Recent(formula, { unlimited: settings.explains, dense }, shape, timing, core);
    this.tally = new Tally(reach.always);
    const { lateness = ZERO, wallClock, skipsBadRows } = settings;
    this.reorder = new Reorder({ value: lateness }, skipsBadRows, this.cases, shape, timing, run);
    this.reorders = settings.lateness !== undefined || Boolean(saved?.held?.length);
    this.resumed = saved !== undefined;
    if (wallClock && shape.time) this.clock = new WallClock(shape.time, lateness, timing, run);
    if (this.reorders || this.resumed || this.clock) this.idle = (since, now) => this.wait(since, now);
    if (saved) this.restore(saved);
  }

  push(word: Word): readonly Sighting[] {
    const { reorder, reorders, cases } = this;
    if (this.fault) throw this.fault;
    this.names.watch(word);
    this.shape.learn(word);
    const numbers = cases.numbersOf(word);
    const batch = reorders ? undefined : this.batchOf(word, numbers);
    if (batch && !(this.resumed && cases.goesBack(batch))) this.judge(batch);
    else {
      this.fault = reorder.take(word, numbers);
      this.release(false);
    }
    if (cases.exist) this.advance(this.clock?.reachedByRows(Date.now()));
    return this.takeFound();
  }

  end(): { violations: readonly Sighting[]; outcome: Outcome } {
    if (this.fault) throw this.fault;
    this.release(true);
    this.engine.seal?.();
    const certain = this.takeFound();
    const outcome = this.settle(this.settings.openEnd);
    this.scout?.end();
    if (this.scout && outcome.verdict === 'holds') {
      const message = 'the property holds only because its trigger never occurs';
      this.run.warn({ code: 'never-triggered', message, about: triggerOf(this.formula) });
    }
    return {
      violations: [...certain, ...this.takeFound().sort((a, b) => a.row - b.row)],
      outcome: this.noted(outcome),
    };
  }

  stop(): Outcome {
    if (this.fault) throw this.fault;
    const outcome = this.settle(true);
    const held = this.reorder.size;
    const notes = [
      ...(outcome.notes ?? []),
      ...(held
        ? [`${held} ${held === 1 ? 'row was' : 'rows were'} still held back for stragglers, and not judged`]
        : []),
    ];
    const message = 'the monitor was stopped before the end of the stream';
    if (outcome.verdict === 'fails' || this.settings.openEnd || !(outcome.openAtEnd || held))
      return this.noted({ ...outcome, notes: [message, ...notes] });
    return this.noted({ ...outcome, verdict: 'unknown', message, notes });
  }

  save(): SavedMonitor | undefined {
    if (this.fault) return undefined;
    const { engine, archive } = this;
    return {
      shape: this.shape.save(),
      timing: this.timing.save(),
      rows: this.rows,
      cases: this.cases.save(),
      starts: this.scope.save(),
      asText: this.names.save(),
      violations: this.tally.save(),
      open: archive.save(engine.open()),
      held: this.reorder.size ? this.reorder.save() : undefined,
      clock: this.clock?.save(),
      robustness: this.robustness?.save(),
      engine: engine.save(),
      trigger: this.scout?.save(),
    };
  }

  private restore(saved: SavedMonitor): void {
    this.rows = saved.rows;
    this.cases.restore(saved.cases);
    this.scope.restore(saved.starts);
    this.tally.restore(saved.violations);
    this.archive.restore(saved.open);
    if (saved.held) this.reorder.restore(saved.held);
    this.clock?.restore(saved.clock);
    this.robustness?.restore(saved.robustness);
    this.engine.restore(saved.engine);
    this.scout?.restore(saved.trigger);
  }

  private batchOf(word: Word, cases: Int32Array): Batch {
    return { word, length: word.length, base: this.rows, cases, ticks: this.timing.ticksOf(word, !this.cases.exist) };
  }

  private judge(batch: Batch): void {
    const wanted = this.scope.of(batch);
    this.cases.enter(batch);
    this.rows += batch.length;
    this.archive.add(batch);
    this.recent.add(batch);
    this.clock?.see(batch, Date.now());
    this.engine.push(batch, wanted);
    this.scout?.push(batch, wanted);
    this.robustness?.push(batch, wanted, this.cases.exist);
    if (this.archive.overdue) this.archive.retain(this.engine.open(), this.cases.count);
  }

  private release(all: boolean): void {
    const released = this.reorder.release(all);
    if (released) this.judge(this.batchOf(released.word, released.cases));
  }

  private wait(since: number, now: number): readonly Sighting[] {
    if (this.fault) throw this.fault;
    const { lateness = ZERO } = this.settings;
    if (now - since >= 1000 * approximately(multiply(lateness, this.shape.scale.unitSeconds))) this.release(true);
    if (!this.reorder.size) this.advance(this.clock?.reached(now));
    return this.takeFound();
  }

  private advance(now: Tick | undefined): void {
    if (now === undefined) return;
    this.cause = 'clock';
    this.engine.advance(now);
    this.cause = 'row';
  }

  private takeFound(): Sighting[] {
    const { found } = this;
    this.found = [];
    return found;
  }

  private record(index: number, caseNumber: number, instant?: Rational): void {
    const { cause, cases, engine } = this;
    if (cause === 'open end') return void this.unsettled++;
    const byRow = this.formula.op === 'G';
    // A property other than `G φ` is always judged at the first row, so the row that broke it says more.
    const described = this.archive.describe(byRow || cause !== 'row' || instant ? index : engine.position);
    const marks = cause === 'end' ? { openAtEnd: true } : cause === 'clock' ? { byClock: true } : undefined;
    const violation: Violation = marks ? { ...described, ...marks } : described;
    const failure = {
      index,
      caseNumber,
      instant,
      first: cases.firsts[caseNumber],
      last: cause === 'row' && !instant ? engine.position : this.rows - 1,
    };
    this.run.tick(16);
    this.tally.add(violation, caseNumber);
    this.found.push({
      ...violation,
      subject: byRow ? undefined : `case ${cases.id(caseNumber)}`,
      // Time that only the clock has seen is on no word.
      excerpt: instant && this.clock ? undefined : () => this.recent.excerptOf(failure, cases.exist),
    });
  }

  /** Ends the engine. If the end is `open`, what only it breaks is counted, and is no violation. */
  private settle(open: boolean): Outcome {
    this.cause = open ? 'open end' : 'end';
    this.engine.end();
    const outcome = this.tally.outcome(this.cases, open ? this.unsettled : undefined);
    return this.robustness ? { ...outcome, robustness: this.robustness.end() } : outcome;
  }

  private noted(outcome: Outcome): Outcome {
    const { skipped } = this.reorder;
    if (!skipped) return outcome;
    const note = `${skipped} ${skipped === 1 ? 'row' : 'rows'} came too late, and ${skipped === 1 ? 'was' : 'were'} passed over`;
    return { ...outcome, notes: [...(outcome.notes ?? []), note] };
  }
}
