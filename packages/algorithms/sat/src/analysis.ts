import type { Run } from '@tensekit/kernel';
import { enlarged } from './arrays';
import { HEADER, NO_CLAUSE, PERMANENT } from './clauses';
import type { Propagator } from './propagator';

/** Marks on variables. */
const IMPLIED = 1;
const NEEDED = 2;

const MAX_DEPTH = 40;

/** Explains conflicts, by resolving along the reasons in the trail. */
export class Analysis {
  /** The clause last learnt. Its first literal is the one that it implies, and its second is of the highest level. */
  learnt: Int32Array = new Int32Array(0);
  size = 0;
  /** How many levels it spans. */
  glue = 0;
  private marks: Uint8Array = new Uint8Array(0);
  private marked: Int32Array = new Int32Array(0);
  private markedCount = 0;
  /** By level: the last conflict whose clause had a literal there. */
  private levelStamps: Int32Array = new Int32Array(0);
  private stamp = 0;

  constructor(
    private readonly state: Propagator,
    private readonly run: Run,
  ) {}

  makeRoom(variables: number): void {
    this.learnt = enlarged(this.learnt, variables, this.run);
    this.marks = enlarged(this.marks, variables, this.run);
    this.marked = enlarged(this.marked, variables, this.run);
  }

  /** Learns the clause of the first unique implication point, and promotes the variables that took part. */
  analyse(conflict: number): void {
    this.resolve(conflict);
    const involved = this.markedCount;
    this.minimise();
    const { marks, marked } = this;
    for (let i = 0; i < this.markedCount; i++) marks[marked[i]] = 0;
    this.state.work += 4 * this.markedCount;
    this.state.agenda.promoteAll(marked, involved);
  }

  /** An assumption that is false, and the earlier ones that made it so. */
  assumptionsAgainst(failed: number): number[] {
    const { marks } = this;
    const { levels, reasons, trail, assigned, clauses } = this.state;
    const { store } = clauses;
    const core = [failed];
    if (levels[failed >> 1] === 0) return core;
    marks[failed >> 1] = IMPLIED;
    for (let index = assigned - 1, first = this.state.starts[0]; index >= first; index--) {
      const variable = trail[index] >> 1;
      if (marks[variable] === 0) continue;
      const reason = reasons[variable];
      if (reason === NO_CLAUSE) core.push(trail[index]);
      else if (reason < 0) marks[~reason >> 1] = levels[~reason >> 1] > 0 ? IMPLIED : 0;
      else {
        for (let i = reason + HEADER, stop = i + store[reason]; i < stop; i++)
          if (levels[store[i] >> 1] > 0) marks[store[i] >> 1] = IMPLIED;
      }
      marks[variable] = 0;
    }
    return core;
  }

  private resolve(conflict: number): void {
    const { marks, marked, learnt } = this;
    const { levels, reasons, trail, level, clauses } = this.state;
    const { store } = clauses;
    let index = this.state.assigned;
    let size = 1;
    let count = 0;
    let open = 0;
    for (let reason = conflict; ; reason = reasons[trail[index] >> 1]) {
      if (reason > 0 && store[reason + 1] > PERMANENT) store[reason + 1] |= 1;
      for (let i = 0, length = reason < 0 ? 1 : store[reason]; i < length; i++) {
        const literal = reason < 0 ? ~reason : store[reason + HEADER + i];
        const variable = literal >> 1;
        if (marks[variable] !== 0 || levels[variable] === 0) continue;
        marks[variable] = IMPLIED;
        marked[count++] = variable;
        if (levels[variable] === level) open++;
        else learnt[size++] = literal;
      }
      do index--;
      while (marks[trail[index] >> 1] === 0);
      if (--open === 0) break;
    }
    learnt[0] = trail[index] ^ 1;
    this.size = size;
    this.markedCount = count;
  }

  /** Drops the literals that the others imply. */
  private minimise(): void {
    const { levels, level } = this.state;
    if (level >= this.levelStamps.length) this.levelStamps = new Int32Array(2 * level);
    const { learnt, levelStamps } = this;
    const stamp = ++this.stamp;
    let glue = 1;
    for (let i = 1; i < this.size; i++) {
      if (levelStamps[levels[learnt[i] >> 1]] !== stamp) glue++;
      levelStamps[levels[learnt[i] >> 1]] = stamp;
    }
    let size = 1;
    for (let i = 1; i < this.size; i++) {
      const literal = learnt[i];
      if (this.followsFromClause(literal >> 1, 0)) continue;
      const isHighest = size > 1 && levels[literal >> 1] > levels[learnt[1] >> 1];
      learnt[size++] = isHighest ? learnt[1] : literal;
      if (isHighest) learnt[1] = literal;
    }
    this.size = size;
    this.glue = glue;
  }

  private followsFromClause(variable: number, depth: number): boolean {
    const { levels, reasons, clauses } = this.state;
    const { marks } = this;
    const { store } = clauses;
    const reason = reasons[variable];
    if (reason === NO_CLAUSE || depth > MAX_DEPTH) return false;
    for (let i = 0, length = reason < 0 ? 1 : store[reason]; i < length; i++) {
      const other = (reason < 0 ? ~reason : store[reason + HEADER + i]) >> 1;
      if (other === variable || marks[other] === IMPLIED || levels[other] === 0) continue;
      if (marks[other] === NEEDED || this.levelStamps[levels[other]] !== this.stamp) return false;
      const follows = this.followsFromClause(other, depth + 1);
      marks[other] = follows ? IMPLIED : NEEDED;
      this.marked[this.markedCount++] = other;
      if (!follows) return false;
    }
    return true;
  }
}
