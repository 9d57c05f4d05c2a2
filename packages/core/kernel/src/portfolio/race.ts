// Runs several ways to one answer side by side. The lead has a short turn alone, so that a small question costs no
// more than it would without rivals. Then they join: on threads where the host has some, and else in turns.
import { isInputError } from '@tensekit/syntax';
import type { CheckerEvent } from '../events';
import { isShortOfMemory, isStop, settingsOf, Stop, type Run, type Thread } from '../run';
import { canWait, settle, type Work } from '../work';
import { errorIn, type Errand, type Order, type Reply } from './orders';
import { Turns, type Ending, type Entrant } from './turns';

export interface Rival<T> extends Entrant<T> {
  readonly pausesRarely?: boolean;
  /** How it works on another thread, if it can. */
  readonly abroad?: Pick<Errand, 'plugin' | 'part'> & {
    pack(run: Run): Work<unknown>;
    unpack(solved: unknown, run: Run): Work<T>;
  };
}

export interface Field<T> {
  readonly lead: Entrant<T>;
  /** Loads the rivals. Where the caller cannot wait, it gives those that are loaded. */
  recruit(mayWait: boolean): Work<Rival<T>[]>;
  /** Whether the rivals are to join at once. */
  readonly isOpen: boolean;
  /** Why a value is no answer, if it is none. */
  doubtOf(value: T): string | undefined;
}

export interface Win<T> {
  readonly id: string;
  readonly value: T;
}

interface Away<T> {
  readonly rival: Rival<T>;
  readonly thread: Thread;
  drop(): void;
}

/** The first turn lasts so long and so many looks at the budgets, so that load does not change a small model's result. */
const FIRST_TURN = { milliseconds: 25, looks: 12, longest: 600 };
/** One that goes on this long without a pause, while others wait, starts again with `PATIENCE_GROWTH` times as long. */
const PATIENCE_MS = 30;
const PATIENCE_GROWTH = 8;
/** The same, once a thread has sent an answer. */
const HASTE_MS = 5;
/** On a model where the lead has lost, the threads work this long before it starts. */
const HEAD_START_MS = 40;
/** After this long the lead shares its thread. Where the rivals' shares outweigh its own, it also mostly rests. */
const FAVOUR_MS = { even: 8000, outweighed: 1500 };
const SHARE_OUT_OF_FAVOUR = 0.25;
/** Busy cores slow each other down. So lighter rivals that have not won at once rest for a while, to let the lead finish. */
const RIVALS_REST_MS = { from: 750, until: 3500 };
/** Once the time is up, threads get this long to say how far they came. */
const LAST_WORDS_MS = 300;
const PROGRESS_INTERVAL_MS = 100;
const STEPS_FOR_A_LOOK = 4096;

let races = 0;

class Race<T> {
  private readonly number = races++;
  private readonly started = Date.now();
  private readonly turns: Turns<T>;
  private readonly away = new Map<string, Away<T>>();
  private readonly replies: Reply[] = [];
  private readonly withdrawals = new Map<string, Ending<T>>();
  private readonly progress = new Map<string, CheckerEvent>();
  private lastProgress = 0;
  /** For those that may be interrupted. */
  private readonly patience = new Map<string, number>();
  private hasRecruited = false;
  private rivalCount = 0;
  private rivalShare = 0;
  private resting?: Int32Array;
  private looks = 0;
  private isLeadFavoured = true;
  private timeUp?: { readonly stop: Stop; readonly at: number };

  constructor(
    private readonly field: Field<T>,
    private readonly run: Run,
  ) {
    this.turns = new Turns(run, this.publish, this.interrupts);
    this.turns.add(field.lead);
    this.patience.set(field.lead.id, PATIENCE_MS);
  }

  *decide(): Work<Win<T>> {
    const { field, turns, away } = this;
    try {
      while (turns.size || away.size || this.replies.length || !this.hasRecruited) {
        if (!this.hasRecruited && (field.isOpen || !turns.size || this.isFirstTurnOver)) yield* this.recruit();
        if (this.hasRecruited) this.pace();
        const ending =
          (yield* this.takeReply()) ?? (turns.size && !this.isHeadStart ? yield* turns.give() : yield* this.idle());
        if (ending && this.isFinal(ending)) return unwrapped(ending);
        if (ending) this.withdrawals.set(ending.id, ending);
        if (this.isLeadResting) yield* this.idle();
        else yield;
      }
    } finally {
      this.setResting(false);
      turns.clear();
      for (const { drop } of away.values()) drop();
    }
    return yield* this.lastResort();
  }

  private get isHeadStart(): boolean {
    return (
      this.field.isOpen && this.turns.size === 1 && this.away.size > 0 && Date.now() - this.started < HEAD_START_MS
    );
  }

  private get isFirstTurnOver(): boolean {
    const elapsed = Date.now() - this.started;
    return elapsed > (this.looks < FIRST_TURN.looks ? FIRST_TURN.longest : FIRST_TURN.milliseconds);
  }

