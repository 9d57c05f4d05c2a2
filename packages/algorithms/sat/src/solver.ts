// An incremental clause-learning solver, after Eén and Sörensson, "An Extensible SAT-solver". Its users ask very many
// easy questions, so starting one costs next to nothing. As in Su et al., "Deeply Optimizing the SAT Solver for the IC3
// Algorithm", variables outside a question sleep, and a clause may be given for one question only.
import { finishSync, type Run, type Work } from '@tensekit/kernel';
import { Analysis } from './analysis';
import { DELETED, learntTag, NO_CLAUSE, PERMANENT } from './clauses';
import { ASLEEP, FAILS, HOLDS, OPEN, Propagator } from './propagator';

/** Twice a variable's number, plus 1 if it is negated. Variable 0 is false. */
export type Literal = number;

export const FALSE: Literal = 0;
export const TRUE: Literal = 1;

export const negated = (literal: Literal): Literal => literal ^ 1;

/** Gives some literals a meaning beyond the clauses. It hears of them in the order of a stack. */
export interface Theory {
  /** The literal has become true. Returns true literals, this one among them, if they cannot hold together. */
  assert(literal: Literal): readonly Literal[] | undefined;
  retract(literal: Literal): void;
}

export interface SolverSettings {
  /** Tries false first for each variable, rather than the value that it last had, so that models are sparse. */
  readonly sparse?: boolean;
  readonly theory?: Theory;
  /** How many variables to make room for at the start. */
  readonly capacity?: number;
}

/** About a millisecond. */
const WORK_BETWEEN_PAUSES = 50_000;
const WORK_BETWEEN_TICKS = 2000;
const FIRST_RESTART = 100;
const LEAST_BETWEEN_RESTARTS = 20;
const FIRST_LEARNT_LIMIT = 2000;
const LEARNT_LIMIT_STEP = 200;

export class Solver {
  /** Literals to try as false before any other decision, in this order. A model then has as few as it can. */
  avoided: readonly Literal[] = [];
  /** After a `solve` that failed: assumptions that are enough for the failure. */
  core: Literal[] = [];
  /** The conflicts so far. */
  conflicts = 0;
  private readonly state: Propagator;
  private readonly analysis: Analysis;
  private readonly theory: Theory | undefined;
  private readonly sparse: boolean;
  private isConsistent = true;
  /** How much of the trail the theory has heard. */
  private told = 0;
  private nextAvoided = 0;
  private untilPause = WORK_BETWEEN_PAUSES;

  private assumptions: readonly Literal[] = [];
  /** Assumed first while there is a temporary clause. That clause, and all learnt from it, hold its negation. */
  private guard: Literal = FALSE;
  private isGuarded = false;
  private readonly temporary: number[] = [];
  private conflictsAtStart = 0;
  private restartAt = 0;
  private recentGlue = 0;
  private usualGlue = 0;
  private learntCount = 0;
  private learntLimit = FIRST_LEARNT_LIMIT;
  /** The size of the store, and how many variables were fixed, at the last collection. */
  private collectedSize = 0;
  private collectedFixed = 1;

  constructor(
    private readonly run: Run,
    { sparse = false, theory, capacity = 64 }: SolverSettings = {},
  ) {
    this.state = new Propagator(run);
    this.analysis = new Analysis(this.state, run);
    this.theory = theory;
    this.sparse = sparse;
    this.makeRoom(capacity + 2);
    this.state.variables = 1;
    this.state.assign(TRUE, NO_CLAUSE);
  }

  /** How many there are, the constant included. */
  get variables(): number {
    return this.state.variables;
  }

  /** The positive literal of a new variable. */
  fresh(): Literal {
    const { state } = this;
    const variable = state.variables++;
    if (variable === state.levels.length) this.makeRoom(2 * variable);
    state.signs[variable] = 1;
    state.agenda.promote(variable);
    state.work++;
    return 2 * variable;
  }

  add(literals: readonly Literal[]): void {
    const size = this.gather(literals);
    const { state } = this;
    const { learnt: clause } = this.analysis;
    if (size > 2) state.attach(clause, size, PERMANENT);
    else if (size === 2) state.attachPair(clause[0], clause[1]);
    else if (size === 1) this.fix(clause[0]);
    else if (size === 0) this.isConsistent = false;
    if (state.work > WORK_BETWEEN_TICKS) this.account();
  }

  /** Makes the literal's variable the next to be decided. */
  promote(literal: Literal): void {
    if (literal > TRUE) this.state.agenda.promote(literal >> 1);
  }

  /**
   * Leaves a variable, and every clause that has it, out of the questions until it is woken. The caller must know that
   * each model of the rest extends to it, as with a gate that nothing awake reads.
   */
  sleep(variable: number): void {
    this.reset();
    this.state.sleep(variable);
  }

