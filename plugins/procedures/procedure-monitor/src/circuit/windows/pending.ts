import { byCase } from '../../saved';
import type { Collection } from '../collection';
import type { Frame, Stage } from '../frame';
import { current, type Gate, type Value } from '../gates';
import type { Bindings, Moment } from '../moment';
import type { SavedValue, SnapshotReader, SnapshotWriter } from '../snapshot';
import type { Mark } from './listed';

/** Where a term is judged. `windows` has the rows of each of its aggregates that has no running total. */
export interface Scene {
  readonly row: Moment;
  readonly bindings: Bindings;
  readonly windows: readonly (readonly Member[])[];
}

/** A row of a window, as the scene of the aggregate's own term. */
export interface Member extends Scene, Mark {}

interface Waiter {
  readonly scene: Scene;
  readonly promise: Gate;
  /** Some of the members whose filter is not known yet, and at least all of those. */
  readonly unknown: Member[];
}

interface SavedScene {
  readonly row: number;
  /** Whether the filter holds or, for the scene of the test itself, its gate. */
  readonly value: SavedValue;
  readonly windows: readonly (readonly SavedScene[])[];
}

interface SavedWaiters {
  readonly case: number;
  readonly tests: readonly (SavedScene & { readonly bindings: number })[];
}

const membersOf = ({ windows }: Scene): Member[] => windows.flat().flatMap((member) => [member, ...membersOf(member)]);
const isUnknown = ({ value }: Member): boolean => typeof current(value) !== 'boolean';

/** A test whose windows look ahead. It is unknown until the filter is known at each of their rows. */
export class PendingTests implements Stage {
  private readonly waiters: (Waiter[] | undefined)[] = [];

  constructor(
    readonly name: string,
    private readonly frame: Frame,
    private readonly test: (scene: Scene) => boolean,
  ) {}

  judge(scene: Scene): Value {
    const unknown = membersOf(scene).filter(isUnknown);
    if (!unknown.length) return this.test(scene);
    const promise = this.frame.circuit.promise();
    (this.waiters[this.frame.caseNumber] ??= []).push({ scene, promise, unknown });
    return promise;
  }

  step(): void {
    this.retain(({ scene, promise, unknown }) => {
      while (unknown.length && !isUnknown(unknown[unknown.length - 1])) unknown.pop();
      if (!unknown.length) this.frame.circuit.fulfil(promise, this.test(scene));
      return unknown.length > 0;
    });
  }

  expire(): void {
    this.step();
  }

  end(): void {
    this.step();
  }

  keep(collection: Collection): void {
    for (const { unknown } of this.waiters[this.frame.caseNumber] ?? [])
      for (const member of unknown) member.value = collection.keep(member.value);
  }

  sweep(collection: Collection): void {
    this.retain(({ promise }) => collection.reached(promise));
  }

  save(writer: SnapshotWriter): SavedWaiters[] {
    const saved = ({ row, windows }: Scene, value: Value): SavedScene => ({
      row: writer.row(row),
      value: writer.value(value),
      windows: windows.map((members) => members.map((member) => saved(member, member.value))),
    });
    return byCase(this.waiters, (waiters) => ({
      tests: waiters.map(({ scene, promise }) => ({
        ...saved(scene, promise),
        bindings: writer.bindings(scene.bindings),
      })),
    }));
  }

  restore(saved: readonly SavedWaiters[], reader: SnapshotReader): void {
    const restored = ({ row, value, windows }: SavedScene, bindings: Bindings): Member => ({
      row: reader.row(row),
      value: reader.value(value),
      bindings,
      windows: windows.map((members) => members.map((member) => restored(member, bindings))),
    });
    for (const { case: caseNumber, tests } of saved) {
      const scenes = tests.map((test) => restored(test, reader.bindings(test.bindings)));
      this.waiters[caseNumber] = scenes.map((scene) => ({
        scene,
        promise: scene.value as Gate,
        unknown: membersOf(scene),
      }));
    }
  }

  private retain(wanted: (waiter: Waiter) => boolean): void {
    const { caseNumber, run } = this.frame;
    const waiters = this.waiters[caseNumber]?.filter(wanted);
    run.tick(waiters?.length ?? 0);
    this.waiters[caseNumber] = waiters?.length ? waiters : undefined;
  }
}
