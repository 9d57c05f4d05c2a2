// A small incremental CDCL solver, after Eén and Sörensson, "An Extensible SAT-solver". The search asks it very many
// easy questions, and needs it to be synchronous, to obey the run's budget, and to give models with few true
// variables; no packaged solver does all of that.
import type { Run } from '@tensekit/kernel';
import { VariableOrder } from './variable-order';

/** Twice a variable's number, plus 1 if it is negated. */
export type Literal = number;

export const negated = (literal: Literal): Literal => literal ^ 1;

/** Its first two literals are watched. As a reason, its first is the one that it implied. */
type Clause = Literal[];

const FIRST_RESTART = 100;
const CLAUSES_BETWEEN_CLEANINGS = 4000;
/** Learnt clauses this short are never forgotten. */
const SHORT = 4;

export class Solver {
  /** Variables to try as false before any other decision, in this order. A model then has as few as it can. */
  avoided: readonly Literal[] = [];
  /** After a `solve` that failed: assumptions that are enough for the failure. */
  core: Literal[] = [];
  /** For each literal: 1 true, -1 false, 0 open. */
  private readonly values: number[] = [];
  private readonly watches: Clause[][] = [];
  private readonly levels: number[] = [];
  private readonly reasons: (Clause | undefined)[] = [];
  private readonly seen: boolean[] = [];
  private readonly order = new VariableOrder();
  private readonly trail: Literal[] = [];
  /** Where each decision level starts in the trail. */
  private readonly decisions: number[] = [];
  private propagated = 0;
  private nextAvoided = 0;
  private clauses: Clause[] = [];
  private learnt: Clause[] = [];
  private cleanAt = CLAUSES_BETWEEN_CLEANINGS;
  private isConsistent = true;

  constructor(private readonly run: Run) {}

  /** The positive literal of a new variable. */
  fresh(): Literal {
    this.values.push(0, 0);
    this.watches.push([], []);
    this.reasons.push(undefined);
    this.seen.push(false);
    this.order.add();
    return 2 * (this.levels.push(0) - 1);
  }

  add(literals: readonly Literal[]): void {
    this.backtrack(0);
    const open = new Set(literals.filter((literal) => this.values[literal] !== -1));
    if (literals.some((literal) => this.values[literal] === 1 || open.has(negated(literal)))) return;
    const clause = [...open];
    if (clause.length > 1) this.clauses.push(this.watched(clause));
    else if (clause.length) this.assign(clause[0], undefined);
    else this.isConsistent = false;
  }

  /** The literal's value in the model, after a `solve` that succeeded and before any other call. */
  holds(literal: Literal): boolean {
    return this.values[literal] === 1;
  }

  solve(assumptions: readonly Literal[]): boolean {
    this.core = [];
    for (let patience = FIRST_RESTART; this.isConsistent; patience *= 1.2) {
      this.backtrack(0);
      if (this.clauses.length + this.learnt.length > this.cleanAt) this.clean();
      // A fixed order of decisions suits easy questions only, so it is dropped at the first restart.
      const answer = this.search(assumptions, patience, patience === FIRST_RESTART ? this.avoided : []);
      if (answer !== undefined) return answer;
    }
    return false;
  }

  private search(assumptions: readonly Literal[], patience: number, avoided: readonly Literal[]): boolean | undefined {
    for (let conflicts = 0; conflicts < patience;) {
      const conflict = this.propagate();
      if (conflict) {
        if (!this.decisions.length) return (this.isConsistent = false);
        this.learn(this.analyse(conflict));
        conflicts++;
        continue;
      }
      const level = this.decisions.length;
      const literal = level < assumptions.length ? assumptions[level] : this.choose(avoided);
      if (literal === undefined) return true;
      if (this.values[literal] === -1) {
        this.core = this.assumptionsAgainst(literal);
        return false;
      }
      this.decisions.push(this.trail.length);
      if (this.values[literal] === 0) this.assign(literal, undefined);
    }
    return undefined;
  }

  private choose(avoided: readonly Literal[]): Literal | undefined {
    for (; this.nextAvoided < avoided.length; this.nextAvoided++) {
      if (this.values[avoided[this.nextAvoided]] === 0) return negated(avoided[this.nextAvoided]);
    }
    if (this.trail.length === this.levels.length) return undefined;
    for (let variable; (variable = this.order.pop()) !== undefined;) {
      if (this.values[2 * variable] === 0) return negated(2 * variable);
    }
    return undefined;
  }

  private assign(literal: Literal, reason: Clause | undefined): void {
    this.values[literal] = 1;
    this.values[negated(literal)] = -1;
    this.levels[literal >> 1] = this.decisions.length;
    this.reasons[literal >> 1] = reason;
    this.trail.push(literal);
  }

