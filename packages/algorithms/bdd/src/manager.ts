import type { Run } from '@tensekit/kernel';
import { Operation, Operations, Role } from './operations';
import { Sifting, type Group } from './sifting';
import type { Bdd } from './table';

/** What a product does besides conjoining its operands. A renaming stays within a group of variables. */
export interface PlanSettings {
  readonly quantified?: readonly number[];
  /** The first operand's variable `v` is read as `v + 1`, which that operand must not depend on. */
  readonly readAsNext?: readonly number[];
  /** The result has `v - 1` in place of `v`. So `v - 1` must be quantified, or absent. */
  readonly writtenAsPrevious?: readonly number[];
}

export interface Plan extends PlanSettings {
  readonly id: number;
  /** Its form by levels, which is valid for one order. */
  compiled?: { readonly version: number; readonly roles: Uint8Array; readonly lastLevel: number };
}

export interface RootSource {
  addRoots(roots: Bdd[]): void;
}

/** Whoever keeps functions from the collector: a manager for good, or a session until it is closed. */
export interface Keeper {
  /** Each is asked for its functions at every collection. */
  readonly sources: Set<RootSource>;
  keep(f: Bdd): Bdd;
}

/** Up to these sizes, the table and the cache grow merely because they are busy. */
const AMPLE_CAPACITY = 2 ** 16;
const AMPLE_CACHE = 2 ** 16;
const MAX_CACHE = 2 ** 25;
const FIRST_SIFTING_SIZE = 4000;
/** Sifting pays best while the diagrams are small, so it always gets as much as if so many steps had gone before. */
const STEPS_ON_CREDIT = 300_000;
const MOST_SIFTING_SHARE = 8;
const LEAST_TRIAL = 0.25;
const TRIAL_FOR_GAIN = 5;

/** The variables, their order, and the nodes. All work on them is done through a `Session`. */
export class Manager implements Keeper {
  readonly table = new Operations();
  readonly sources = new Set<RootSource>();
  readonly levelOf: number[] = [];
  variableAt: number[] = [];
  /** Changes whenever the levels do. */
  version = 0;
  /** The steps of all operations so far: a measure of time that is the same in every run. */
  steps = 0;
  /** The nodes alive at the last collection, and the most at any. */
  alive = 0;
  peak = 0;
  siftings = 0;
  /** The number of live nodes at which the order is next improved. */
  siftingSize = FIRST_SIFTING_SIZE;
  private readonly order: Group[] = [];
  private readonly kept = new Set<Bdd>();
  private nextPlan: number = Operation.FirstPlan;
  private sifting?: { readonly work: Sifting; readonly sizeBefore: number; readonly allowance: number };
  /** The steps of sifting allowed for each step of an operation. It follows how well sifting has paid. */
  private siftingShare = MOST_SIFTING_SHARE;
  private stepsAtSifting = 0;
  private stepsAtCacheGrowth = 0;
  private collectionsSinceGrowth = 0;

  /** Makes groups of new variables, which sifting keeps together, side by side from the top or just below the group of `below`. */
  addGroups(sizes: readonly number[], below?: number): Group[] {
    this.endSifting();
    let count = this.levelOf.length;
    const groups = sizes.map((size) => Array.from({ length: size }, () => count++));
    const place = below === undefined ? 0 : this.order.findIndex((group) => group.includes(below)) + 1;
    for (const group of [...groups, ...this.order.splice(place)]) this.order.push(group);
    const { table, variableAt, levelOf } = this;
    const alive = table.gather(this.roots());
    this.takeOrder();
    for (let i = 0; i < alive; i++) table.nodes[table.queue[i]] = levelOf[variableAt[table.nodes[table.queue[i]]]];
    table.keepOnly(alive);
    return groups;
  }

  /** Keeps a function for as long as the manager lives. */
  keep(f: Bdd): Bdd {
    this.kept.add(f);
    return f;
  }

  plan(settings: PlanSettings): Plan {
    const { quantified, readAsNext, writtenAsPrevious } = settings;
    return { id: this.nextPlan++, quantified, readAsNext, writtenAsPrevious, compiled: undefined };
  }

  /** Tells the table which product runs next. */
  load(plan: Plan): void {
    if (plan.compiled?.version !== this.version) plan.compiled = this.compile(plan);
    this.table.plan = plan.id;
    this.table.roles = plan.compiled.roles;
    this.table.lastLevel = plan.compiled.lastLevel;
  }

