import {
  finishSync,
  flagOption,
  settle,
  type Eventually,
  type Outcome,
  type Question,
  type Run,
  type Violation,
  type Work,
} from '@tensekit/kernel';
import { isAtom, isConnective, subformulas, type Formula } from '@tensekit/syntax';
import { MAX_LISTED, MAX_SAMPLES, NEVER_TRIGGERED, noteOnConjunct, noteOnOpen } from './answers';
import { bindingsAt } from './bindings';
import { conjunctsOf } from './conjuncts';
import { indexOfBit } from './packed';
import { scopeOf, type Scope } from './scope';
import { testUnderBudget } from './terms/source';
import type { Bits, Breach, Word } from './word';

/** For each event of a word, 1 if a closed formula holds there: as a byte, or as a bit. */
type Truth = Uint8Array | Bits;
type TruthOf = (word: Word, formula: Formula) => Eventually<Truth>;

/** What a procedure may add. Each hook gets one case, and `φ` if the property is `G φ`, or else the property. */
export interface JudgeHooks {
  /** Whether `truthOf` keeps cases apart by itself. It then gets the whole log once, not each case in turn. */
  readonly wholeLog?: boolean;
  /** Whether to trace the failure of a conjunction to a part `G φ`. `truthOf` must then serve for each such `φ`. */
  readonly tracesConjuncts?: boolean;
  /** The truth at the first event alone, where that is cheaper than `truthOf`. */
  holdsAtStart?(word: Word, formula: Formula): Eventually<boolean>;
  /** A test of the failing events of a finite word: whether more events could still have made the formula true. */
  openAtEnd?(word: Word, formula: Formula): (event: number) => boolean;
  /** Replaces the default, which shows the fields read through the `let`s that name this event. */
  bindings?(word: Word, formula: Formula, event: number): Violation['bindings'];
}

interface Failure {
  readonly row: number;
  readonly caseIndex: number;
  readonly event: number;
  readonly open: boolean;
}

const CASES_BETWEEN_PAUSES = 4096;
const PAST = new Set(['Y', 'Z', 'O', 'H', 'S', 'T']);
const TRIGGER_PREFIX = 4096;

const FIRST_EVENT: Scope = (start) => [start, start + 1];

/** The premise of `trigger -> response`, under any `let`s that it does not read. */
function triggerOf(formula: Formula): Formula | undefined {
  let body = formula;
  while (body.op === 'let') body = body.args[0];
  return body.op === 'implies' && !body.args[0].free.length ? body.args[0] : undefined;
}

function indexOf(truth: Truth, value: number, from: number, to: number): number {
  if (truth.BYTES_PER_ELEMENT > 1) return indexOfBit(truth as Bits, value, from, to);
  return (to < truth.length ? truth.subarray(0, to) : truth).indexOf(value, from);
}

function visitWhere(truth: Truth, value: number, from: number, to: number, visit: (event: number) => boolean): void {
  let event = indexOf(truth, value, from, to);
  while (event >= 0 && visit(event)) event = indexOf(truth, value, event + 1, to);
}

class Judgement {
  private readonly offsets: ArrayLike<number>;
  private readonly caseCount: number;
  /** Whether the property is `G φ` on a finite word, so that failures are counted by the row. */
  private readonly byRow: boolean;
  private readonly demand: Formula;
  private readonly scope: Scope;
  private readonly logTruths = new Map<Formula, Truth>();
  /** Those with the smallest rows, in order; for a property that is not judged by the row, the first cases. */
  private readonly earliest: Failure[] = [];
  private readonly failingIds: string[] = [];
  private failingCases = 0;
  private failures = 0;
  private openFailures = 0;