  private backtrack(level: number): void {
    if (this.decisions.length <= level) return;
    while (this.trail.length > this.decisions[level]) {
      const literal = this.trail.pop() as Literal;
      this.values[literal] = this.values[negated(literal)] = 0;
      this.order.insert(literal >> 1);
    }
    this.decisions.length = level;
    this.propagated = this.trail.length;
    this.nextAvoided = 0;
  }

  private watched(clause: Clause): Clause {
    this.watches[clause[0]].push(clause);
    this.watches[clause[1]].push(clause);
    return clause;
  }

  /** Assigns what the clauses imply, and returns one that has become false, if any has. */
  private propagate(): Clause | undefined {
    const { values, watches, trail } = this;
    let conflict: Clause | undefined;
    while (!conflict && this.propagated < trail.length) {
      const falsified = negated(trail[this.propagated++]);
      const watching = watches[falsified];
      let kept = 0;
      this.run.tick();
      for (let i = 0; i < watching.length; i++) {
        const clause = watching[i];
        if (!conflict && this.findsOtherWatch(clause, falsified)) continue;
        watching[kept++] = clause;
        if (conflict || values[clause[0]] === 1) continue;
        if (values[clause[0]] === 0) this.assign(clause[0], clause);
        else conflict = clause;
      }
      if (kept < watching.length) watching.length = kept;
    }
    return conflict;
  }

  /** Puts the falsified literal second and, unless the clause is true, tries to watch another in its place. */
  private findsOtherWatch(clause: Clause, falsified: Literal): boolean {
    if (clause[0] === falsified) {
      clause[0] = clause[1];
      clause[1] = falsified;
    }
    if (this.values[clause[0]] === 1) return false;
    for (let i = 2; i < clause.length; i++) {
      if (this.values[clause[i]] === -1) continue;
      clause[1] = clause[i];
      clause[i] = falsified;
      this.watches[clause[1]].push(clause);
      return true;
    }
    return false;
  }

  /** Resolves a conflict back to one literal of the last level, which comes first in the result. */
  private analyse(conflict: Clause): Clause {
    const { seen, levels, trail } = this;
    const earlier: Literal[] = [];
    let [index, open] = [trail.length, 0];
    for (let clause = conflict; ; clause = this.reasons[trail[index] >> 1] as Clause) {
      for (let i = clause === conflict ? 0 : 1; i < clause.length; i++) {
        const variable = clause[i] >> 1;
        if (seen[variable] || levels[variable] === 0) continue;
        seen[variable] = true;
        this.order.bump(variable);
        if (levels[variable] === this.decisions.length) open++;
        else earlier.push(clause[i]);
      }
      do index--;
      while (!seen[trail[index] >> 1]);
      seen[trail[index] >> 1] = false;
      if (--open === 0) break;
    }
    const needed = earlier.filter(
      (literal) => !this.reasons[literal >> 1]?.every((other) => seen[other >> 1] || levels[other >> 1] === 0),
    );
    for (const literal of earlier) seen[literal >> 1] = false;
    return [negated(trail[index]), ...needed.sort((a, b) => levels[b >> 1] - levels[a >> 1])];
  }

  private learn(clause: Clause): void {
    this.order.decay();
    this.backtrack(clause.length > 1 ? this.levels[clause[1] >> 1] : 0);
    if (clause.length > 1) this.learnt.push(this.watched(clause));
    this.assign(clause[0], clause.length > 1 ? clause : undefined);
  }

  /** An assumption that is false, and the earlier ones that made it so. */
  private assumptionsAgainst(failed: Literal): Literal[] {
    const { seen, levels, trail } = this;
    const core = [failed];
    if (levels[failed >> 1] === 0) return core;
    seen[failed >> 1] = true;
    for (let index = trail.length - 1; index >= this.decisions[0]; index--) {
      const variable = trail[index] >> 1;
      if (!seen[variable]) continue;
      const reason = this.reasons[variable];
      if (!reason) core.push(trail[index]);
      for (const literal of reason ?? []) if (levels[literal >> 1] > 0) seen[literal >> 1] = true;
      seen[variable] = false;
    }
    return core;
  }

  /** Drops the clauses that are true for good, and the older half of the long learnt ones. */
  private clean(): void {
    const isOpen = (clause: Clause): boolean => !clause.some((literal) => this.values[literal] === 1);
    const older = this.learnt.length / 2;
    this.clauses = this.clauses.filter(isOpen);
    this.learnt = this.learnt.filter((clause, index) => (index >= older || clause.length <= SHORT) && isOpen(clause));
    for (const watching of this.watches) watching.length = 0;
    for (const clause of this.clauses.concat(this.learnt)) this.watched(clause);
    this.cleanAt = 1.1 * (this.clauses.length + this.learnt.length) + CLAUSES_BETWEEN_CLEANINGS;
  }
}
