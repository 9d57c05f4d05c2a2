import { Stop } from '@tensekit/kernel';
import type { Gaps } from './gaps';
import type { Actor, MachineEvent, Timer, World } from './world';
import { elapsed, NO_TIMERS, started, whenDue, without, type Zone } from './zones';

const TICKS_PER_MS = 1000;
/** `setTimeout` takes no more. */
const LONGEST_DELAY = 2 ** 31 - 1;
const MAX_ALIKE = 12;

/** XState's scheduler, over a clock that has no one time: the zone holds all that are possible. */
export class Scheduler {
  timers: readonly Timer[] = [];
  zone: Zone = NO_TIMERS;

  constructor(
    private readonly isTimed: boolean,
    private readonly typeOf: (event: MachineEvent) => string,
    private readonly gaps: Gaps,
    private readonly abort: (reason: Error) => never,
  ) {}

  reset({ timers, zone }: Pick<World, 'timers' | 'zone'> = { timers: [], zone: NO_TIMERS }): void {
    this.timers = timers;
    this.zone = zone;
  }

  schedule(source: Actor, target: Actor, event: MachineEvent, delay: number, id?: string): void {
    const type = this.typeOf(event);
    if (this.timers.filter((timer) => timer.source === source && this.typeOf(timer.event) === type).length >= MAX_ALIKE)
      this.abort(
        new Stop(
          `more than ${MAX_ALIKE} delayed ${type} events are pending at once; give the delay an id, and cancel it first`,
        ),
      );
    if (delay > LONGEST_DELAY)
      this.gaps.add({
        code: 'long-delay',
        message: `the delay of ${type} is too long for setTimeout, which would not wait at all`,
      });
    this.loseHandle(source, id);
    this.timers = [...this.timers, { source, target, event, id, hasHandle: true }];
    const milliseconds = delay > 0 && delay <= LONGEST_DELAY ? delay : 0;
    if (this.isTimed) this.zone = started(this.zone, Math.round(milliseconds * TICKS_PER_MS));
  }

  cancel(source: Actor, id: string): void {
    this.remove((timer) => timer.hasHandle && timer.source === source && timer.id !== undefined && timer.id === id);
  }

  cancelAll(source: Actor): void {
    this.remove((timer) => timer.hasHandle && timer.source === source);
  }

  /** Takes a timer out as it fires. False if another must fire first. */
  expire(timer: Timer): boolean {
    const zone = this.isTimed ? whenDue(this.zone, this.timers.indexOf(timer)) : this.zone;
    if (!zone) return false;
    this.zone = zone;
    this.remove((other) => other === timer);
    this.loseHandle(timer.source, timer.id);
    return true;
  }

  letTimePass(): void {
    this.zone = elapsed(this.zone);
  }

  private loseHandle(source: Actor, id: string | undefined): void {
    if (id === undefined) return;
    this.timers = this.timers.map((timer) =>
      timer.source === source && timer.id === id ? { ...timer, hasHandle: false } : timer,
    );
  }

  private remove(isGone: (timer: Timer) => boolean): void {
    for (let index = this.timers.length - 1; index >= 0; index--) {
      if (this.isTimed && isGone(this.timers[index])) this.zone = without(this.zone, index);
    }
    this.timers = this.timers.filter((timer) => !isGone(timer));
  }
}
