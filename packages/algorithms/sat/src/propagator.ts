import type { Run } from '@tensekit/kernel';
import { Agenda } from './agenda';
import { enlarged } from './arrays';
import { Clauses, DELETED, FIRST_CLAUSE, HEADER, NO_CLAUSE, PERMANENT, SPARE_PAIR } from './clauses';
import { Watches } from './watches';

/** The values of a literal. Both literals of a sleeping variable are `ASLEEP`, which satisfies a clause for now. */
export const OPEN = 0;
export const HOLDS = 1;
export const FAILS = 2;
export const ASLEEP = 4;

/** In a watch list, stands for the clause of just the watched literal and the blocker. */
const PAIR = -1;

/** The clauses, a partial assignment, and unit propagation with two watched literals. */
export class Propagator {
  readonly clauses: Clauses;
  readonly agenda: Agenda;
  variables = 0;
  /** By literal. */
  values: Uint8Array = new Uint8Array(0);
  /** By variable: its level, its last sign, and the clause that implied it (for a pair, `~` the other literal). */
  levels: Int32Array = new Int32Array(0);
  signs: Uint8Array = new Uint8Array(0);
  reasons: Int32Array = new Int32Array(0);
  trail: Int32Array = new Int32Array(0);
  assigned = 0;
  level = 0;
  /** For each level, where the next starts in the trail. */
  starts: Int32Array = new Int32Array(16);
  /** Counts visits to literals and clauses. */
  work = 0;
  private readonly watches: Watches;
  private propagated = 0;
  private sleeps: Uint8Array = new Uint8Array(0);
  private sleepers = 0;

  constructor(private readonly run: Run) {
    this.clauses = new Clauses(run);
    this.agenda = new Agenda(run);
    this.watches = new Watches(run);
  }

  /** Whether every variable that is awake has a value. */
  get isComplete(): boolean {
    return this.assigned + this.sleepers === this.variables;
  }

  makeRoom(variables: number): void {
    const { run } = this;
    this.values = enlarged(this.values, 2 * variables, run);
    this.levels = enlarged(this.levels, variables, run);
    this.signs = enlarged(this.signs, variables, run);
    this.reasons = enlarged(this.reasons, variables, run);
    this.trail = enlarged(this.trail, variables, run);
    this.sleeps = enlarged(this.sleeps, variables, run);
    this.watches.makeRoom(2 * variables);
    this.agenda.makeRoom(variables);
  }

  /** Only on level 0. */
  sleep(variable: number): void {
    if (this.values[2 * variable] !== OPEN) return;
    this.values[2 * variable] = this.values[2 * variable + 1] = ASLEEP;
    this.sleeps[variable] = 1;
    this.sleepers++;
  }

  /** Only on level 0. */
  wake(variable: number): void {
    if (this.values[2 * variable] !== ASLEEP) return;
    this.values[2 * variable] = this.values[2 * variable + 1] = OPEN;
    this.sleeps[variable] = 0;
    this.sleepers--;
  }

  assign(literal: number, reason: number): void {
    this.values[literal] = HOLDS;
    this.values[literal ^ 1] = FAILS;
    this.levels[literal >> 1] = this.level;
    this.reasons[literal >> 1] = reason;
    this.trail[this.assigned++] = literal;
  }

  openLevel(): void {
    if (this.level === this.starts.length) this.starts = enlarged(this.starts, 2 * this.level, this.run);
    this.starts[this.level++] = this.assigned;
  }

  backtrack(level: number): void {
    if (this.level <= level) return;
    const { values, trail, signs, agenda } = this;
    const { places } = agenda;
    const start = this.starts[level];
    let { cursor } = agenda;
    for (let i = this.assigned - 1; i >= start; i--) {
      const literal = trail[i];
      values[literal] = values[literal ^ 1] = OPEN;
      signs[literal >> 1] = literal & 1;
      if (places[literal >> 1] > cursor) cursor = places[literal >> 1];
    }
    agenda.cursor = cursor;
    this.propagated = this.assigned = start;
    this.level = level;
  }

  attachPair(first: number, second: number): void {
    this.watches.add(first, second, PAIR);
    this.watches.add(second, first, PAIR);
  }

  /** Stores and watches a clause of two literals or more. */
  attach(literals: Int32Array, size: number, tag: number): number {
    const clause = this.clauses.add(literals, size, tag);
    this.watches.add(literals[0], literals[1], clause);
    this.watches.add(literals[1], literals[0], clause);
    return clause;
  }

