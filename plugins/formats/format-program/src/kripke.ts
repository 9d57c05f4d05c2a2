import {
  isStop,
  type Evidence,
  type InputSummary,
  type Run,
  type StateView,
  type Witness,
  type Work,
} from '@tensekit/kernel';
import { explore, grown, presentPath, type Kripke, type Predicate, type Steps } from '@tensekit/models';
import { atomsOf, didYouMean, InputError, isInputError, type Formula } from '@tensekit/syntax';
import { actionName, type Action, type ModelDefinition } from './definition';
import { describe, growingFields, textOf } from './fields';
import { actionsNamedIn, predicateOf, type Vocabulary } from './predicates';
import { StateStore } from './store';
import { UnfitValue } from './values';

const NO_ACTION = 0;
const SHOWN_STEPS = 20;
/** A step of the user's code costs about as much as this many of a compiled model. */
const TICKS_PER_STEP = 16;
/** A misspelt action is looked for among this many states, before a search of the whole model is thought too dear. */
const SCOUTED_STATES = 20_000;

/** A model that a program defines, discovered by calling it. */
export class ProgramKripke<S> implements Kripke {
  readonly kind = 'kripke';
  readonly justice: readonly Predicate[];
  readonly compassion = [];
  private readonly store: StateStore<S>;
  private readonly starts: Int32Array;
  private readonly vocabulary: Vocabulary;
  private readonly actionNames = [''];
  private readonly actionNumbers = new Map<string, number>();
  private readonly steps: { count: number; targets: Int32Array; actions: Int32Array } = {
    count: 0,
    targets: new Int32Array(0),
    actions: new Int32Array(0),
  };

  constructor(
    private readonly definition: ModelDefinition<S>,
    run: Run,
  ) {
    const { initial, labels = {}, fairness = [] } = definition;
    const store = (this.store = new StateStore(definition.view));
    const initials = (Array.isArray(initial) ? initial : [initial]) as readonly S[];
    this.starts = Int32Array.from(
      new Set(this.calling('initial', -1, () => initials.map((state) => store.numberOf(state, -1, run)))),
    );
    const guardedTest =
      (name: string, test: (state: S) => boolean) =>
      (state: number): boolean => {
        try {
          return Boolean(test(store.states[state]));
        } catch (error) {
          throw this.fault(name, state, error);
        }
      };
    this.vocabulary = {
      labels: new Map(Object.entries(labels).map(([name, test]) => [name, guardedTest(`the label ${name}`, test)])),
      initialViews: [...store.views],
      viewAt: (state) => store.views[state],
      nameOfAction: (action) => this.actionNames[action],
    };
    this.justice = fairness.map((condition): Predicate => {
      if (typeof condition !== 'string') return { onStep: false, test: guardedTest('a fairness condition', condition) };
      return { onStep: true, test: (_state, action = NO_ACTION) => this.actionNames[action] === condition };
    });
  }

  get discovered(): number {
    return this.store.states.length;
  }

  initial(): Int32Array {
    return this.starts;
  }

  successors(state: number, run: Run): Steps {
    const { steps, store } = this;
    steps.count = 0;
    try {
      const following = this.definition.next(store.states[state]);
      if (typeof following !== 'object' || !following?.[Symbol.iterator])
        throw new Error('it must return a list of states');
      for (const step of following) {
        const name = actionName(step);
        this.addStep(
          store.numberOf((name === undefined ? step : (step as Action<S>).state) as S, state, run),
          name,
          run,
        );
      }
      if (!store.isUnchanged(state)) throw new Error('a state was changed in place; make a copy instead');
    } catch (error) {
      throw this.fault('next', state, error);
    }
    if (steps.count === 0 && this.definition.deadlock !== 'loop') {
      const hint = "give it one, or let such states repeat with deadlock: 'loop' or --deadlock loop";
      throw new InputError({
        code: 'deadlock',
        message: `the state ${this.textAt(state)} has no successor`,
        details: this.trail(state),
        hint,
      });
    }
    if (steps.count === 0) this.addStep(state, undefined, run);
    return steps;
  }

  predicate(formula: Formula): Predicate {
    return predicateOf(formula, this.vocabulary);
  }

  describeState(state: number): StateView {
    const view = this.store.views[state];
    return typeof view === 'string' ? view : describe(view);
  }

  describeAction(action: number): StateView {
    return this.actionNames[action];
  }

  inspect(formula: Formula, run: Run): void {
    const atoms = atomsOf(formula);
    for (const atom of atoms) this.predicate(atom);
    const fair = (this.definition.fairness ?? []).filter((condition) => typeof condition === 'string');
    for (const name of fair) this.warnIfNeverTaken(name, undefined, run);
    for (const atom of actionsNamedIn(atoms, this.vocabulary)) this.warnIfNeverTaken(atom.right?.text ?? '', atom, run);
  }

  *summarise(run: Run, complete: boolean): Work<InputSummary> {
    return complete ? { states: (yield* explore(this, run)).size } : { statesSeen: this.discovered };
  }

  present(evidence: Evidence): Witness | undefined {
    return presentPath(this, evidence);
  }

  diagnose(): string | undefined {
    const growing = growingFields(this.discovered, (state) => this.store.views[state]).slice(0, 3);
    if (!growing.length) return undefined;
    return `the model may be unbounded: ${growing.map((path) => `"${path}"`).join(', ')} ${growing.length === 1 ? 'keeps' : 'keep'} growing`;
  }

  private warnIfNeverTaken(name: string, about: Formula | undefined, run: Run): void {
    let state = 0;
    for (; state < this.discovered && state < SCOUTED_STATES && !this.actionNumbers.has(name); state++)
      this.successors(state, run);
    if (this.actionNumbers.has(name)) return;
    const where = state < this.discovered ? `of the first ${SCOUTED_STATES} states` : 'of the model';
    run.warn({
      code: 'unknown-action',
      message: `no step ${where} is called ${JSON.stringify(name)}`,
      hint: didYouMean(name, this.actionNumbers.keys()),
      about,
    });
  }

  private addStep(target: number, name: string | undefined, run: Run): void {
    const { steps } = this;
    run.tick(TICKS_PER_STEP);
    if (steps.count === steps.targets.length)
      [steps.targets, steps.actions] = [grown(steps.targets, 0, run), grown(steps.actions, 0, run)];
    let action = name === undefined ? NO_ACTION : this.actionNumbers.get(name);
    if (action === undefined)
      this.actionNumbers.set(name as string, (action = this.actionNames.push(name as string) - 1));
    steps.actions[steps.count] = action;
    steps.targets[steps.count++] = target;
  }

  private calling<T>(part: string, state: number, call: () => T): T {
    try {
      return call();
    } catch (error) {
      throw this.fault(part, state, error);
    }
  }

  private fault(part: string, state: number, error: unknown): unknown {
    if (isStop(error) || isInputError(error)) return error;
    const cause = (error as Error | undefined)?.message ?? String(error);
    const message = error instanceof UnfitValue ? `a state from ${part} ${cause}` : `${part} failed: ${cause}`;
    return new InputError({ code: 'bad-model', message, details: state < 0 ? undefined : this.trail(state) });
  }

  private textAt(state: number): string {
    return textOf(this.store.views[state]).slice(0, 300);
  }

  private trail(state: number): string[] {
    const trail = this.store.trailTo(state);
    const skipped = Math.max(0, trail.length - SHOWN_STEPS);
    return [
      'it is reached by:',
      ...trail.slice(skipped).map((step, index) => `  ${skipped + index}  ${this.textAt(step)}`),
    ];
  }
}
