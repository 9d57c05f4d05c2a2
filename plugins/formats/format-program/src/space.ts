import { Stop, type Run } from '@tensekit/kernel';
import { grown, type Steps } from '@tensekit/models';
import { InputError, type Diagnostic } from '@tensekit/syntax';
import { ActionTable, NO_ACTION } from './actions';
import { actionName, type Action, type ModelDefinition } from './definition';
import { dismissPromise, faultIn, Impurity, type Part } from './faults';
import { recordOf, textOf } from './fields';
import type { Locate } from './locate';
import { watch } from './purity';
import { StateStore, type Ordered } from './store';
import { TwinQueue, type Twin } from './twins';
import { isObject, mix, UnfitValue, weigh } from './values';

const SHOWN_STEPS = 20;
/** A step of the user's code costs about as much as this many of a compiled model. */
const TICKS_PER_STEP = 16;
const STEPS_BETWEEN_TICKS = 256;
/** The first states get the dear checks, and after them one in so many. */
const AUDITED_STATES = 2048;
const AUDIT_INTERVAL = 128;
const CHANGED = 'a state was changed in place; make a copy instead';

const isAudited = (number: number): boolean => number < AUDITED_STATES || number % AUDIT_INTERVAL === 0;
export const listOf = (fields: readonly string[]): string =>
  fields.length ? fields.map((field) => JSON.stringify(field)).join(', ') : "a state's fields";

/** A label or a fairness condition. */
export interface Test<S> extends Part {
  readonly code: (state: S) => unknown;
}

/** Ends a search that has taken two states for one, though the model acts on the order in which they differ. */
export class OrderMatters extends Stop {
  /** `fields` is empty if it is the order of the fields themselves. */
  constructor(readonly fields: readonly string[]) {
    super(
      `the model acts on the order in ${listOf(fields)}, which showed too late; set order: 'kept' in its definition`,
    );
  }
}

/** The states of a program, numbered as they are found, with every call of the user's code checked. */
export class ProgramSpace<S> {
  readonly store: StateStore<S>;
  readonly twins: TwinQueue<S>;
  readonly actions = new ActionTable();
  readonly starts: Int32Array;
  expanded = 0;
  /** The warning that the view merges states which behave differently. */
  coarseView?: Diagnostic;
  /** Set once the numbering is known to be wrong. No question may be answered after that. */
  ruin?: unknown;
  private readonly next: Part;
  /** For each expanded state an odd hash of its steps, whatever their order. */
  private signatures: Int32Array = new Int32Array(128);
  private readonly steps: { count: number; targets: Int32Array; actions: Int32Array } = {
    count: 0,
    targets: new Int32Array(0),
    actions: new Int32Array(0),
  };

  constructor(
    private readonly definition: ModelDefinition<S>,
    private readonly tests: readonly Test<S>[],
    ordered: Ordered,
    private readonly locate: Locate,
    run: Run,
  ) {
    const { initial, identity, view, next, order } = definition;
    this.next = { name: 'next', code: next };
    const first = (number: number): { state: S; key: unknown } => ({
      state: this.store.states[number],
      key: this.store.keys[number],
    });
    this.twins = new TwinQueue(first, order !== 'ignored');
    this.store = new StateStore(identity ?? view, ordered, this.twins);
    try {
      const states = (Array.isArray(initial) ? initial : [initial]) as readonly S[];
      this.starts = Int32Array.from(new Set(states.map((state) => this.store.numberOf(state, -1, run))));
      this.store.keys.forEach(weigh);
    } catch (error) {
      throw faultIn({ name: 'initial', code: view }, error, locate);
    }
  }

  get size(): number {
    return this.store.states.length;
  }

  viewAt(number: number): unknown {
    const { identity, view } = this.definition;
    if (!identity) return this.store.keys[number];
    return view ? view(this.store.states[number]) : this.store.states[number];
  }