  wake(variable: number): void {
    this.reset();
    this.state.wake(variable);
    this.state.work++;
  }

  /** The literal's value in the model, after a `solve` that succeeded and before any change. False while it sleeps. */
  holds(literal: Literal): boolean {
    return this.state.values[literal] === HOLDS;
  }

  /** Whether the clauses are known to imply the literal. */
  implies(literal: Literal): boolean {
    return this.holds(literal) && this.state.levels[literal >> 1] === 0;
  }

  /** Whether the clauses, and for this once the `temporary` one, have a model in which the assumptions hold. */
  *solve(assumptions: readonly Literal[], temporary?: readonly Literal[]): Work<boolean> {
    this.start(assumptions, temporary);
    for (;;) {
      const answer = this.search(Infinity);
      if (answer !== undefined) return answer;
      yield;
    }
  }

  /** The same, but gives up after so many conflicts. */
  *attempt(
    conflicts: number,
    assumptions: readonly Literal[],
    temporary?: readonly Literal[],
  ): Work<boolean | undefined> {
    const limit = this.conflicts + conflicts;
    this.start(assumptions, temporary);
    for (;;) {
      const answer = this.search(limit);
      if (answer !== undefined || this.conflicts >= limit) return answer;
      yield;
    }
  }

  /** `solve` without pauses. */
  solveNow(assumptions: readonly Literal[]): boolean {
    return finishSync(this.solve(assumptions));
  }

  private makeRoom(variables: number): void {
    this.state.makeRoom(variables);
    this.analysis.makeRoom(2 * variables);
  }

  private account(): void {
    const { work } = this.state;
    this.state.work = 0;
    this.untilPause -= work;
    this.run.tick(work);
  }

  /** Ends the last question. */
  private reset(): void {
    if (this.state.level > 0) this.backtrack(0);
    if (!this.isGuarded) return;
    this.isGuarded = false;
    for (let clause; (clause = this.temporary.pop()) !== undefined;) this.state.detach(clause);
    this.state.sleep(this.guard >> 1);
  }

  /** Copies the open literals, each once, to the analysis's buffer. Returns their number, or -1 for a true clause. */
  private gather(literals: readonly Literal[]): number {
    this.reset();
    const { values, reasons } = this.state;
    const { learnt: clause } = this.analysis;
    let size = 0;
    for (let i = 0; i < literals.length; i++) {
      const literal = literals[i];
      if (values[literal] === HOLDS) return -1;
      if (values[literal] === FAILS) continue;
      // An open variable has no use for its reason, so that serves as its index in the buffer.
      const index = reasons[literal >> 1];
      if (index >= 0 && index < size && clause[index] >> 1 === literal >> 1) {
        if (clause[index] !== literal) return -1;
        continue;
      }
      reasons[literal >> 1] = size;
      clause[size++] = literal;
    }
    this.state.work += 1 + size;
    return size;
  }

  private fix(literal: Literal): void {
    this.state.assign(literal, NO_CLAUSE);
    if (this.state.propagate() !== NO_CLAUSE) this.isConsistent = false;
  }

  private start(assumptions: readonly Literal[], temporary: readonly Literal[] | undefined): void {
    const { state } = this;
    this.reset();
    if (this.isConsistent && state.propagate() !== NO_CLAUSE) this.isConsistent = false;
    if (this.isConsistent) this.tidy();
    this.assumptions = assumptions;
    if (temporary) this.addTemporary(temporary);
    this.conflictsAtStart = this.conflicts;
    this.restartAt = this.conflicts + FIRST_RESTART;
    this.nextAvoided = 0;
    state.agenda.rewind();
  }

  private addTemporary(literals: readonly Literal[]): void {
    const { state } = this;
    // The guard becomes false for good when the clauses refute a temporary one by themselves.
    if (state.values[this.guard] === FAILS) state.sleep((this.guard = this.fresh()) >> 1);
    const size = this.gather(literals);
    if (size < 0) return;
    const { learnt: clause } = this.analysis;
    clause[size] = negated(this.guard);
    state.wake(this.guard >> 1);
    this.isGuarded = true;
    if (size === 0) this.fix(clause[0]);
    else this.temporary.push(state.attach(clause, size + 1, PERMANENT));
  }

  /** On level 0: forgets learnt clauses if there are too many, and frees what is deleted or satisfied. */
  private tidy(): void {
    const { state } = this;
    const { clauses } = state;
    const mustForget = this.learntCount > this.learntLimit;
    const hasGrown = state.assigned > this.collectedFixed && clauses.end > 1.5 * this.collectedSize + 10_000;
    if (!mustForget && !hasGrown && clauses.waste < 10_000 + (clauses.end >> 1)) return;
    if (mustForget) {
      this.learntCount = clauses.forget();
      this.learntLimit += LEARNT_LIMIT_STEP;
    }
    state.collect();
    this.collectedSize = clauses.end;
    this.collectedFixed = state.assigned;
  }

