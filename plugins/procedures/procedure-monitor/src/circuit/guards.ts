import type { Column } from '../columns';
import { Moment, NO_BINDINGS, type Bindings } from './moment';

/** A link, with numbers for its names. `column` is -1 where the link asks that the field be missing. */
export interface Probe {
  readonly variable: number;
  readonly field: number;
  readonly column: number;
}

/** A compiled cue. A row and some bindings meet its links exactly if both have a key, and the same. */
export class Guard {
  constructor(
    readonly when: Column,
    readonly probes: readonly Probe[],
  ) {}

  keyOfRow({ texts }: Moment): string | undefined {
    let key = '';
    for (const { column } of this.probes) {
      const text = column < 0 ? '' : texts[column];
      if (text === undefined) return undefined;
      key = extended(key, text);
    }
    return key;
  }

  keyOfBindings(bindings: Bindings): string | undefined {
    let key = '';
    for (const { variable, field, column } of this.probes) {
      const text = bindings[variable].texts[field];
      if ((text === undefined) !== column < 0) return undefined;
      key = extended(key, text ?? '');
    }
    return key;
  }

  /** Stand-ins for the variables, which have only the values that this row links them to. */
  bindingsMeeting(row: Moment): Bindings {
    if (!this.probes.length) return NO_BINDINGS;
    const bindings: Moment[] = [];
    for (const { variable, field, column } of this.probes) {
      bindings[variable] ??= new Moment(-1, row.tick, row.grid, row.texts.slice());
      (bindings[variable].texts as (string | undefined)[])[field] = row.texts[column];
    }
    return bindings;
  }
}

/** Values are never empty, and the length tells where one ends. */
const extended = (key: string, text: string): string => (key && text ? `${key.length}:${key}${text}` : key || text);

export interface Sleeper {
  readonly bindings: Bindings;
  done: boolean;
}

/** Those who wait for the rows that meet one guard, by key. */
export class Dormitory<T extends Sleeper> {
  private readonly rooms = new Map<string, T[]>();

  constructor(readonly guard: Guard) {}

  add(sleeper: T): void {
    const key = this.guard.keyOfBindings(sleeper.bindings);
    if (key !== undefined && !this.rooms.get(key)?.push(sleeper)) this.rooms.set(key, [sleeper]);
  }

  /** Wakes those whom the row concerns. Those who are not done then sleep on. */
  wake(row: Moment, event: number, visit: (sleeper: T) => void): void {
    if (this.guard.when.bytes[event] === 0) return;
    const key = this.guard.keyOfRow(row);
    const room = key === undefined ? undefined : this.rooms.get(key);
    if (!room) return;
    for (const sleeper of room) if (!sleeper.done) visit(sleeper);
    this.tidyRoom(room, key as string);
  }

  tidy(): void {
    this.rooms.forEach((room, key) => this.tidyRoom(room, key));
  }

  private tidyRoom(room: T[], key: string): void {
    let length = 0;
    for (const sleeper of room) if (!sleeper.done) room[length++] = sleeper;
    if (length === 0) this.rooms.delete(key);
    else if (length < room.length) room.length = length;
  }
}
