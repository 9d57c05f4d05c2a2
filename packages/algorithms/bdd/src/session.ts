import type { Run, Work } from '@tensekit/kernel';
import type { Keeper, Manager, Plan, RootSource } from './manager';
import { Operation, SUSPENDED, type Frame } from './operations';
import type { Assignment } from './reading';
import type { Bdd } from './table';

/** Some milliseconds. */
const STEPS_IN_TURN = 60_000;
const STEPS_FOR_CALL = 4;
const SIFTING_STEPS_IN_STEP = 6;
const GAVE_UP = -2;

/**
 * One run's use of a manager. Every function that it returns is held, and so safe from the collector, until `release`
 * or `close`. Operands must be held, or kept by the manager. A session that is dropped or stopped at any point leaves
 * the manager fit for the next.
 */
export class Session implements Keeper, RootSource {
  readonly sources = new Set<RootSource>();
  private readonly held: Bdd[] = [];
  private readonly kept: Bdd[] = [];
  private readonly frames: Frame[] = [];
  private untilPause = STEPS_IN_TURN;

  constructor(
    readonly manager: Manager,
    readonly run: Run,
  ) {
    manager.sources.add(this);
  }

  close(): void {
    this.manager.sources.delete(this);
  }

  addRoots(roots: Bdd[]): void {
    for (const f of this.held) roots.push(f);
    for (const f of this.kept) roots.push(f);
    for (const source of this.sources) source.addRoots(roots);
    for (const { f, g, low } of this.frames) roots.push(f, g, low);
  }

  hold(f: Bdd): Bdd {
    this.held.push(f);
    return f;
  }

  /** Holds a function until the session is closed, whatever is released. */
  keep(f: Bdd): Bdd {
    this.kept.push(f);
    return f;
  }

  /** A point to `release` back to. */
  mark(): number {
    return this.held.length;
  }

  /** Lets go of all that was returned since the mark, but for `f`, which it gives back, and `others`. */
  release(mark: number, f: Bdd = 0, others?: readonly Bdd[]): Bdd {
    this.held.length = mark;
    this.frames.length &&= 0;
    if (others) for (const other of others) this.held.push(other);
    return f > 1 ? this.hold(f) : f;
  }

  variable(variable: number): Bdd {
    this.makeRoom(1);
    return this.hold(this.manager.table.make(this.manager.levelOf[variable], 0, 1));
  }

  /** The conjunction that gives these variables their values. */
  cube(variables: readonly number[], values: Assignment): Bdd {
    this.makeRoom(variables.length);
    const { table, levelOf, variableAt } = this.manager;
    const levels = new Int32Array(variables.length);
    for (let i = 0; i < levels.length; i++) levels[i] = levelOf[variables[i]];
    levels.sort();
    let cube = 1;
    for (let i = levels.length - 1; i >= 0; i--)
      cube = values[variableAt[levels[i]]] ? table.make(levels[i], 0, cube) : table.make(levels[i], cube, 0);
    return this.hold(cube);
  }

  /** The function that says of each of these variables `v` that `v + 1`, the other one of its group, equals it. */
  unchanged(variables: readonly number[]): Bdd {
    this.makeRoom(3 * variables.length);
    const { table, levelOf } = this.manager;
    let frame = 1;
    for (const level of variables.map((variable) => levelOf[variable]).sort((a, b) => b - a))
      frame = table.make(level, table.make(level + 1, frame, 0), table.make(level + 1, 0, frame));
    return this.hold(frame);
  }

  and(f: Bdd, g: Bdd): Work<Bdd> {
    return this.apply(Operation.And, f, g, 0, Infinity);
  }

  or(f: Bdd, g: Bdd): Work<Bdd> {
    return this.apply(Operation.And, f ^ 1, g ^ 1, 1, Infinity);
  }

  /** The conjunction, unless it takes more than about so many steps, each of which makes at most one node. */
  *andWithin(f: Bdd, g: Bdd, steps: number): Work<Bdd | undefined> {
    const result = yield* this.apply(Operation.And, f, g, 0, steps);
    return result === GAVE_UP ? undefined : result;
  }