  successors(number: number, run: Run): Steps {
    const { steps, twins } = this;
    const isNew = !this.signatures[number];
    this.expand(number, run);
    if (isNew) twins.release(number);
    // Comparing twins overwrites the steps, and the second call is a check of purity besides.
    if (twins.due.length || (isNew && number % AUDIT_INTERVAL === 0)) {
      this.compareTwins(run);
      this.expand(number, run);
    }
    if (steps.count > 0) return steps;
    if (this.definition.deadlock !== 'loop') {
      throw new InputError({
        code: 'deadlock',
        message: `the state ${this.textAt(number)} has no successor`,
        details: this.trail(number),
        hint: "give it one, or let such states repeat with deadlock: 'loop' or --deadlock loop",
      });
    }
    this.addStep(number, NO_ACTION, run);
    return steps;
  }

  holds(test: Test<S>, number: number): boolean {
    try {
      const value = this.evaluate(test, this.store.states[number]);
      if (isAudited(number)) {
        if (!this.store.isUnchanged(number)) throw new Impurity(CHANGED);
        if (this.evaluate(test, this.store.states[number]) !== value)
          throw new Impurity('it gave two answers for one state');
      }
      return value;
    } catch (error) {
      throw this.fault(test, number, error);
    }
  }

  private evaluate({ code }: Test<S>, state: S): boolean {
    let value: unknown;
    watch.armed = true;
    try {
      value = code(state);
    } finally {
      this.disarm();
    }
    if (typeof value === 'boolean') return value;
    if (dismissPromise(value)) throw new Error('it returned a promise; it must not be async');
    throw new Error(
      `it returned ${typeof value === 'string' ? JSON.stringify(value) : isObject(value) ? 'an object' : String(value)}, not true or false`,
    );
  }

  private disarm(): void {
    const { caught } = watch;
    watch.armed = false;
    if (!caught) return;
    watch.caught = undefined;
    throw new Impurity(caught.message, caught);
  }

  private expand(number: number, run: Run): void {
    const { store } = this;
    if (this.ruin) throw this.ruin;
    try {
      const signature = this.stepFrom(store.states[number], number, run);
      if (!store.isUnchanged(number)) throw new Impurity(CHANGED);
      if (number >= this.signatures.length) this.signatures = grown(this.signatures, number + 1, run);
      const known = this.signatures[number];
      if (known && known !== signature) throw new Impurity('two calls gave different steps for one state');
      if (known) return;
      if (isAudited(number)) weigh(store.keys[number]);
      this.signatures[number] = signature;
      this.expanded++;
    } catch (error) {
      throw this.fault(this.next, number, error);
    }
  }

  /** Fills `steps`, and returns their signature. */
  private stepFrom(state: S, parent: number, run: Run): number {
    const { steps, store } = this;
    let signature = 0;
    steps.count = 0;
    watch.armed = true;
    try {
      const following = this.definition.next(state);
      if (typeof following !== 'object' || !following?.[Symbol.iterator]) {
        const isAsync = dismissPromise(following) || Symbol.asyncIterator in Object(following);
        throw new Error(`it must return a list of states${isAsync ? ', and not be async' : ''}`);
      }
      for (const step of following) {
        watch.armed = false;
        const name = actionName(step);
        const target = (name === undefined ? step : (step as Action<S>).state) as S;
        if ((target === undefined || target === false) && isObject(state))
          throw new UnfitValue(`is ${target}; leave out a step that is not taken`);
        const action = name === undefined ? NO_ACTION : this.actions.numberOf(name, (step as Action<S>).aliases);
        const number = store.numberOf(target, parent, run);
        this.addStep(number, action, run);
        signature = (signature + mix(mix(mix(1, number), action), 0)) | 0;
        if (steps.count % STEPS_BETWEEN_TICKS === 0) run.tick(STEPS_BETWEEN_TICKS * TICKS_PER_STEP);
        watch.armed = true;
      }
    } finally {
      this.disarm();
    }
    run.tick((1 + (steps.count % STEPS_BETWEEN_TICKS)) * TICKS_PER_STEP);
    return (signature << 1) | 1;
  }