  /** Goes on with the question. Returns nothing when it is time for a pause, or the conflicts have reached the limit. */
  private search(conflictLimit: number): boolean | undefined {
    const { state } = this;
    while (this.isConsistent) {
      if (state.work > WORK_BETWEEN_TICKS) this.account();
      if (this.untilPause < 0) {
        this.untilPause = WORK_BETWEEN_PAUSES;
        return undefined;
      }
      let conflict = state.propagate();
      if (conflict === NO_CLAUSE && this.theory) conflict = this.consult(this.theory);
      if (conflict !== NO_CLAUSE) {
        if (state.level === 0) this.isConsistent = false;
        else this.learn(conflict);
        continue;
      }
      if (this.conflicts >= conflictLimit) return undefined;
      if (this.conflicts >= this.restartAt) this.considerRestart();
      const assumed = state.level - (this.isGuarded ? 1 : 0);
      if (assumed >= this.assumptions.length && state.isComplete) return true;
      const literal =
        assumed < 0 ? this.guard : assumed < this.assumptions.length ? this.assumptions[assumed] : this.choose();
      const value = state.values[literal];
      if (value === FAILS) return this.fail(literal);
      if (value === ASLEEP) throw new Error('an assumption is about a sleeping variable');
      state.openLevel();
      if (value === OPEN) state.assign(literal, NO_CLAUSE);
    }
    this.core = [];
    return false;
  }

  private fail(assumption: Literal): false {
    this.core = this.analysis.assumptionsAgainst(assumption);
    // The guard is the first decision, so it comes last.
    if (this.isGuarded && this.core[this.core.length - 1] === this.guard) this.core.pop();
    return false;
  }

  private choose(): Literal {
    const { avoided, state } = this;
    // A fixed order of decisions suits easy questions only.
    if (this.conflicts - this.conflictsAtStart < FIRST_RESTART) {
      for (; this.nextAvoided < avoided.length; this.nextAvoided++)
        if (state.values[avoided[this.nextAvoided]] === OPEN) return negated(avoided[this.nextAvoided]);
    }
    const variable = state.agenda.next(state.values);
    return 2 * variable + (this.sparse ? 1 : state.signs[variable]);
  }

  private consult(theory: Theory): number {
    const { state } = this;
    while (this.told < state.assigned) {
      const culprits = theory.assert(state.trail[this.told++]);
      if (!culprits) continue;
      const clause = state.clauses.add(Int32Array.from(culprits, negated), culprits.length, DELETED);
      // It stays readable until the next clause is stored, which is after its analysis.
      state.clauses.delete(clause);
      return clause;
    }
    return NO_CLAUSE;
  }

  private backtrack(level: number): void {
    const { state, theory } = this;
    if (theory && state.level > level) while (this.told > state.starts[level]) theory.retract(state.trail[--this.told]);
    state.backtrack(level);
    this.nextAvoided = 0;
  }

  private learn(conflict: number): void {
    const { state, analysis } = this;
    analysis.analyse(conflict);
    const { learnt, size, glue } = analysis;
    this.conflicts++;
    this.recentGlue += (glue - this.recentGlue) / 32;
    this.usualGlue += (glue - this.usualGlue) / Math.min(this.conflicts, 4096);
    this.backtrack(size > 1 ? state.levels[learnt[1] >> 1] : 0);
    let reason = NO_CLAUSE;
    if (size > 1 && this.hasGuard(learnt, size)) {
      this.temporary.push((reason = state.attach(learnt, size, PERMANENT)));
    } else if (size === 2) {
      state.attachPair(learnt[0], learnt[1]);
      reason = ~learnt[1];
    } else if (size > 2) {
      reason = state.attach(learnt, size, learntTag(glue));
      this.learntCount++;
    }
    state.assign(learnt[0], reason);
  }

  private hasGuard(clause: Int32Array, size: number): boolean {
    if (this.isGuarded) for (let i = 0; i < size; i++) if (clause[i] === negated(this.guard)) return true;
    return false;
  }

  /** Restarts when the clauses being learnt are worse than usual (Audemard and Simon), or must be thinned out. */
  private considerRestart(): void {
    const isFirst = this.restartAt === this.conflictsAtStart + FIRST_RESTART;
    // Collecting moves clauses, so it waits for the end of a question that has temporary ones.
    if (this.learntCount > this.learntLimit && !this.isGuarded) {
      this.backtrack(0);
      this.tidy();
    } else if (isFirst || this.recentGlue > 1.1 * this.usualGlue) {
      this.backtrack(this.assumptions.length + (this.isGuarded ? 1 : 0));
    } else return;
    this.restartAt = this.conflicts + LEAST_BETWEEN_RESTARTS;
  }
}
