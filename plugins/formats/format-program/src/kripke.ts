import {
  finishSync,
  Stop,
  type Evidence,
  type InputSummary,
  type Run,
  type StateView,
  type Witness,
  type Work,
} from '@tensekit/kernel';
import { explore, presentPath, type Kripke, type Predicate, type Steps } from '@tensekit/models';
import { atomsOf, type Formula } from '@tensekit/syntax';
import { NO_ACTION } from './actions';
import type { ModelDefinition } from './definition';
import { describe, growingFields, partsOf } from './fields';
import type { Locate } from './locate';
import { predicateOf, type Vocabulary } from './predicates';
import { watchingSources } from './purity';
import { reviewActions, reviewAtoms } from './review';
import { scout } from './scout';
import { listOf, ProgramSpace, type Test } from './space';
import type { Ordered } from './store';
import { isObject } from './values';

/** A model that a program defines, discovered by calling it. */
export class ProgramKripke<S> implements Kripke {
  readonly kind = 'kripke';
  readonly justice: readonly Predicate[];
  readonly compassion = [];
  private space: ProgramSpace<S>;
  private isScouted = false;
  private readonly tests: Test<S>[] = [];
  private readonly vocabulary: Vocabulary;

  constructor(
    private readonly definition: ModelDefinition<S>,
    private readonly locate: Locate,
    run: Run,
  ) {
    const { labels = {}, fairness = [], order } = definition;
    const compiled = (name: string, code: (state: S) => boolean): ((state: number) => boolean) => {
      const test = { name, code };
      this.tests.push(test);
      return (state) => this.space.holds(test, state);
    };
    this.space = this.newSpace(order === 'kept' ? 'all' : [], run);
    this.vocabulary = {
      labels: new Map(Object.entries(labels).map(([name, test]) => [name, compiled(`the label ${name}`, test)])),
      initialViews: Array.from(this.space.starts, (state) => this.space.viewAt(state)),
      viewAt: (state) => this.space.viewAt(state),
      namesOfAction: (action) => this.space.actions.names[action],
    };
    this.justice = fairness.map((condition): Predicate => {
      if (typeof condition !== 'string') return { onStep: false, test: compiled('a fairness condition', condition) };
      return {
        onStep: true,
        test: (_state, action = NO_ACTION) => this.space.actions.names[action].includes(condition),
      };
    });
  }

  get discovered(): number {
    return this.space.size;
  }

  initial(run: Run): Int32Array {
    finishSync(this.prepare(run));
    return this.space.starts;
  }

  successors(state: number, run: Run): Steps {
    return this.space.successors(state, run);
  }

  predicate(formula: Formula): Predicate {
    return predicateOf(formula, this.vocabulary);
  }

  describeState(state: number): StateView {
    const view = this.space.viewAt(state);
    const { ordered } = this.space.store;
    const hasOwnKeys = !this.definition.identity;
    const inOrder = (field: string): boolean =>
      ordered === 'all' || (hasOwnKeys ? ordered.includes(field) : ordered.length > 0);
    return typeof view === 'string' ? view : describe(view, inOrder);
  }

  describeAction(action: number): StateView {
    return this.space.actions.names[action][0];
  }

  /** The fields that a label reads in this state. */
  variablesRead({ op, name = '' }: Formula, state: number): readonly string[] | undefined {
    const { labels = {}, view } = this.definition;
    const value = this.space.store.states[state];
    const shown = this.describeState(state);
    if (op !== 'atom' || !Object.hasOwn(labels, name) || view || !isObject(value)) return undefined;
    const read = new Set<string | symbol>();
    try {
      labels[name](new Proxy(value, { get: (target, field) => (read.add(field), Reflect.get(target, field)) }));
    } catch {
      return undefined;
    }
    const fields = Object.keys(shown).filter((path) => read.has(partsOf(path)[0]));
    return fields.length ? fields : undefined;
  }

  inspect(formula: Formula): void {
    for (const atom of atomsOf(formula)) this.predicate(atom);
  }

  *supervise<T>(work: Work<T>, formula: Formula, run: Run): Work<T> {
    const answer = yield* this.running(work, run);
    yield* this.running(this.review(formula, run), run);
    return answer;
  }

  *summarise(run: Run, complete: boolean): Work<InputSummary> {
    if (!complete) return { statesSeen: this.discovered };
    return { states: (yield* this.running(explore(this, run), run)).size };
  }

  present(evidence: Evidence): Witness | undefined {
    return presentPath(this, evidence);
  }

  diagnose(): string | undefined {
    if (this.space.ruin) return undefined;
    const growing = growingFields(this.discovered, (state) => this.space.viewAt(state)).slice(0, 3);
    if (!growing.length) return undefined;
    return `the model may be unbounded: ${listOf(growing)} ${growing.length === 1 ? 'keeps' : 'keep'} growing`;
  }

  private newSpace(ordered: Ordered, run: Run): ProgramSpace<S> {
    return new ProgramSpace(this.definition, this.tests, ordered, this.locate, run);
  }

  private *prepare(run: Run): Work<void> {
    if (!this.isScouted) yield* scout(this.space, (ordered) => (this.space = this.newSpace(ordered, run)), run);
    this.isScouted = true;
    if (this.space.ruin) throw this.space.ruin;
  }

  /** Does work that calls the user's code, which may be impure or never return. */
  private *running<T>(work: Work<T>, run: Run): Work<T> {
    const prepared = this.prepare(run);
    const whole = (function* (): Work<T> {
      yield* prepared;
      return yield* work;
    })();
    let resume = (): ReturnType<Work<T>['next']> => whole.next();
    for (;;) {
      const step = this.turn(resume, run);
      if (step.done) return step.value;
      try {
        const value = yield step.value;
        resume = () => whole.next(value);
      } catch (error) {
        resume = () => whole.throw(error);
      }
    }
  }

  private turn<T>(call: () => T, run: Run): T {
    let hasEnded = false;
    const noted = (): T => {
      try {
        return call();
      } finally {
        hasEnded = true;
      }
    };
    try {
      return watchingSources(() => (run.interruptibly ? run.interruptibly(noted) : noted()));
    } catch (error) {
      if (hasEnded) throw error;
      // It was ended by force, at any point, so the tables of states may be half written.
      throw (this.space.ruin = new Stop(`${(error as Error).message}; a function of the model did not return`));
    }
  }

  private *review(formula: Formula, run: Run): Work<void> {
    const { space, definition } = this;
    const seen = { states: space.size, isWhole: space.expanded === space.size, actions: space.actions.names.flat() };
    reviewAtoms(atomsOf(formula), this.vocabulary, seen, run);
    reviewActions(
      (definition.fairness ?? []).filter((condition) => typeof condition === 'string'),
      seen,
      run,
    );
    yield;
    if (space.coarseView) run.warn(space.coarseView);
    if (space.twins.untried) {
      run.warn({
        code: 'order-untried',
        message: `states that differ only in the order in ${listOf(space.twins.untried)} count as one; the orders tried made no difference, but there are too many to try all`,
        hint: "say which it is, with order: 'ignored' or order: 'kept'",
      });
    }
    for (const { cause, ...warning } of definition.warnings?.() ?? [])
      run.warn({ ...warning, location: warning.location ?? (cause ? this.locate(cause) : undefined) });
  }
}