  get isSifting(): boolean {
    return this.sifting !== undefined;
  }

  /** Frees the dead nodes, and sees to it that at least so many are free. It may begin to sift. */
  collect(needed: number, run: Run, maySift = true): void {
    const { table } = this;
    const roots = this.roots();
    const alive = (this.alive = table.gather(roots));
    this.peak = Math.max(this.peak, alive);
    const sifts = maySift && alive >= this.siftingSize;
    const isBusy = table.capacity < AMPLE_CAPACITY && ++this.collectionsSinceGrowth > table.capacity >> 14;
    try {
      if (isBusy || (!sifts && alive > table.capacity * 0.4)) this.grow(run);
      while (table.capacity - 1 - alive < 2 * needed) this.grow(run);
    } finally {
      table.keepOnly(alive);
    }
    if (sifts) this.beginSifting((this.steps - this.stepsAtSifting + STEPS_ON_CREDIT) * this.siftingShare, roots);
  }

  /** A cache that is too small for an operation can make it exponential. `steps` are those of the one that runs. */
  adaptCache(steps: number, run: Run): void {
    const { cacheSize, capacity } = this.table;
    const isBusy = this.steps - this.stepsAtCacheGrowth > 4 * cacheSize && cacheSize < AMPLE_CACHE;
    if (cacheSize >= MAX_CACHE || !(isBusy || 2 * cacheSize < capacity || steps > 4 * cacheSize)) return;
    this.table.growCache(run);
    this.stepsAtCacheGrowth = this.steps;
  }

  /** Must follow a collection. */
  beginSifting(allowance: number, roots: readonly Bdd[] = this.roots()): void {
    const work = new Sifting(this.table, this.order, roots);
    this.sifting = { work, sizeBefore: work.size, allowance };
  }

  /** Sifts one more group, and says how many steps that took. */
  siftOn(run: Run): number {
    if (!this.sifting) return 0;
    const { work, allowance, sizeBefore } = this.sifting;
    const before = work.steps;
    const hasMore = work.siftNext(run);
    // It goes on for as long as it has paid so far.
    const gain = sizeBefore / work.size - 1;
    if (!hasMore || work.steps > allowance * (LEAST_TRIAL + TRIAL_FOR_GAIN * gain)) this.endSifting();
    return work.steps - before;
  }

  /** The nodes can be read only after this. */
  endSifting(): void {
    if (!this.sifting) return;
    const { work, sizeBefore } = this.sifting;
    this.sifting = undefined;
    work.finish();
    this.takeOrder();
    const hasPaid = work.size < sizeBefore * 0.75;
    this.siftingShare = hasPaid
      ? Math.min(this.siftingShare * 2, MOST_SIFTING_SHARE)
      : Math.max(this.siftingShare / 2, 1);
    this.siftingSize = Math.max(FIRST_SIFTING_SIZE, 2 * work.size);
    this.stepsAtSifting = this.steps;
    this.alive = work.size;
    this.siftings++;
  }

  private grow(run: Run): void {
    this.table.grow(run);
    this.collectionsSinceGrowth = 0;
  }

  private roots(): Bdd[] {
    const roots = [...this.kept];
    for (const source of this.sources) source.addRoots(roots);
    return roots;
  }

  private takeOrder(): void {
    this.variableAt = this.order.flat();
    while (this.levelOf.length < this.variableAt.length) this.levelOf.push(0);
    this.variableAt.forEach((variable, level) => (this.levelOf[variable] = level));
    // The constant lies below every level, and is no variable.
    this.table.nodes[0] = this.variableAt.length;
    this.version++;
  }

  private compile({ quantified = [], readAsNext = [], writtenAsPrevious = [] }: Plan): NonNullable<Plan['compiled']> {
    const roles = new Uint8Array(this.levelOf.length + 1);
    let lastLevel = -1;
    const assign = (variables: readonly number[], role: number): void => {
      for (const variable of variables) {
        roles[this.levelOf[variable]] |= role;
        lastLevel = Math.max(lastLevel, this.levelOf[variable]);
      }
    };
    assign(quantified, Role.Quantify);
    assign(readAsNext, Role.ReadAsNext);
    assign(writtenAsPrevious, Role.WriteAsPrevious);
    return { version: this.version, roles, lastLevel };
  }
}
