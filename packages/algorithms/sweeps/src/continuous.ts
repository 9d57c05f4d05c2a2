import { finishSync, flagOption, type Outcome, type Question, type Run, type Work } from '@tensekit/kernel';
import {
  breachedWord,
  inInputUnit,
  isWord,
  judgingWord,
  timeAt,
  type Breach,
  type Signal,
  type Word,
} from '@tensekit/models';
import {
  add,
  isAtom,
  make,
  memoise,
  multiply,
  not,
  rational,
  subformulas,
  type Bound,
  type Formula,
  type Rational,
} from '@tensekit/syntax';
import { describeSpan, timesFor, type TimedBreach } from '@tensekit/timed';
import { intersection, type Cells } from './cells';
import { coreFormer } from './core';
import { Plan } from './evaluator';
import { eventsOf } from './events';
import { stillPossible } from './hope';
import { SignalEvaluator } from './signal-evaluator';
import { firstAbove, tickOf, ticksFrom, type Grid, type Tick } from './ticks';
import {
  extentOfSignal,
  extentOfWord,
  gridFor,
  instantsOf,
  timelineOfSignal,
  timelineOfWord,
  type Extent,
  type Timeline,
} from './timeline';
import { planUnrolling, reserveUnrolled } from './unrolling';

/** Judges a signal, or a looping word, at its start. */
function* decideAtStart(
  formula: Formula,
  extent: Extent,
  timelineOn: (grid: Grid) => Timeline,
  run: Run,
): Work<Outcome> {
  const { scale, loop, denominator } = extent;
  const core = coreFormer(scale)(formula);
  const unrolling = loop && planUnrolling(core, { period: { length: loop.period, scale }, lead: loop.lead });
  if (unrolling) reserveUnrolled(extent.size * unrolling.rounds, run);
  const duration = unrolling ? add(loop.lead, multiply(rational(unrolling.rounds + 3), loop.period)) : extent.duration;
  const judged = unrolling?.formula ?? core;
  const grid = gridFor(judged, denominator, duration);
  const rounds = unrolling && { ...unrolling, period: ticksFrom(loop.period, false, grid) };
  const evaluator = new SignalEvaluator(new Plan(grid, true, run), timelineOn(grid), rounds);
  const holds = (yield* evaluator.test(judged, evaluator.axis))(evaluator.axis.first);
  return holds ? { verdict: 'holds' } : { verdict: 'fails', evidence: { kind: 'breach' } };
}

/** The first stretch of time in which `G φ` is broken. */
interface Lapse {
  readonly row: number;
  readonly word: Word;
  readonly cells: Cells;
}

/** A finite log in dense time. A row breaks `G φ` if `φ` fails at its instant, or between it and the next row. */
class LogJudgement {
  private readonly plan: Plan;
  private readonly coreOf: (formula: Formula) => Formula;
  private readonly hopeOf = memoise((core) => stillPossible(core, true));
  private lapse?: Lapse;

  constructor(
    private readonly question: Question<Word>,
    private readonly extent: Extent,
    private readonly hold: boolean,
    private readonly run: Run,
  ) {
    this.coreOf = coreFormer(extent.scale);
    // Parts of the formula are evaluated too, and may need a constant that the whole has folded away.
    const closed = subformulas(question.formula).filter(({ free }) => !free.length);
    const parts = make('and', closed.map(this.coreOf));
    this.plan = new Plan(gridFor(parts, extent.denominator, extent.duration), true, run);
  }

  decide(): Work<Outcome> {
    const { question, run } = this;
    if (question.formula.op === 'G') return this.decideByRow(question.formula);
    return judgingWord(question, run, (word, formula) => this.rowsMeeting(word, this.coreOf(formula)), {
      holdsAtStart: (word, formula) => this.holdsAtStart(word, this.coreOf(formula)),
      openAtEnd: (word, formula) => () => finishSync(this.holdsAtStart(word, this.hopeOf(this.coreOf(formula)))),
    });
  }

  private *decideByRow(always: Formula): Work<Outcome> {
    const [body] = always.args;
    // An atom would be read off the rows, which say nothing of the time between them.
    const demand = isAtom(body) ? make('not', [make('not', [body])]) : body;
    const core = this.coreOf(body);
    const outcome = yield* judgingWord(
      { ...this.question, formula: make('G', [demand]) },
      this.run,
      (word, formula) =>
        formula === demand ? this.rowsKeeping(word, core, always) : this.rowsMeeting(word, this.coreOf(formula)),
      {
        openAtEnd: (word) => {
          const hopeful = this.hopeOf(core) !== core && finishSync(this.rowsKeeping(word, this.hopeOf(core), always));
          return (event) => hopeful && hopeful[event] === 1;
        },
      },
    );
    if (outcome.evidence && flagOption(this.question.options, 'openEnd')) {
      // The first lapse may be a mere open obligation, so look again in the case that is broken for sure.
      this.lapse = undefined;
      yield* this.rowsKeeping(breachedWord(this.question.model, outcome.evidence as Breach), this.hopeOf(core), always);
    }
    return this.lapse && outcome.evidence ? this.withLapse(outcome, this.lapse) : outcome;
  }

