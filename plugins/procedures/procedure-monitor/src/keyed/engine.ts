import type { Run } from '@tensekit/kernel';
import { allOf, anyOf, not, type Formula } from '@tensekit/syntax';
import { linkOf } from '../circuit/cues';
import { Columns, columnTest, type Column } from '../columns';
import { columnOf, conjunctsOf, disjunctsOf } from '../core';
import type { Batch, Engine, OnFailure, Setting } from '../engine';
import type { SavedWaiting } from '../saved';
import type { Tick, Timing, Window } from '../timing';
import { NO_KEY, partOf, spellingsOf, type Part } from './keys';
import { NONE, Obligations } from './obligations';

/** The demand `excuse | let x. keep U (goal & a = x.b & …)`, or the same with the search negated. */
export interface KeyedResponse {
  readonly excuse: Formula;
  readonly search: Formula;
  readonly goal: Formula;
  readonly negated: boolean;
  /** The columns that are compared: those of the row that asks, and those of its answer. */
  readonly asked: readonly string[];
  readonly answered: readonly string[];
}

export function keyedResponseOf(core: Formula): KeyedResponse | undefined {
  const isColumn = columnTest();
  const [duty, ...others] = disjunctsOf(core).filter((part) => !isColumn(part));
  if (duty?.op !== 'let' || others.length) return undefined;
  const negated = duty.args[0].op === 'not';
  const search = negated ? not(duty.args[0]) : duty.args[0];
  if (search.op !== 'U' || !isColumn(search.args[0])) return undefined;
  const parts = conjunctsOf(search.args[1]);
  const links = parts.filter((part) => !isColumn(part)).map(linkOf);
  if (!links.every((link) => link?.column !== undefined)) return undefined;
  return {
    excuse: anyOf(disjunctsOf(core).filter(isColumn)),
    search,
    goal: allOf(parts.filter(isColumn)),
    negated,
    asked: links.map((link) => link?.field ?? ''),
    answered: links.map((link) => link?.column ?? ''),
  };
}

const repeats = (asked: readonly Part[], event: number, answered: readonly Part[], answer: number): boolean =>
  asked.every(({ codes }, place) => codes[event] !== 0 && codes[event] === answered[place].codes[answer]);

/** Rows wait for an answer with the same key. A row costs one look-up, however many wait. */
export class KeyedEngine implements Engine {
  position = 0;
  private readonly columns: Columns;
  private readonly operands: readonly Column[];
  private readonly window: Window;
  private readonly waiting = new Obligations();
  private readonly timing: Timing;
  private readonly run: Run;
  private readonly onFailure: OnFailure;
  /** For each row of the batch, 1 if it has to wait. */
  private waits = new Uint8Array(0);
  /** For each code of the batch, the nearest row ahead that answers with it, plus one. */
  private answers = new Int32Array(0);

  constructor(
    private readonly response: KeyedResponse,
    { timing, run, onFailure }: Setting,
  ) {
    const { excuse, search, goal } = response;
    [this.timing, this.run, this.onFailure] = [timing, run, onFailure];
    this.columns = new Columns(timing, run);
    this.operands = [excuse, search.args[0], goal].map((part) => this.columns.of(part));
    this.window = timing.windowOf(search.bound);
    timing.onRegrid((convert) => (this.waiting.since = this.waiting.since.map(convert)));
  }

  push(batch: Batch, wanted: Uint8Array): void {
    const { word, length } = batch;
    const partsOf = (names: readonly string[]): Part[] => names.map((name) => partOf(columnOf(word, name), length));
    const [asked, answered] = [partsOf(this.response.asked), partsOf(this.response.answered)];
    this.columns.fill(batch);
    this.waiting.tidy();
    this.findWaits(batch, wanted, asked, answered);
    this.search(batch, asked, answered);
    this.run.tick(length);
  }

  advance(now: Tick): void {
    this.waiting.oldestOfCase.forEach((_, caseNumber) => this.expire(caseNumber, now));
  }

  end(): void {
    this.waiting.oldestOfCase.forEach((_, caseNumber) => this.failAll(caseNumber));
  }

  open(): number[] {
    return Array.from(this.waiting.all(), ([one]) => this.waiting.indexes[one]);
  }

  save(): SavedWaiting {
    const { indexes, since, keyOf, keys } = this.waiting;
    const waiting = Array.from(this.waiting.all(), ([one, caseNumber]) => ({
      index: indexes[one],
      case: caseNumber,
      time: this.timing.spell(since[one]),
      key: keys.valuesOf(keyOf[one]),
    }));
    return { past: this.columns.save(), waiting };
  }

