import type { Run } from '@tensekit/kernel';
import type { Instant, Tick, Timing } from '../timing';
import type { Collection } from './collection';
import type { Circuit, Value } from './gates';
import { Moment, type Bindings } from './moment';
import type { SnapshotReader, SnapshotWriter } from './snapshot';

/** A compiled subformula. */
export type Judge = (moment: Moment, bindings: Bindings) => Value;

/** What all parts of one engine share: the row that is being read, and the tools. */
export class Frame {
  now: Moment;
  /** The row's place in its batch. */
  event = 0;
  caseNumber = 0;
  /** Whether a search may start at an old row, and must then catch up. */
  linksForward = false;

  constructor(
    readonly circuit: Circuit,
    readonly timing: Timing,
    readonly run: Run,
  ) {
    this.now = new Moment(-1, 0, timing.grid, []);
  }

  elapsed(from: Instant, to: Instant): Tick {
    return this.timing.tickOf(to) - this.timing.tickOf(from);
  }
}

/** An operator that keeps a state for each case. Each method is about the frame's case. */
export interface Stage {
  /** Of one that has a state to save: its subformula. */
  readonly name?: string;
  /** Takes the present row. The stages of its operands have taken it already. */
  step(): void;
  /** Called once nothing more is judged at the present row. */
  commit?(): void;
  /** Forgets what time has made useless, before a collection. */
  tidy?(): void;
  /** Keeps the values that it holds. */
  keep?(collection: Collection): void;
  /** Drops what the collection has not reached. */
  sweep?(collection: Collection): void;
  /** Settles what the time of the frame's moment settles, though no row has come. */
  expire?(): void;
  end?(): void;
  /** These two are about all cases. */
  save?(writer: SnapshotWriter): unknown;
  restore?(saved: unknown, reader: SnapshotReader): void;
}
