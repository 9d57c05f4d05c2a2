import type { Run, Work } from '@tensekit/kernel';
import { ConeSolver } from '@tensekit/sat';
import { negations, type Circuit, type Cube } from './circuit';

/** States that no path of `level` steps or fewer reaches. */
export interface Lemma {
  readonly cube: Cube;
  /** A bit for each literal, so that most tests for subsets end at once. */
  readonly signature: number;
  /** -1 once a stronger lemma has replaced it. */
  level: number;
}

/** A solver is made anew once it has this many more clauses than twice its frame's lemmas. */
const STALE_CLAUSES = 300;

function signatureOf(cube: Cube): number {
  let signature = 0;
  for (const literal of cube) signature |= 1 << (Math.imul(literal, 0x9e3779b1) >>> 27);
  return signature;
}

/** Frame 0 is the initial states, and frame `k` all states but those of the lemmas of level `k` and above. */
export class Frames {
  /** The lemmas of each level. */
  readonly lemmas: Lemma[][] = [[]];
  /** The lowest frame that has changed since the lemmas were last pushed. */
  changedFrom = 1;
  /** For each frame, a solver for the steps out of it, and how many lemmas that was given. */
  private readonly solvers: ConeSolver[] = [];
  private readonly given: number[] = [0];
  /** The last frame alone, as a bad state needs no step. */
  private last: ConeSolver;

  constructor(
    private readonly circuit: Circuit,
    private readonly run: Run,
  ) {
    this.solvers.push(this.solverFor(0, circuit.constraints));
    this.last = this.solverFor(0, []);
  }

  get top(): number {
    return this.lemmas.length - 1;
  }

  extend(): void {
    this.lemmas.push([]);
    this.given.push(0);
    this.solvers.push(this.solverFor(this.top, this.circuit.constraints));
    this.last = this.solverFor(this.top, []);
  }

  /** A solver whose model is a bad state of the last frame, if there is one. */
  *badState(): Work<ConeSolver | undefined> {
    const { last } = this;
    last.focus([this.circuit.bad]);
    return (yield* last.solve([this.circuit.bad])) ? last : undefined;
  }

  /** The solver for the steps into a frame. */
  before(level: number): ConeSolver {
    return this.solvers[level - 1];
  }

  /** Prepares for questions whether parts of this cube are blocked at the level. */
  focus(level: number, cube: Cube): void {
    this.before(level).focus(this.circuit.primed(cube), cube);
  }

  /**
   * Asks whether a step from the frame before enters the cube, which must be in focus. If none does, gives a part of
   * the cube that still has no such step and no initial state. If one does, it is the model of `before(level)`.
   */
  *blocked(level: number, cube: Cube): Work<Cube | undefined> {
    const { circuit } = this;
    const solver = this.before(level);
    const sorted = circuit.byActivity(cube);
    if (yield* solver.solve(circuit.primed(sorted), negations(sorted))) return undefined;
    circuit.mark(solver.core);
    const core = sorted.filter((literal) => circuit.isMarked(circuit.nextOf[literal]));
    if (circuit.meetsStart(core)) core.push(circuit.againstStart(sorted));
    return core;
  }

  /** The highest level, from this one up, at which a lemma covers the cube; or 0. */
  coveredAt(level: number, cube: Cube): number {
    for (let at = this.top; at >= level; at--) if (this.coverAt(at, cube)) return at;
    return 0;
  }

  /** A lemma of exactly this level whose cube is a part of this one. */
  coverAt(level: number, cube: Cube): Lemma | undefined {
    const { circuit } = this;
    const lemmas = this.lemmas[level];
    if (!lemmas.length) return undefined;
    const absent = ~signatureOf(cube);
    circuit.mark(cube);
    for (let i = 0; i < lemmas.length; i++) {
      const lemma = lemmas[i];
      if ((lemma.signature & absent) === 0 && this.countMarked(lemma.cube) === lemma.cube.length) return lemma;
    }
    return undefined;
  }

  /** Adds a lemma, and drops those that it makes needless. */
  add(level: number, cube: Cube): void {
    const lemma = { cube, signature: signatureOf(cube), level };
    let from = 1;
    this.circuit.mark(cube);
    for (let at = level; at >= from; at--) if (this.dropCovered(at, lemma)) from = at + 1;
    this.lemmas[level].push(lemma);
    this.run.tick(16 + cube.length);
    const clause = negations(cube);
    for (let at = from; at <= level; at++) {
      this.solvers[at].require(clause);
      this.given[at]++;
    }
    if (level === this.top) this.last.require(clause);
    this.changedFrom = Math.min(this.changedFrom, from);
  }

  /** Replaces the solvers that are full of dropped lemmas. */
  renew(): void {
    for (let level = this.top, count = 0; level > 0; level--) {
      count += this.lemmas[level].length;
      if (this.given[level] <= 2 * count + STALE_CLAUSES) continue;
      this.solvers[level] = this.solverFor(level, this.circuit.constraints);
      this.given[level] = count;
    }
  }

  private countMarked(cube: Cube): number {
    let count = 0;
    for (let i = 0; i < cube.length; i++) if (this.circuit.isMarked(cube[i])) count++;
    return count;
  }

  /** The new lemma's cube is marked. Returns whether the level had the very same. */
  private dropCovered(level: number, { cube, signature }: Lemma): boolean {
    const lemmas = this.lemmas[level];
    let kept = 0;
    let hadSame = false;
    for (let i = 0; i < lemmas.length; i++) {
      const other = lemmas[i];
      if ((signature & ~other.signature) !== 0 || this.countMarked(other.cube) < cube.length) lemmas[kept++] = other;
      else {
        other.level = -1;
        hadSame ||= other.cube.length === cube.length;
      }
    }
    if (kept < lemmas.length) lemmas.length = kept;
    return hadSame;
  }

  private solverFor(level: number, facts: readonly number[]): ConeSolver {
    const solver = new ConeSolver(this.circuit.network, this.run);
    for (const literal of level === 0 ? [...this.circuit.resets, ...facts] : facts) solver.require([literal]);
    if (level > 0) for (const { cube } of this.lemmas.slice(level).flat()) solver.require(negations(cube));
    return solver;
  }
}
