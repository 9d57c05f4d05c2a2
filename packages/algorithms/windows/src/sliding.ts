import type { Run } from '@tensekit/kernel';
import {
  Amount,
  compileExpression,
  compileIdentity,
  wordSource,
  type Locate,
  type TermSource,
  type Word,
} from '@tensekit/models';
import { partsOfExpression, ZERO, type Aggregate, type Formula } from '@tensekit/syntax';
import { createAccumulator } from './accumulator';
import { Edge } from './edge';
import { Distinct, Pivoted, type RangeAggregate } from './ranges';
import type { Selection } from './selection';

/** What a procedure tells the windows of one test on a finite word. */
export interface WindowSetting {
  readonly word: Word;
  readonly run: Run;
  readonly locate?: Locate;
  /** The first event of the case that is being judged. */
  firstOfCase(): number;
  /** The events at which the operand with this index holds. It is asked when a window first needs them. */
  select(operand: number): Selection;
}

/** Windows that walk so many events one by one, beyond 20 for each row, earn a warning. */
const LONG_WALK = 2e7;

class Windows {
  readonly source: TermSource<number>;

  constructor(
    private readonly node: Formula,
    private readonly setting: WindowSetting,
  ) {
    const { word, run, locate } = setting;
    this.source = {
      ...wordSource(word, run, locate),
      aggregate: (aggregate) => {
        let sliding: ((at: number) => Amount) | undefined;
        return (at) => (sliding ??= this.sliding(aggregate))(at);
      },
    };
  }

  private sliding(aggregate: Aggregate): (at: number) => Amount {
    const { setting } = this;
    const { fn, op, bound, filter } = aggregate;
    if (op !== 'window' || setting.word.loop) throw new TypeError(`no window serves ${fn}${aggregate.range} here`);
    const selection = setting.select(filter);
    const { times } = setting.word;
    const far = new Edge(selection, times, bound?.upper, bound?.upperOpen ?? false);
    const near = new Edge(selection, times, bound?.lower ?? { value: ZERO }, !bound?.lowerOpen);
    const ranges = this.indexed(aggregate, selection) ?? this.walking(aggregate, selection);
    const overNothing = createAccumulator(fn).result();
    return (at) => {
      const group = selection.current();
      if (!group) return overNothing;
      const first = setting.firstOfCase();
      const from = far.seek(group, at, first);
      const to = near.seek(group, at, first);
      return from < to ? ranges.over(group, from, to) : overNothing;
    };
  }

  /** Nothing if what an event adds depends on the bindings. */
  private indexed({ fn, value }: Aggregate, selection: Selection): RangeAggregate | undefined {
    const { source, node, setting } = this;
    const { word, run } = setting;
    const parts = value ? partsOfExpression(value) : [];
    const inner = parts.filter((part) => part.kind === 'aggregate');
    const varies =
      parts.some(({ kind }) => kind === 'field') || inner.some(({ filter }) => node.args[filter].free.length);
    if (selection.accepts || varies) return undefined;
    const out = new Amount();
    if (!value) return { over: (_group, from, to) => out.set('number', to - from, 1) };
    if (fn !== 'distinct') return new Pivoted(fn, selection, compileExpression(value, source), run);
    // It reads all events ahead, and an inner window can be read only in the case at hand.
    if (inner.length) return undefined;
    const column = value.kind === 'name' ? word.column(value.text) : undefined;
    const keys = column?.measure ? undefined : column?.keys();
    if (column && keys) return new Distinct(selection, (event) => keys[event], column.keyCount, run);
    const identityAt = compileIdentity(value, source);
    const numbers = new Map<string | undefined, number>([[undefined, 0]]);
    const keyAt = (event: number): number => {
      const identity = identityAt(event);
      if (!numbers.has(identity)) numbers.set(identity, numbers.size);
      return numbers.get(identity) as number;
    };
    return new Distinct(selection, keyAt, selection.events.length + 1, run);
  }

  private walking({ fn, value }: Aggregate, { events, accepts }: Selection): RangeAggregate {
    const { word, run } = this.setting;
    const valueAt = value && (fn === 'distinct' ? compileIdentity : compileExpression)(value, this.source);
    let patience = LONG_WALK + 20 * word.length;
    return {
      over(_group, from, to) {
        const accumulator = createAccumulator(fn);
        for (let index = from; index < to; index++) {
          if (!accepts || accepts(events[index])) accumulator.add(valueAt?.(events[index]));
          run.tick();
          if (--patience === 0) warnOfLongWalk(run);
        }
        return accumulator.result();
      },
    };
  }
}

function warnOfLongWalk(run: Run): void {
  run.warn({
    code: 'quadratic',
    message: 'this check may take quadratic time: a window reads a variable in a way that no index serves',
    hint: 'inside a window, read the variable only in equalities joined by &, such as user = x.user, or shorten the window',
  });
}

/** The columns of a word and the windows of one test on it, for `compileTest` and its kin. */
export const windowSource = (node: Formula, setting: WindowSetting): TermSource<number> =>
  new Windows(node, setting).source;
