import type { Frame, Judge } from '../frame';
import type { Value } from '../gates';
import type { Guard } from '../guards';
import type { Bindings } from '../moment';

/** The formula of a window, and the keys under which it files rows. Its guards all probe the same fields, in order. */
export class Filter {
  private readonly offered: string[] = [];

  /** Unless it is `exact`, the formula reads more than the key, and is judged only when a variable's row is known. */
  constructor(
    private readonly frame: Frame,
    readonly judge: Judge,
    private readonly guards: readonly Guard[],
    readonly exact: boolean,
  ) {}

  keyOf(bindings: Bindings): string | undefined {
    return this.guards[0]?.keyOfBindings(bindings);
  }

  /** Names each key for which the present row may count, once, with whether it does. */
  offer(take: (key: string, value: Value) => void): void {
    const { now, event } = this.frame;
    const { offered, guards } = this;
    if (guards.length > 1) offered.length = 0;
    for (const guard of guards) {
      const key = guard.when.bytes[event] ? guard.keyOfRow(now) : undefined;
      if (key === undefined || offered.includes(key)) continue;
      if (guards.length > 1) offered.push(key);
      const value = this.exact ? this.judge(now, guard.bindingsMeeting(now)) : true;
      if (value !== false) take(key, value);
    }
  }
}