  constructor(
    private readonly log: Word,
    private readonly formula: Formula,
    private readonly run: Run,
    private readonly truthOf: TruthOf,
    private readonly hooks: JudgeHooks,
    /** Whether the log is only the start of a run, so that an obligation left open is no failure. */
    private readonly openEnd: boolean,
  ) {
    this.offsets = log.cases?.offsets ?? [0, log.length];
    this.caseCount = log.cases?.count ?? 1;
    this.byRow = formula.op === 'G' && !log.loop;
    this.demand = this.byRow ? formula.args[0] : formula;
    this.scope = this.byRow ? scopeOf(formula, log) : FIRST_EVENT;
  }

  *decide(): Work<Outcome> {
    testUnderBudget(this.log, this.formula, this.run);
    yield* this.judgeCases();
    if (!this.failures && !this.openFailures && this.byRow) yield* this.warnIfNeverTriggered();
    const rows = this.earliest.map(({ row }) => row);
    const samples = this.byRow ? this.earliest.slice(0, MAX_SAMPLES).map((failure) => this.sample(failure)) : [];
    const counts = {
      ...(this.byRow && { violations: { count: this.failures, rows, ...(samples.length && { samples }) } }),
      ...(this.log.cases && { cases: { total: this.caseCount, failing: this.failingCases, ids: this.failingIds } }),
    };
    const part = this.failures ? yield* this.failingConjunct() : undefined;
    const notes = [
      ...(this.openFailures ? [noteOnOpen(this.openFailures, counts, this.openEnd)] : []),
      ...(part ? [part.note] : []),
    ];
    return {
      verdict: this.failures ? 'fails' : 'holds',
      ...counts,
      ...((this.openFailures > 0 || this.openEnd) && { openAtEnd: this.openFailures }),
      ...(notes.length && { notes }),
      ...(this.failures && { evidence: part?.breach ?? this.breach() }),
    };
  }

  private *judgeCases(): Work<void> {
    for (let index = 0; index < this.caseCount; index++) {
      yield* this.judgeCase(index);
      if (index % CASES_BETWEEN_PAUSES === CASES_BETWEEN_PAUSES - 1) yield;
    }
  }

  /** The first conjunct `G φ` that fails. It has rows to show, and a replay need look only at one of them. */
  private *failingConjunct(): Work<{ breach: Breach; note: string } | undefined> {
    const { formula, log, hooks } = this;
    if (formula.op !== 'and' || log.loop || !hooks.tracesConjuncts) return undefined;
    for (const [index, conjunct] of conjunctsOf(formula).entries()) {
      if (conjunct.op !== 'G') continue;
      const part = new Judgement(
        log,
        conjunct,
        this.run,
        this.truthOf,
        { wholeLog: hooks.wholeLog, openAtEnd: this.openEnd ? hooks.openAtEnd : undefined },
        this.openEnd,
      );
      yield* part.judgeCases();
      const rows = part.earliest.map(({ row }) => row);
      if (rows.length) return { breach: { ...part.breach(), conjunct }, note: noteOnConjunct(index, rows) };
    }
    return undefined;
  }

  private caseAt(index: number): Word {
    return this.log.cases ? this.log.slice(this.offsets[index], this.offsets[index + 1]) : this.log;
  }

  /** Calls `visit` with each event in scope, counted from its case's start, where the formula has this value. */
  private *scan(index: number, formula: Formula, value: number, visit: (event: number) => boolean): Work<void> {
    const start = this.offsets[index];
    const [from, to] = this.scope(start, this.offsets[index + 1]);
    this.run.tick(1 + Math.max(0, to - from));
    if (from >= to) return;
    const whole = this.hooks.wholeLog || isAtom(formula);
    if (!whole)
      return visitWhere(
        yield* settle(this.truthOf(this.caseAt(index), formula)),
        value,
        from - start,
        to - start,
        visit,
      );
    const truth = this.logTruths.get(formula) ?? (yield* this.truthInLog(formula));
    visitWhere(truth, value, from, to, (event) => visit(event - start));
  }

  private *truthInLog(formula: Formula): Work<Truth> {
    const truth = isAtom(formula)
      ? (this.log.packedTruth?.(formula) ?? this.log.truth(formula))
      : yield* settle(this.truthOf(this.log, formula));
    this.logTruths.set(formula, truth);
    return truth;
  }