  private withLapse(outcome: Outcome, { word, cells: [first, end] }: Lapse): Outcome {
    const times = timesFor(word);
    const timeOf = (cell: bigint): Rational => add(timeAt(times, 0), rational(cell, this.plan.grid.ticksPerUnit));
    const [from, to] = [BigInt(first), BigInt(end) - 1n];
    const span = {
      from: timeOf(from - (from % 2n)),
      fromOpen: from % 2n === 1n,
      to: timeOf(to + (to % 2n)),
      toOpen: to % 2n === 1n,
    };
    const evidence: TimedBreach = { ...outcome.evidence, kind: 'breach', instant: timeOf(from) };
    return {
      ...outcome,
      evidence,
      notes: [`it is first broken ${describeSpan(span, times)}`, ...(outcome.notes ?? [])],
    };
  }

  private evaluatorOf(word: Word): SignalEvaluator {
    this.run.tick(word.length);
    return new SignalEvaluator(this.plan, timelineOfWord(word, this.hold, this.plan.grid));
  }

  private *holdsAtStart(word: Word, core: Formula): Work<boolean> {
    const evaluator = this.evaluatorOf(word);
    return (yield* evaluator.test(core, evaluator.axis))(evaluator.axis.first);
  }

  private *rowsMeeting(word: Word, core: Formula): Work<Uint8Array> {
    return this.markRows(word, yield* this.evaluatorOf(word).truth(core), 1);
  }

  /** 0 for each row in whose time `core` fails, within the scope of the operator `always`. */
  private *rowsKeeping(word: Word, core: Formula, always: Formula): Work<Uint8Array> {
    const evaluator = this.evaluatorOf(word);
    const broken = intersection(yield* evaluator.truth(not(core)), this.scopeOf(always, evaluator.axis.last));
    const rows = this.markRows(word, broken, 0);
    const row = broken.length ? word.row(rows.indexOf(0)) : Infinity;
    if (row < (this.lapse?.row ?? Infinity)) this.lapse = { row, word, cells: broken.slice(0, 2) };
    return rows;
  }

  private scopeOf({ strict, bound }: Formula, last: Tick): Cells {
    const { grid } = this.plan;
    const cellFrom = (end: Bound['lower'], beyond: boolean): Tick =>
      ticksFrom(inInputUnit(end, this.extent.scale), beyond, grid);
    const from =
      bound && cellFrom(bound.lower, bound.lowerOpen)
        ? cellFrom(bound.lower, bound.lowerOpen)
        : tickOf(strict ? 1n : 0n, grid);
    const end = bound?.upper ? cellFrom(bound.upper, !bound.upperOpen) : last + tickOf(1n, grid);
    return from < end ? [from, end] : [];
  }

  /** Gives the mark to each row whose time meets the set, and its opposite to the others. */
  private markRows(word: Word, cells: Cells, mark: number): Uint8Array {
    const rows = new Uint8Array(word.length).fill(mark ^ 1);
    const instantOf = instantsOf(eventsOf(word), this.plan.grid);
    for (let event = 0, k = 0; event < word.length && k < cells.length; event++) {
      const from = instantOf(event);
      k = firstAbove(cells, from, k, 0, cells.length);
      if (k % 2 === 1 || (event + 1 < word.length && cells[k] < instantOf(event + 1))) rows[event] = mark;
    }
    return rows;
  }
}

/** Decides MTL or TPTL on a signal, or on a word or a log read as one, under the continuous semantics. */
export function decideContinuous(question: Question<Word | Signal>, run: Run): Work<Outcome> {
  const { model, formula, options } = question;
  if (!isWord(model))
    return decideAtStart(formula, extentOfSignal(model), (grid) => timelineOfSignal(model, grid), run);
  const hold = flagOption(options, 'hold');
  const extent = extentOfWord(model, timesFor(model));
  if (model.loop) return decideAtStart(formula, extent, (grid) => timelineOfWord(model, hold, grid), run);
  return new LogJudgement({ ...question, model }, extent, hold, run).decide();
}
