import type { Move } from './lifting';

/** States that lead to a bad one, and so must be shown out of reach. */
export interface Obligation extends Move {
  /** Where its inputs lead; absent for bad states. */
  readonly successor?: Obligation;
  /** How many steps it is from a bad state. */
  readonly distance: number;
  /** Grows each time that it has to be looked at again. */
  trouble: number;
}

/** The obligations of each level. The lowest level goes first, and in it the one furthest from a bad state. */
export class Obligations {
  /** The level of the one last taken. */
  level = 0;
  private readonly levels: Obligation[][] = [];

  add(level: number, obligation: Obligation): void {
    while (this.levels.length <= level) this.levels.push([]);
    const list = this.levels[level];
    let at = list.length;
    for (; at > 0 && list[at - 1].distance > obligation.distance; at--) list[at] = list[at - 1];
    list[at] = obligation;
    this.level = Math.min(this.level, level);
  }

  take(top: number): Obligation | undefined {
    for (; this.level <= top && this.level < this.levels.length; this.level++) {
      const obligation = this.levels[this.level].pop();
      if (obligation) return obligation;
    }
    return undefined;
  }
}
