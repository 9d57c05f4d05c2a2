/**
 * A small clause-learning solver for monotone circuits over free bits and difference constraints, after
 * Nieuwenhuis, Oliveras and Tinelli, Solving SAT and SAT Modulo Theories. It tries `false` first, so its models are
 * sparse, and decides the variables of the latest conflict first.
 */
import type { Run } from '@tensekit/kernel';
import { Differences, type Edge } from './differences';

/** Variable `v` has the literals `2v` and, negated, `2v + 1`. */
export type Literal = number;

export const YES: Literal = 0;
export const NO: Literal = 1;

export const negated = (literal: Literal): Literal => literal ^ 1;

export class Solver {
  readonly differences: Differences;
  /** By literal. */
  private readonly truth: (boolean | undefined)[] = [];
  private readonly watchers: Literal[][][] = [];
  /** By variable. */
  private readonly levels: number[] = [];
  private readonly reasons: (readonly Literal[] | undefined)[] = [];
  private readonly edges: (Edge | undefined)[] = [];
  private readonly places: number[] = [];
  /** Variables by rising priority. An entry counts only if it is the variable's place. */
  private readonly agenda: number[] = [];
  private cursor = 0;
  private readonly trail: Literal[] = [];
  private readonly decisions: number[] = [];
  private propagated = 0;

  constructor(private readonly run: Run) {
    this.differences = new Differences(run);
    this.assign(this.fresh());
  }

  fresh(): Literal {
    this.run.tick();
    this.truth.push(undefined, undefined);
    this.watchers.push([], []);
    this.reasons.push(undefined);
    this.edges.push(undefined);
    const variable = this.levels.push(0) - 1;
    this.promote(2 * variable);
    return 2 * variable;
  }

  /** A literal that, where true, demands `value[to] >= value[from] + weight`. */
  difference(from: number, to: number, weight: number): Literal {
    const literal = this.fresh();
    this.edges[literal >> 1] = { from, to, weight, literal };
    return literal;
  }

  /** Adds a clause of two or more different literals. */
  addClause(clause: Literal[]): void {
    this.watchers[clause[0]].push(clause);
    this.watchers[clause[1]].push(clause);
  }

  /** Makes the literal's variable the next to be decided. */
  promote(literal: Literal): void {
    this.cursor = this.places[literal >> 1] = this.agenda.push(literal >> 1) - 1;
  }

  holds(literal: Literal): boolean {
    return this.truth[literal] === true;
  }

  /** Whether the clauses have a model in which the goal is true. Call it once. */
  solve(goal: Literal): boolean {
    if (goal === NO) return false;
    if (goal !== YES) this.assign(goal);
    for (;;) {
      const conflict = this.propagate();
      if (conflict && !this.decisions.length) return false;
      if (conflict) this.learn(conflict);
      else if (!this.decide()) return true;
    }
  }

  private assign(literal: Literal, reason?: readonly Literal[]): void {
    this.truth[literal] = true;
    this.truth[negated(literal)] = false;
    this.levels[literal >> 1] = this.decisions.length;
    this.reasons[literal >> 1] = reason;
    this.trail.push(literal);
  }

  private decide(): boolean {
    for (; this.cursor >= 0; this.cursor--) {
      if (this.cursor % 8 === 0) this.run.tick();
      const variable = this.agenda[this.cursor];
      if (this.places[variable] !== this.cursor || this.truth[2 * variable] !== undefined) continue;
      this.decisions.push(this.trail.length);
      this.assign(negated(2 * variable));
      return true;
    }
    return false;
  }

  /** Draws all consequences; returns a clause that they make false, if there is one. */
  private propagate(): readonly Literal[] | undefined {
    while (this.propagated < this.trail.length) {
      const literal = this.trail[this.propagated++];
      const edge = this.edges[literal >> 1];
      const cycle = edge?.literal === literal ? this.differences.push(edge) : undefined;
      const conflict = cycle?.map(negated) ?? this.visitWatchers(negated(literal));
      if (conflict) return conflict;
    }
    return undefined;
  }

  private visitWatchers(falsified: Literal): readonly Literal[] | undefined {
    const { truth } = this;
    const clauses = this.watchers[falsified];
    this.run.tick(1 + clauses.length);
    for (let i = clauses.length - 1; i >= 0; i--) {
      const clause = clauses[i];
      const other = clause[0] ^ clause[1] ^ falsified;
      if (truth[other]) continue;
      let spare = 2;
      while (spare < clause.length && truth[clause[spare]] === false) spare++;
      if (spare === clause.length) {
        if (truth[other] === false) return clause;
        this.assign(other, clause);
        continue;
      }
      clause[0] = other;
      clause[1] = clause[spare];
      clause[spare] = falsified;
      this.watchers[clause[1]].push(clause);
      clauses[i] = clauses[clauses.length - 1];
      clauses.pop();
    }
    return undefined;
  }

  /** Resolves a conflict back to its first unique implication point, and jumps to where the result is a unit. */
  private learn(conflict: readonly Literal[]): void {
    const { levels, trail } = this;
    const seen = new Set<number>();
    const earlier: Literal[] = [];
    let open = 0;
    let index = trail.length;
    for (let clause: readonly Literal[] | undefined = conflict; clause;) {
      for (const literal of clause) {
        if (seen.has(literal >> 1) || levels[literal >> 1] === 0) continue;
        seen.add(literal >> 1);
        if (levels[literal >> 1] === this.decisions.length) open++;
        else earlier.push(literal);
      }
      do index--;
      while (!seen.has(trail[index] >> 1));
      clause = --open ? this.reasons[trail[index] >> 1] : undefined;
    }
    const learnt = [negated(trail[index]), ...earlier.sort((a, b) => levels[b >> 1] - levels[a >> 1])];
    this.backjump(earlier.length ? levels[learnt[1] >> 1] : 0);
    for (const variable of [...seen].sort((a, b) => this.places[a] - this.places[b])) this.promote(2 * variable);
    if (earlier.length) this.addClause(learnt);
    this.assign(learnt[0], learnt);
  }

  private backjump(level: number): void {
    this.propagated = this.decisions[level];
    this.decisions.length = level;
    for (const literal of this.trail.splice(this.propagated).reverse()) {
      this.truth[literal] = this.truth[negated(literal)] = undefined;
      const edge = this.edges[literal >> 1];
      if (edge) this.differences.pop(edge);
    }
  }
}
