import type { Formula } from '@tensekit/syntax';
import { buildExplanation } from '../explanation';
import { guarded } from '../faults';
import type { Inquiry } from '../inquiry';
import type { Excerpt, Model, Monitor, Outcome, Sighting } from '../interfaces';
import type { MonitorEvent, WatcherState } from '../jobs';
import { flagOption } from '../options';
import type { Plan } from '../planner';
import type { Explanation, Result } from '../results';
import { isStop, Stop } from '../run';
import { finishSync, type Eventually } from '../work';

/** Sixty-four bits of FNV-1a, in two lanes. Ids are stored by whoever receives them, so it must never change. */
function digest(text: string): string {
  let [high, low] = [0x811c9dc5, 0x2545f491];
  for (let at = 0; at < text.length; at++) {
    high = Math.imul(high ^ text.charCodeAt(at), 0x01000193);
    low = Math.imul(low ^ text.charCodeAt(at) ^ (high >>> 13), 0x85ebca6b);
  }
  return [high, low].map((lane) => (lane >>> 0).toString(16).padStart(8, '0')).join('');
}

type Identity = Omit<WatcherState, 'state'>;

/** One property's monitor. After a budget or a fault has ended it, it has its result and takes no more rows. */
export class Watcher {
  finished = false;
  private reported: number;
  private replayed: number;

  constructor(
    private readonly monitor: Monitor,
    private readonly plan: Plan,
    private readonly inquiry: Inquiry,
    private readonly identity: Identity,
    private readonly print: (formula: Formula) => string,
  ) {
    ({ reported: this.reported, replayed: this.replayed } = identity);
  }

  /** Whether waiting can change what it knows. */
  get heedsTime(): boolean {
    return !this.finished && this.monitor.idle !== undefined;
  }

  push(rows: Model): MonitorEvent[] {
    return this.step(() => ({ violations: this.monitor.push(rows) }));
  }

  idle(since: number, now: number): MonitorEvent[] {
    return this.step(() => ({ violations: this.monitor.idle?.(since, now) ?? [] }));
  }

  end(): MonitorEvent[] {
    return this.step(() => this.monitor.end());
  }

  stop(cause: Stop): MonitorEvent[] {
    return this.monitor.stop
      ? this.step(() => ({ violations: [], outcome: this.monitor.stop?.() }))
      : this.abandon(cause);
  }

  save(): WatcherState | undefined {
    const { reported, replayed } = this;
    const state = this.finished ? undefined : this.call(() => this.monitor.save?.());
    return state === undefined ? undefined : { ...this.identity, reported, replayed, state };
  }

  /** Ends it before the stream does. What is open stays open, but a violation that was certain still is. */
  abandon(cause: unknown): MonitorEvent[] {
    if (this.finished) return [];
    this.finished = true;
    const notes = isStop(cause) && this.reported && [`the stream was not read to its end: ${cause.message}`];
    return [
      { type: 'result', result: notes ? this.inquiry.finish({ verdict: 'fails', notes }) : this.inquiry.fail(cause) },
    ];
  }

  private call<T>(work: () => Eventually<T>): T {
    return finishSync(guarded(this.plan.entry, work));
  }

  private step(advance: () => { violations: readonly Sighting[]; outcome?: Outcome }): MonitorEvent[] {
    if (this.finished) return [];
    const events: MonitorEvent[] = [];
    try {
      const { violations, outcome } = this.call(advance);
      for (const sighting of violations) events.push(this.report(sighting));
      if (!outcome) return events;
      this.finished = true;
      return [...events, { type: 'result', result: this.inquiry.finish(this.resultOf(outcome)) }];
    } catch (error) {
      return [...events, ...this.abandon(error)];
    }
  }

  private report({ subject, excerpt: excerptOf, ...violation }: Sighting): MonitorEvent {
    const excerpt = excerptOf && this.call(excerptOf);
    const { name, formula } = this.identity;
    const id = digest(JSON.stringify([name, formula, subject ?? `${violation.row} ${violation.time ?? ''}`]));
    const replayed = excerpt !== undefined && this.replay(excerpt);
    const explanation = replayed && this.explain(excerpt);
    this.reported++;
    if (replayed) this.replayed++;
    return { type: 'violation', name, violation, id, replayed, ...(explanation && { explanation }) };
  }

  private replay({ model, formula, evidence, steps }: Excerpt): boolean {
    const { question, procedure } = this.plan;
    const { run } = this.inquiry;
    const confirm = (): Eventually<boolean | undefined> =>
      question.definition?.confirm({ ...question, model, formula }, evidence, run);
    const confirmed = this.call(() => run.within(steps, confirm));
    if (confirmed !== false) return confirmed === true;
    throw new Stop(
      `the semantics ${question.semantics} rejects a violation that ${procedure.id} found; please report this fault`,
    );
  }

  private explain({ model, formula, evidence, steps }: Excerpt): Explanation | undefined {
    const { question } = this.plan;
    const { run, options } = this.inquiry;
    if (!flagOption(options, 'explain')) return undefined;
    const limited = <T>(work: () => Eventually<T>): T | undefined => this.call(() => run.within(steps, work));
    const account = limited(() => question.definition?.explain?.({ ...question, model, formula }, evidence, run));
    return account && limited(() => buildExplanation(account, formula, this.print));
  }

  private resultOf({ evidence: _evidence, ...answer }: Outcome): Result {
    const { reported, replayed } = this;
    if (!reported || answer.verdict !== 'fails') return answer;
    if (!replayed || replayed === reported) return { ...answer, replayed: replayed > 0 };
    const note = `the semantics replayed ${replayed} of the ${reported} violations`;
    return { ...answer, replayed: true, notes: [...(answer.notes ?? []), note] };
  }
}