  restore({ past, waiting }: SavedWaiting): void {
    this.columns.restore(past);
    for (const { index, case: caseNumber, time, key = [] } of waiting) {
      const parts = key.map((value) => ({ codes: Int32Array.of(1), count: 2, ...spellingsOf([value]) }));
      this.waiting.add(index, this.timing.parse(time), caseNumber, this.waiting.keys.find(parts, 0, caseNumber, true));
    }
  }

  /** Most rows are answered within their batch, where equal values have equal codes. Those need no key. */
  private findWaits({ length, cases, ticks }: Batch, wanted: Uint8Array, asked: Part[], answered: Part[]): void {
    const [excuse, keep, goal] = this.operands.map(({ bytes }) => bytes);
    const { negated, search } = this.response;
    const [askedCodes, answeredCodes] = [asked[0].codes, answered[0].codes];
    const codeCount = Math.max(asked[0].count, answered[0].count);
    if (this.waits.length < length) this.waits = new Uint8Array(2 * length);
    if (this.answers.length < codeCount) this.answers = new Int32Array(2 * codeCount);
    const { waits, answers } = this;
    const { first, last } = this.window;
    const isSingle = asked.length === 1;
    const lead = search.strict ? 1 : 0;
    answers.fill(0, 0, codeCount);
    for (let event = length - 1, broken = length; event >= 0; event--) {
      if (keep[event] === 0) broken = event;
      if (goal[event] === 1) answers[answeredCodes[event]] = event + 1;
      waits[event] = 0;
      if (wanted[event] <= excuse[event]) continue;
      const code = askedCodes[event];
      const answer = code === 0 || negated ? -1 : answers[code] - 1;
      const isMet =
        answer >= event + lead &&
        answer <= broken &&
        cases[answer] === cases[event] &&
        ticks[answer] - ticks[event] >= first &&
        ticks[answer] - ticks[event] <= last &&
        (isSingle || repeats(asked, event, answered, answer));
      if (!isMet) waits[event] = 1;
    }
  }

  private search({ length, base, cases, ticks }: Batch, asked: Part[], answered: Part[]): void {
    const [, keep, goal] = this.operands.map(({ bytes }) => bytes);
    const { waiting, waits } = this;
    const { keys, since } = waiting;
    const { first, last } = this.window;
    const strict = this.response.search.strict === true;
    for (let event = 0; event < length; event++) {
      const caseNumber = cases[event];
      const now = ticks[event];
      this.position = base + event;
      if (waits[event] === 1 && !strict) this.ask(now, caseNumber, keys.find(asked, event, caseNumber, true));
      const oldest = caseNumber < waiting.oldestOfCase.length ? waiting.oldestOfCase[caseNumber] : NONE;
      if (oldest !== NONE) {
        if (now - since[oldest] > last) this.expire(caseNumber, now);
        const key =
          goal[event] === 1 && keys.mayHave(answered[0], event)
            ? keys.find(answered, event, caseNumber, false)
            : NO_KEY;
        for (let one; key !== NO_KEY && (one = waiting.oldestOfKey[key]) !== NONE && now - since[one] >= first;)
          this.settle(one, caseNumber, true);
        if (keep[event] === 0) this.failAll(caseNumber);
      }
      if (waits[event] === 1 && strict) this.ask(now, caseNumber, keys.find(asked, event, caseNumber, true));
    }
  }

  /** No row can repeat a value that is missing. */
  private ask(now: Tick, caseNumber: number, key: number): void {
    if (key !== NO_KEY) this.waiting.add(this.position, now, caseNumber, key);
    else if (!this.response.negated) this.onFailure(this.position, caseNumber);
  }

  private expire(caseNumber: number, now: Tick): void {
    const { oldestOfCase, since } = this.waiting;
    while (oldestOfCase[caseNumber] !== NONE && now - since[oldestOfCase[caseNumber]] > this.window.last)
      this.settle(oldestOfCase[caseNumber], caseNumber, false);
  }

  private failAll(caseNumber: number): void {
    const { oldestOfCase } = this.waiting;
    while (oldestOfCase[caseNumber] !== NONE) this.settle(oldestOfCase[caseNumber], caseNumber, false);
  }

  private settle(obligation: number, caseNumber: number, found: boolean): void {
    const index = this.waiting.remove(obligation, caseNumber);
    if (found === this.response.negated) this.onFailure(index, caseNumber);
  }
}