  detach(clause: number): void {
    const { store } = this.clauses;
    this.watches.remove(store[clause + HEADER], clause);
    this.watches.remove(store[clause + HEADER + 1], clause);
    this.clauses.delete(clause);
  }

  /** Assigns what the clauses imply, and returns one that has become false, or `NO_CLAUSE`. */
  propagate(): number {
    if (this.level > 0) return this.propagateUnless(HOLDS | ASLEEP);
    // What holds for good must reach the sleeping variables too, as their clauses are not visited again.
    const from = this.propagated;
    const conflict = this.propagateUnless(HOLDS);
    for (let i = from; i < this.assigned; i++) {
      this.sleepers -= this.sleeps[this.trail[i] >> 1];
      this.sleeps[this.trail[i] >> 1] = 0;
    }
    return conflict;
  }

  /** On level 0, with all propagated: drops deleted and satisfied clauses, and false literals. */
  collect(): void {
    const { values, clauses, watches } = this;
    const { store, end } = clauses;
    watches.retain(
      2 * this.variables,
      (literal, blocker, clause) => clause === PAIR && ((values[literal] | values[blocker]) & HOLDS) === 0,
    );
    let to = FIRST_CLAUSE;
    for (let from = FIRST_CLAUSE, next; from < end; from = next) {
      next = from + HEADER + store[from];
      const tag = store[from + 1];
      let size = 0;
      let met = tag === DELETED ? HOLDS : OPEN;
      for (let i = from + HEADER; i < next && (met & HOLDS) === 0; i++) {
        met |= values[store[i]];
        if (values[store[i]] !== FAILS) store[to + HEADER + size++] = store[i];
      }
      if (met & HOLDS) continue;
      const first = store[to + HEADER];
      const second = store[to + HEADER + 1];
      if (size === 2) {
        this.attachPair(first, second);
        continue;
      }
      store[to] = size;
      store[to + 1] = Math.max(tag, PERMANENT);
      watches.add(first, second, to);
      watches.add(second, first, to);
      to += HEADER + size;
    }
    this.work += end >> 2;
    clauses.end = to;
    clauses.waste = 0;
  }

  /** Passes over each clause with a literal whose value is among `satisfying`. */
  private propagateUnless(satisfying: number): number {
    const { values, trail, levels, reasons, watches, level } = this;
    const { store } = this.clauses;
    const { bounds } = watches;
    let { pool } = watches;
    let { propagated, assigned } = this;
    let conflict = NO_CLAUSE;
    let work = 0;
    while (propagated < assigned && conflict === NO_CLAUSE) {
      const falsified = trail[propagated++] ^ 1;
      let at = bounds[3 * falsified];
      let end = bounds[3 * falsified + 1];
      work += 1 + ((end - at) >> 1);
      for (; at < end; at += 2) {
        let implied = pool[at];
        if ((values[implied] & satisfying) !== 0) continue;
        let reason = pool[at + 1];
        if (reason === PAIR) {
          if (values[implied] === FAILS) {
            store[SPARE_PAIR + HEADER] = implied;
            store[SPARE_PAIR + HEADER + 1] = falsified;
            conflict = SPARE_PAIR;
            break;
          }
          reason = ~falsified;
        } else {
          const first = reason + HEADER;
          implied = store[first] ^ store[first + 1] ^ falsified;
          if ((values[implied] & satisfying) !== 0) {
            pool[at] = implied;
            continue;
          }
          const stop = first + store[reason];
          let spare = first + 2;
          while (spare < stop && values[store[spare]] === FAILS) spare++;
          if (spare < stop) {
            const other = store[spare];
            if ((values[other] & satisfying) !== 0) {
              pool[at] = other;
              continue;
            }
            store[first] = implied;
            store[first + 1] = other;
            store[spare] = falsified;
            end -= 2;
            pool[at] = pool[end];
            pool[at + 1] = pool[end + 1];
            at -= 2;
            watches.add(other, implied, reason);
            pool = watches.pool;
            continue;
          }
          if (values[implied] === FAILS) {
            conflict = reason;
            break;
          }
        }
        values[implied] = HOLDS;
        values[implied ^ 1] = FAILS;
        levels[implied >> 1] = level;
        reasons[implied >> 1] = reason;
        trail[assigned++] = implied;
      }
      bounds[3 * falsified + 1] = end;
    }
    this.propagated = propagated;
    this.assigned = assigned;
    this.work += work;
    return conflict;
  }
}
