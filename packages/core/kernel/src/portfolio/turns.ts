import type { CheckerEvent } from '../events';
import { forkRun, Stop, type Run } from '../run';
import type { Work } from '../work';

/** One way to an answer. */
export interface Entrant<T> {
  readonly id: string;
  /** Of a thread's time, against that of the others on it. */
  readonly share: number;
  start(run: Run): Work<T>;
}

export type Ending<T> = { readonly id: string } & ({ readonly value: T } | { readonly error: unknown });

interface Player<T> {
  readonly entrant: Entrant<T>;
  readonly run: Run;
  work?: Work<T>;
  share: number;
  /** The time that it has had, over its share. The least is next. */
  debt: number;
  isInterrupted: boolean;
}

const TURN_MS = 12;

/** Gives generators turns on one thread. */
export class Turns<T> {
  private readonly players = new Map<string, Player<T>>();
  private turnStarted = 0;

  constructor(
    private readonly run: Run,
    private readonly publish: (id: string, event: CheckerEvent) => void,
    /** Asked often during a turn. One that is interrupted starts again at its next turn. */
    private readonly interrupts: (id: string, milliseconds: number) => boolean = () => false,
  ) {}

  get size(): number {
    return this.players.size;
  }

  add(entrant: Entrant<T>): void {
    const { id, share } = entrant;
    const run = forkRun(this.run, {
      publish: (event) => this.publish(id, event),
      onLook: (now) => {
        if (!this.players.has(id) || !(player.isInterrupted ||= this.interrupts(id, now - this.turnStarted))) return;
        throw new Stop('interrupted');
      },
    });
    const player: Player<T> = { entrant, run, share, debt: this.next()?.debt ?? 0, isInterrupted: false };
    this.players.set(id, player);
  }

  reweigh(id: string, factor: number): void {
    const player = this.players.get(id);
    if (player) player.share *= factor;
  }

  /** Lets its `finally` blocks run. */
  remove(id: string): void {
    const work = this.players.get(id)?.work;
    this.players.delete(id);
    work?.return(undefined as T);
  }

  clear(): void {
    for (const id of [...this.players.keys()]) this.remove(id);
  }

  /** Gives one turn, and tells if that was somebody's last. */
  *give(): Work<Ending<T> | undefined> {
    const player = this.next();
    if (!player) return undefined;
    const started = (this.turnStarted = Date.now());
    const ending = yield* this.play(player);
    player.debt += (Date.now() - started + 1) / player.share;
    if (player.isInterrupted && ending) {
      player.work = undefined;
      player.isInterrupted = false;
      return undefined;
    }
    if (ending) this.players.delete(ending.id);
    return ending;
  }

  private *play(player: Player<T>): Work<Ending<T> | undefined> {
    const { id } = player.entrant;
    try {
      const work = (player.work ??= player.entrant.start(player.run));
      let step = work.next();
      while (!step.done) {
        if (step.value) step = yield* this.waiting(work, step.value);
        else if (Date.now() - this.turnStarted < TURN_MS) step = work.next();
        else return undefined;
      }
      return { id, value: step.value };
    } catch (error) {
      return { id, error };
    }
  }

  private *waiting(work: Work<T>, promise: PromiseLike<unknown>): Work<ReturnType<Work<T>['next']>> {
    let value: unknown;
    try {
      value = yield promise;
    } catch (error) {
      return work.throw(error);
    }
    this.turnStarted = Date.now();
    return work.next(value);
  }

  private next(): Player<T> | undefined {
    let least: Player<T> | undefined;
    for (const player of this.players.values()) if (!least || player.debt < least.debt) least = player;
    return least;
  }
}