  private addStep(target: number, action: number, run: Run): void {
    const { steps } = this;
    if (steps.count === steps.targets.length)
      [steps.targets, steps.actions] = [grown(steps.targets, 0, run), grown(steps.actions, 0, run)];
    steps.actions[steps.count] = action;
    steps.targets[steps.count++] = target;
  }

  compareTwins(run: Run): void {
    const { twins } = this;
    // A twin leaves the queue only once it is dealt with, as a budget may end this at any step.
    while (twins.due.length) {
      const index = twins.due.length - 1;
      const twin = twins.due[index];
      if (!this.actsLikeFirst(twin.state, twin.number, run)) this.separate(twin, run);
      else if (!this.signatures[twin.number]) twins.postpone(twin);
      twins.due.splice(index, 1);
    }
  }

  private actsLikeFirst(state: S, number: number, run: Run): boolean {
    // A label that is at fault is reported only if a formula uses it.
    const answer = (test: Test<S>, of: S): boolean | undefined => {
      try {
        return this.evaluate(test, of);
      } catch {
        return undefined;
      }
    };
    if (this.tests.some((test) => answer(test, state) !== answer(test, this.store.states[number]))) return false;
    try {
      return !this.signatures[number] || this.stepFrom(state, number, run) === this.signatures[number];
    } catch (error) {
      throw this.fault(this.next, number, error);
    }
  }

  /** Deals with a twin that the model tells apart from the first. */
  private separate(twin: Twin<S>, run: Run): void {
    const { number, isCopy } = twin;
    if (isCopy && this.coarseView) return;
    // If the cause is impurity, these say so.
    for (let round = 0; round < 16 && this.signatures[number]; round++) this.expand(number, run);
    if (!isCopy) throw (this.ruin = new OrderMatters(this.fieldsToBlame(twin, run)));
    const byView = this.definition.view && !this.definition.identity;
    const difference = {
      code: 'hidden-state',
      message: `two states that are equal${byView ? ' in the view' : ''} have different steps or labels`,
      hint: byView
        ? 'the view must hold all that next and the labels read'
        : 'compare objects by their ids and not by ===, includes or has, and keep nothing outside the state',
      location: this.locate(this.definition.view ?? this.definition.next),
      details: this.trail(number),
    };
    // A view may be meant to merge states that are only alike, such as by symmetry.
    if (byView) this.coarseView ??= difference;
    else throw (this.ruin = new InputError(difference));
  }

  /** Of the fields whose order differs, the first that makes a difference by itself, or else all. */
  private fieldsToBlame({ number, state, key }: Twin<S>, run: Run): string[] {
    const fields = this.twins.reorderedFields(number, key);
    if (fields.length < 2 || state !== key) return fields;
    const matters = (field: string): boolean => {
      try {
        return !this.actsLikeFirst({ ...this.store.states[number], [field]: recordOf(key)[field] }, number, run);
      } catch {
        return false;
      }
    };
    const culprit = fields.find(matters);
    return culprit === undefined ? fields : [culprit];
  }

  private fault(part: Part, number: number, error: unknown): unknown {
    const fault = faultIn(part, error, this.locate, error instanceof Stop ? undefined : this.trail(number));
    if (error instanceof Impurity) this.ruin = fault;
    return fault;
  }

  private textAt(number: number): string {
    return textOf(this.viewAt(number)).slice(0, 300);
  }

  private trail(number: number): string[] {
    const trail = this.store.trailTo(number);
    const skipped = Math.max(0, trail.length - SHOWN_STEPS);
    return [
      'it is reached by:',
      ...trail.slice(skipped).map((step, index) => `  ${skipped + index}  ${this.textAt(step)}`),
    ];
  }
}
