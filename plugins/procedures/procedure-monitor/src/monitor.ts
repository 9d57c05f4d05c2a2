import type { Monitor, Outcome, Run, Violation } from '@tensekit/kernel';
import type { Word } from '@tensekit/models';
import { InputError, not, TRUE, type Formula } from '@tensekit/syntax';
import { Archive } from './archive';
import { Core } from './core';
import type { Batch, Engine, OnFailure, Setting } from './engine';
import { BareNames } from './names';
import { Scope, type Reach } from './scope';
import { Tally, type CaseList } from './tally';
import { Timing } from './timing';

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

/** Feeds a stream to an engine, and turns its failures into violations and an outcome. */
export class StreamMonitor implements Monitor<Word> {
  private readonly timing = new Timing();
  private readonly byRow: boolean;
  private readonly scope: Scope;
  private readonly engine: Engine;
  /** Looks for the trigger, until it occurs. */
  private scout?: Engine;
  private readonly names: BareNames;
  private readonly archive: Archive;
  private readonly tally: Tally;
  private found: Violation[] = [];
  private cases?: CaseList;
  private zeros = new Int32Array(0);
  private rows = 0;
  private ended = false;

  constructor(
    private readonly formula: Formula,
    first: Word,
    private readonly run: Run,
    createEngine: (setting: Setting) => Engine,
  ) {
    if (first.loop) {
      const message = 'a word that loops cannot be monitored, as it has no end';
      throw new InputError({ code: 'misfit', message, hint: 'use tense check' });
    }
    const core = new Core(first);
    const engineFor = (demand: Formula, onFailure: OnFailure): Engine =>
      createEngine({ demand: core.of(demand), core, timing: this.timing, run, onFailure });
    const trigger = triggerOf(formula);
    this.byRow = formula.op === 'G';
    this.scope = new Scope(reachOf(formula, core), this.timing);
    this.engine = engineFor(demandOf(formula), (index, caseNumber) => this.record(index, caseNumber));
    this.scout = trigger && engineFor(not(trigger), () => (this.scout = undefined));
    this.names = new BareNames(formula);
    this.archive = new Archive(this.byRow ? demandOf(formula) : TRUE);
    this.tally = new Tally(this.byRow);
  }

  push(word: Word): readonly Violation[] {
    const { length } = word;
    this.names.watch(word);
    this.timing.enter(word);
    const batch: Batch = { word, length, base: this.rows, cases: this.casesOf(word), ticks: this.timing.ticks };
    const wanted = this.scope.of(batch);
    this.rows += length;
    this.archive.add(batch);
    this.engine.push(batch, wanted);
    this.scout?.push(batch, wanted);
    if (this.archive.overdue) this.archive.retain(this.engine.open(), this.cases?.count ?? 0);
    return this.takeFound();
  }

  end(): { violations: readonly Violation[]; outcome: Outcome } {
    this.ended = true;
    this.engine.end();
    this.scout?.end();
    const outcome = this.tally.outcome(this.cases);
    if (this.scout && outcome.verdict === 'holds') {
      const message = 'the property holds only because its trigger never occurs';
      this.run.warn({ code: 'never-triggered', message, about: triggerOf(this.formula) });
    }
    return { violations: this.takeFound().sort((a, b) => a.row - b.row), outcome };
  }

  private takeFound(): Violation[] {
    const { found } = this;
    this.found = [];
    return found;
  }

  private record(index: number, caseNumber: number): void {
    // A property other than `G φ` is always judged at the first row, so the row that broke it says more.
    const described = this.archive.describe(this.byRow || this.ended ? index : this.engine.position);
    const violation = this.ended ? { ...described, openAtEnd: true } : described;
    this.run.tick(16);
    this.tally.add(violation, caseNumber);
    this.found.push(violation);
  }

  private casesOf({ length, cases, rowCases }: Word): Int32Array {
    if (rowCases) {
      let count = this.cases?.count ?? 0;
      for (const caseNumber of rowCases.numbers) if (caseNumber >= count) count = caseNumber + 1;
      this.cases = { count, id: rowCases.id };
      return rowCases.numbers;
    }
    if (!cases) return this.zeros.length < length ? (this.zeros = new Int32Array(2 * length)) : this.zeros;
    // A format that cannot stream gives the whole log at once.
    const numbers = new Int32Array(length);
    for (let index = 0; index < cases.count; index++)
      numbers.fill(index, cases.offsets[index], cases.offsets[index + 1]);
    this.cases = cases;
    return numbers;
  }
}