  /** A fault of a rival's own ends only its part. */
  private isFinal(ending: Ending<T>): boolean {
    if ('value' in ending) return this.field.doubtOf(ending.value) === undefined;
    const { id, error } = ending;
    if (isStop(error)) return false;
    if (id === this.field.lead.id || !isInputError(error) || error.diagnostics[0].code !== 'plugin-fault') return true;
    this.run.warn(error.diagnostics[0]);
    return false;
  }

  private *lastResort(): Work<Win<T>> {
    const { lead, doubtOf } = this.field;
    const own = this.withdrawals.get(lead.id) as Ending<T>;
    if (!this.rivalCount) return unwrapped(own);
    if ('error' in own && isShortOfMemory(own.error)) {
      // What the rivals held may be all that it lacked.
      yield settingsOf(this.run)?.host?.threads?.close();
      const alone = new Race({ ...this.field, isOpen: true, recruit: () => settle([]) }, this.run);
      try {
        return yield* alone.decide();
      } catch (error) {
        if (!isStop(error)) throw error;
      }
    }
    const reasons = [own, ...this.withdrawals.values()].map((ending) =>
      'value' in ending ? doubtOf(ending.value) : isStop(ending.error) ? ending.error.message : undefined,
    );
    const clauses = [...reasons, this.timeUp?.stop.message].flatMap((reason) => reason?.split(/; (?!--)/) ?? []);
    throw new Stop(furthest(clauses).join('; '));
  }

  /** Each rival goes where the least share is taken, the largest first. */
  private *recruit(): Work<void> {
    const mayWait = yield* canWait();
    const rivals = (yield* this.field.recruit(mayWait)).sort((a, b) => b.share - a.share);
    this.hasRecruited = true;
    this.rivalCount = rivals.length;
    this.rivalShare = rivals.reduce((sum, { share }) => sum + share, 0);
    this.isLeadFavoured = this.turns.size > 0;
    const threads = mayWait && rivals.length ? settingsOf(this.run)?.host?.threads : undefined;
    const home = { load: this.turns.size ? this.field.lead.share : 0, rivals: [] as Rival<T>[] };
    const others = Array.from({ length: threads?.count() ?? 0 }, () => ({ load: 0, rivals: [] as Rival<T>[] }));
    for (const rival of rivals) {
      const lane = (rival.abroad ? [...others, home] : [home]).reduce((a, b) => (b.load < a.load ? b : a));
      if (rival.pausesRarely) this.patience.set(rival.id, PATIENCE_MS * PATIENCE_GROWTH);
      lane.load += rival.share;
      lane.rivals.push(rival);
    }
    for (const [index, lane] of others.entries()) {
      if (threads && lane.rivals.length) yield* this.send(lane.rivals, threads.open(index));
    }
    for (const rival of home.rivals) this.turns.add(rival);
  }

  private *send(rivals: readonly Rival<T>[], thread: Thread): Work<void> {
    const dropped = new Int32Array(new SharedArrayBuffer(4 * rivals.length));
    const errands: Errand[] = [];
    for (const rival of rivals) {
      const { id, share, abroad } = rival as Required<Rival<T>>;
      try {
        const packed = yield* abroad.pack(this.run);
        const index = errands.push({ procedure: id, plugin: abroad.plugin, part: abroad.part, share, packed }) - 1;
        this.away.set(id, { rival, thread, drop: () => Atomics.store(dropped, index, 1) });
      } catch (error) {
        if (this.isFinal({ id, error })) throw error;
        this.withdrawals.set(id, { id, error });
      }
    }
    const { options, started } = settingsOf(this.run) ?? {};
    const { timeout, maxStates, maxMemory, maxFormulaSize } = options ?? {};
    const budgets = { options: { timeout, maxStates, maxMemory, maxFormulaSize }, started };
    const resting = (this.resting ??= new Int32Array(new SharedArrayBuffer(4)));
    thread.send({ race: this.number, budgets, errands, dropped, resting } satisfies Order);
  }

  private get isOutweighed(): boolean {
    return this.rivalShare > this.field.lead.share;
  }

  private get isLeadResting(): boolean {
    const isAlone = this.turns.size === 1 && !this.withdrawals.has(this.field.lead.id);
    return isAlone && this.away.size > 0 && this.isOutweighed && !this.isLeadFavoured;
  }

  private pace(): void {
    const { lead, isOpen } = this.field;
    const elapsed = Date.now() - this.started;
    const isOver = !this.turns.size || elapsed > FAVOUR_MS[this.isOutweighed ? 'outweighed' : 'even'];
    if (this.isLeadFavoured && isOver) this.rebalance();
    const isLighter = this.isLeadFavoured && !isOpen && this.rivalShare < lead.share;
    this.setResting(isLighter && elapsed > RIVALS_REST_MS.from && elapsed < RIVALS_REST_MS.until);
  }