  private *judgeCase(caseIndex: number): Work<void> {
    const { hooks, demand, log } = this;
    const before = this.failures;
    let isOpen: ((event: number) => boolean) | undefined;
    const record = (event: number): boolean => {
      if (!log.loop) isOpen ??= hooks.openAtEnd?.(this.caseAt(caseIndex), demand);
      this.recordFailure(caseIndex, event, isOpen?.(event) ?? false);
      return true;
    };
    if (this.byRow || !hooks.holdsAtStart) yield* this.scan(caseIndex, demand, 0, record);
    else if (!(yield* settle(hooks.holdsAtStart(this.caseAt(caseIndex), demand)))) record(0);
    this.run.tick();
    if (this.failures > before && ++this.failingCases <= MAX_LISTED && log.cases)
      this.failingIds.push(log.cases.id(caseIndex));
  }

  private recordFailure(caseIndex: number, event: number, open: boolean): void {
    const { earliest } = this;
    if (open) this.openFailures++;
    if (open && this.openEnd) return;
    this.failures++;
    const row = this.log.row(this.offsets[caseIndex] + event);
    let place = earliest.length;
    while (this.byRow && place > 0 && earliest[place - 1].row > row) place--;
    if (place >= MAX_LISTED) return;
    earliest.splice(place, 0, { row, caseIndex, event, open });
    if (earliest.length > MAX_LISTED) earliest.pop();
  }

  private sample({ caseIndex, event, open }: Failure): Violation {
    const word = this.caseAt(caseIndex);
    const bindings = this.hooks.bindings
      ? this.hooks.bindings(word, this.demand, event)
      : bindingsAt(word, this.demand, event);
    return { ...word.describe(event), ...(bindings && { bindings }), ...(open && { openAtEnd: true }) };
  }

  private breach(): Breach {
    const { caseIndex, event } = this.earliest[0];
    return { kind: 'breach', ...(this.log.cases && { caseIndex }), ...(this.byRow && { event }) };
  }

  /** A trigger that looks only back has the same truth on a prefix, and most triggers occur early. */
  private *occursEarly(trigger: Formula): Work<boolean> {
    const [from, to] = this.scope(0, this.offsets[1]);
    const looksBack = subformulas(trigger).every((node) => isAtom(node) || isConnective(node) || PAST.has(node.op));
    if (to <= TRIGGER_PREFIX || !looksBack) return false;
    const truth = yield* settle(this.truthOf(this.log.slice(0, TRIGGER_PREFIX), trigger));
    return indexOf(truth, 1, from, TRIGGER_PREFIX) >= 0;
  }

  private *warnIfNeverTriggered(): Work<void> {
    const trigger = triggerOf(this.demand);
    if (!trigger || (yield* this.occursEarly(trigger))) return;
    let occurs = false;
    for (let index = 0; index < this.caseCount && !occurs; index++)
      yield* this.scan(index, trigger, 1, () => !(occurs = true));
    if (!occurs)
      this.run.warn({
        code: NEVER_TRIGGERED,
        message: 'the property holds only because its trigger never occurs',
        about: trigger,
      });
  }
}

/**
 * The outcome of a question on a word or a log, given a way to compute truth. It goes through the cases, and for
 * `G φ` on a finite word finds the rows where `φ` fails. On a looping word it reads only the first event's truth.
 */
export function judgeWord(question: Question<Word>, run: Run, truthOf: TruthOf, hooks?: JudgeHooks): Outcome {
  return finishSync(judgingWord(question, run, truthOf, hooks));
}

/** `judgeWord` as work that can pause. */
export function judgingWord(
  { model, formula, options }: Question<Word>,
  run: Run,
  truthOf: TruthOf,
  hooks: JudgeHooks = {},
): Work<Outcome> {
  const openEnd = flagOption(options, 'openEnd') && !model.loop && hooks.openAtEnd !== undefined;
  return new Judgement(model, formula, run, truthOf, hooks, openEnd).decide();
}
