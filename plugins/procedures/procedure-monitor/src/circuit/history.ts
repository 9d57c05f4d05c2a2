import { aggregatesOf, FALSE, subformulas, type Formula } from '@tensekit/syntax';
import type { Core } from '../core';
import type { Window } from '../timing';
import type { Frame, Judge } from './frame';
import type { Moment } from './moment';
import type { Value } from './gates';
import type { Operator } from './search';

/** `keep S goal` by walking back over the rows, for what no key can index. */
export function walkBack(frame: Frame, { keep, goal, strict, window }: Omit<Operator, `${string}Guards`>): Judge {
  const { circuit, run } = frame;
  return (moment, bindings) => {
    let found: Value = false;
    let kept: Value = true;
    for (let row = strict ? moment.previous : moment; row; row = row.previous) {
      run.tick();
      const distance = frame.elapsed(row, moment);
      if (window && distance > window.last) break;
      if (!window || distance >= window.first) found = circuit.or(found, circuit.and(kept, goal(row, bindings)));
      if (found === true || (kept = circuit.and(kept, keep(row, bindings))) === false) break;
    }
    return found;
  };
}

/** Cuts off the rows that no walk into the past can reach any more. */
export class Horizon {
  /** Each subformula before its operands. */
  private readonly nodes: readonly Formula[];
  private readonly windows = new Map<Formula, readonly Window[]>();

  /** `walks` are the searches and tests that walk back. */
  constructor(
    private readonly frame: Frame,
    core: Core,
    demand: Formula,
    walks: ReadonlySet<Formula>,
  ) {
    const leadsToWalk = new Set<Formula>();
    for (const node of subformulas(demand))
      if (walks.has(node) || node.args.some((arg) => leadsToWalk.has(arg))) leadsToWalk.add(node);
    this.nodes = [...leadsToWalk].reverse();
    for (const node of this.nodes) {
      const isSearch = node.op === 'S' && node.args[0] !== FALSE;
      const bounds = isSearch
        ? [node.bound]
        : aggregatesOf(node.test).map(({ bound }) => bound && core.plainBound(bound));
      this.windows.set(
        node,
        bounds.map((bound) => frame.timing.windowOf(bound)),
      );
    }
  }

  /** Returns how many rows it had to look at. */
  cut(): number {
    const { frame } = this;
    const earliest = new Map<Formula, Moment>();
    let oldest = frame.now;
    let steps = 0;
    for (const node of this.nodes) {
      const from = earliest.get(node) ?? frame.now;
      const windows = this.windows.get(node) ?? [];
      if (node.op === 'at' || windows.some(({ last }) => last === Infinity)) return steps;
      let row = node.op === 'S' && !windows.length ? (from.previous ?? from) : from;
      // One window may be asked about at the rows of another.
      for (const { last } of windows)
        for (const end = row; row.previous && frame.elapsed(row.previous, end) <= last; steps++) row = row.previous;
      for (const arg of node.args) if (row.index < (earliest.get(arg) ?? frame.now).index) earliest.set(arg, row);
      if (row.index < oldest.index) oldest = row;
    }
    oldest.previous = undefined;
    return steps;
  }
}