  private setResting(rests: boolean): void {
    if (this.resting && Atomics.exchange(this.resting, 0, Number(rests)) && !rests) Atomics.notify(this.resting, 0);
  }

  /** Brings home all but the first rival of each thread, which start again. */
  private rebalance(): void {
    if (this.isOutweighed) this.turns.reweigh(this.field.lead.id, SHARE_OUT_OF_FAVOUR);
    this.isLeadFavoured = false;
    if (isOutOfTime(this.run)) return;
    const occupied = new Set<Thread>();
    for (const away of [...this.away.values()]) {
      if (occupied.has(away.thread)) this.recall(away);
      occupied.add(away.thread);
    }
  }

  private recall({ rival, drop }: Away<T>): void {
    drop();
    this.away.delete(rival.id);
    this.turns.add(rival);
  }

  /** Passes on the threads' events, and keeps their endings. */
  private listen(): void {
    for (const thread of new Set([...this.away.values()].map((away) => away.thread))) {
      for (let reply; (reply = thread.receive() as Reply | undefined);) {
        if (reply.race !== this.number || !this.away.has(reply.id)) continue;
        if ('event' in reply) this.publish(reply.id, reply.event);
        else this.replies.push(reply);
      }
    }
  }

  /** The rivals of a thread that has died come home. */
  private *takeReply(): Work<Ending<T> | undefined> {
    this.listen();
    const reply = this.replies.shift();
    if (!reply) {
      for (const away of [...this.away.values()]) if (away.thread.hasEnded) this.recall(away);
      return undefined;
    }
    const { id } = reply;
    const abroad = this.away.get(id)?.rival.abroad;
    this.away.delete(id);
    if (!abroad) return undefined;
    if (!('solved' in reply)) return { id, error: errorIn(reply) };
    try {
      return { id, value: yield* abroad.unpack(reply.solved, this.run) };
    } catch (error) {
      return { id, error };
    }
  }

  private *idle(): Work<undefined> {
    if (!this.away.size) return undefined;
    yield Promise.race([...this.away.values()].map(({ thread }) => thread.idle()));
    try {
      this.run.tick(STEPS_FOR_A_LOOK);
    } catch (error) {
      if (!isStop(error)) throw error;
      this.timeUp ??= { stop: error, at: Date.now() };
    }
    if (!this.timeUp || Date.now() - this.timeUp.at < LAST_WORDS_MS) return undefined;
    for (const { drop } of this.away.values()) drop();
    this.away.clear();
    return undefined;
  }

  private readonly interrupts = (id: string, milliseconds: number): boolean => {
    this.looks++;
    const patience = this.patience.get(id);
    if (patience === undefined || (!this.hasRecruited && !this.isFirstTurnOver)) return false;
    this.listen();
    if (milliseconds >= HASTE_MS && this.replies.some((reply) => 'solved' in reply)) return true;
    if (milliseconds < patience || (this.hasRecruited && this.turns.size === 1)) return false;
    this.patience.set(id, patience * PATIENCE_GROWTH);
    return true;
  };

  /** The entrants' progress goes out in rotation, so that the bus still gets ten events a second. */
  private readonly publish = (id: string, event: CheckerEvent): void => {
    const publish = settingsOf(this.run)?.publish;
    if (event.type === 'warning') return this.run.warn(event.diagnostic);
    if (event.type !== 'progress' || !this.rivalCount) return publish?.(event);
    this.progress.set(id, { ...event, procedure: id });
    if (Date.now() - this.lastProgress < PROGRESS_INTERVAL_MS) return;
    this.lastProgress = Date.now();
    const [[oldest, latest]] = this.progress;
    this.progress.delete(oldest);
    publish?.(latest);
  };
}

/** Of the clauses that differ only in a number, the one with the greatest. */
function furthest(clauses: readonly string[]): string[] {
  const numberIn = (clause = ''): number => Number(/\d[\d,]*/.exec(clause)?.[0].replaceAll(',', '') ?? 0);
  const kept = new Map<string, string>();
  for (const clause of clauses) {
    const shape = clause.replace(/\d[\d,]*|s$/g, '');
    if (numberIn(clause) >= numberIn(kept.get(shape))) kept.set(shape, clause);
  }
  return [...kept.values()];
}

const isOutOfTime = (run: Run): boolean => Date.now() - (settingsOf(run)?.started ?? 0) > run.limits.milliseconds;

function unwrapped<T>(ending: Ending<T>): Win<T> {
  if ('error' in ending) throw ending.error;
  return ending;
}

/** The first answer. If there is none, it throws a `Stop` that says how far each entrant came. */
export function* race<T>(field: Field<T>, run: Run): Work<Win<T>> {
  if (settingsOf(run)) return yield* new Race(field, run).decide();
  return { id: field.lead.id, value: yield* field.lead.start(run) };
}