  *ite(condition: Bdd, then: Bdd, otherwise: Bdd): Work<Bdd> {
    const mark = this.mark();
    const [first, second] = [yield* this.and(condition, then), yield* this.and(condition ^ 1, otherwise)];
    return this.release(mark, yield* this.or(first, second));
  }

  iff(f: Bdd, g: Bdd): Work<Bdd> {
    return this.ite(f, g, g ^ 1);
  }

  /** The conjunction of all, in a balanced tree. */
  *all(functions: readonly Bdd[]): Work<Bdd> {
    const mark = this.mark();
    let round = functions;
    while (round.length > 1) {
      const next: Bdd[] = [];
      for (let i = 0; i < round.length; i += 2) next.push(yield* this.and(round[i], round[i + 1] ?? 1));
      this.release(mark, 0, (round = next));
    }
    return this.release(mark, round[0] ?? 1);
  }

  *any(functions: readonly Bdd[]): Work<Bdd> {
    return (yield* this.all(functions.map((f) => f ^ 1))) ^ 1;
  }

  /** `f & g`, quantified and renamed as the plan says. */
  product(f: Bdd, g: Bdd, plan: Plan): Work<Bdd> {
    return this.apply(plan.id, f, g, 0, Infinity, plan);
  }

  /** For use once; a plan that is kept also keeps its results in the cache. */
  exists(f: Bdd, quantified: readonly number[]): Work<Bdd> {
    return this.product(f, 1, this.manager.plan({ quantified }));
  }

  /** A function that equals `f` wherever `care` holds, and is usually smaller. */
  restrict(f: Bdd, care: Bdd): Work<Bdd> {
    return this.apply(Operation.Restrict, f, care, 0, Infinity);
  }

  /** Improves the order now, for at most about so many steps. This also happens by itself as the diagrams grow. */
  *sift(steps = Infinity): Work<void> {
    this.manager.endSifting();
    this.manager.collect(0, this.run, false);
    this.manager.beginSifting(steps);
    yield* this.awaitOrder();
  }

  private makeRoom(nodes: number): void {
    this.manager.endSifting();
    if (this.manager.table.free < nodes) this.manager.collect(nodes, this.run, false);
  }

  private *awaitOrder(): Work<void> {
    while (this.manager.isSifting) {
      if (this.spend(Math.ceil(this.manager.siftOn(this.run) / SIFTING_STEPS_IN_STEP))) yield;
    }
  }

  /** Whether it is time to pause. */
  private spend(steps: number): boolean {
    this.run.tick(steps);
    if ((this.untilPause -= steps) > 0) return false;
    this.untilPause = STEPS_IN_TURN;
    return true;
  }

  private *apply(operation: number, f: Bdd, g: Bdd, flip: number, limit: number, plan?: Plan): Work<Bdd> {
    const { manager, frames, run } = this;
    const { table } = manager;
    let version = -1;
    let steps = 0;
    if (frames.length > 0) frames.length = 0;
    for (;;) {
      if (!manager.isSifting && table.free < frames.length + 64) manager.collect(frames.length + 64, run);
      if (manager.isSifting) yield* this.awaitOrder();
      // Frames name levels, so in a new order the operation starts again, with twice the room before the next sifting.
      if (version !== manager.version && frames.length > 0) {
        frames.length = 0;
        manager.siftingSize = Math.max(manager.siftingSize, 2 * steps);
      }
      version = manager.version;
      if (plan) manager.load(plan);
      const fuel = (table.fuel = Math.min(table.free - frames.length, STEPS_IN_TURN, limit + 1 - steps) | 0);
      const result = frames.length > 0 ? table.resume(frames) : table.start(operation, f, g, frames);
      const spent = fuel - table.fuel;
      steps += spent;
      manager.steps += spent + STEPS_FOR_CALL;
      if (result !== SUSPENDED) this.held.push(result);
      if (this.spend(spent + STEPS_FOR_CALL)) {
        manager.adaptCache(steps, run);
        yield;
      }
      if (result !== SUSPENDED) return result ^ flip;
      if (steps > limit) {
        frames.length = 0;
        return GAVE_UP;
      }
      manager.adaptCache(steps, run);
    }
  }
}
