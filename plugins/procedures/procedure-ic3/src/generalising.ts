// Drops literals from a blocked cube one by one. A state that stands in the way is first blocked itself, if that is
// easy: Hassan, Bradley and Somenzi, "Better Generalization in IC3". Literals of a lemma of the frame before are
// kept longest, as such lemmas tend to move up: Xia et al., "Searching for i-Good Lemmas to Accelerate Safety Model Checking".
import type { Work } from '@tensekit/kernel';
import type { Literal } from '@tensekit/sat';
import type { Circuit, Cube } from './circuit';
import type { Frames } from './frames';
import type { Lifter } from './lifting';

/** How hard to try. */
export interface Effort {
  /** How many obstacles in a row may be blocked for the sake of one literal. */
  readonly obstacles: number;
  /** How many questions blocking one obstacle, and its predecessors, may take. */
  readonly questions: number;
}

export const PLAIN: Effort = { obstacles: 0, questions: 0 };

export class Generaliser {
  private questionsLeft = 0;

  constructor(
    private readonly circuit: Circuit,
    private readonly frames: Frames,
    private readonly lifter: Lifter,
  ) {}

  /** Makes a lemma of a cube that is blocked at the level, as wide and as high as it can. Returns the lemma's level. */
  *learn(level: number, blocked: Cube, effort: Effort): Work<number> {
    const { frames } = this;
    let cube = yield* this.widened(level, blocked, effort);
    this.circuit.bump(cube);
    let at = level;
    for (; at < frames.top; at++) {
      frames.focus(at + 1, cube);
      const core = yield* frames.blocked(at + 1, cube);
      if (!core) break;
      cube = core;
    }
    frames.add(at, cube);
    return at;
  }

  private *widened(level: number, blocked: Cube, effort: Effort): Work<Cube> {
    const { circuit, frames } = this;
    let order = circuit.byActivity(blocked).reverse();
    const parent = level > 1 ? frames.coverAt(level - 1, blocked)?.cube : undefined;
    if (parent)
      order = [
        ...order.filter((literal) => !parent.includes(literal)),
        ...order.filter((literal) => parent.includes(literal)),
      ];
    frames.focus(level, order);
    for (let kept = 0; kept < order.length && order.length > 1;) {
      const smaller = yield* this.blockedPart(level, order, kept, effort);
      if (!smaller) {
        kept++;
        continue;
      }
      circuit.mark(smaller);
      kept = order.slice(0, kept).filter((literal) => circuit.isMarked(literal)).length;
      order = order.filter((literal) => circuit.isMarked(literal));
      frames.focus(level, order);
    }
    return order;
  }

  /** A blocked cube without the literal at the index. The search ends once it would lose one of those before. */
  private *blockedPart(level: number, whole: Cube, index: number, effort: Effort): Work<Cube | undefined> {
    const { circuit, frames } = this;
    let cube: Literal[] = whole.filter((_, i) => i !== index);
    for (let obstacles = 0; !circuit.meetsStart(cube);) {
      const core = yield* frames.blocked(level, cube);
      if (core) return core;
      const model = frames.before(level);
      for (let i = 0; i < index; i++) if (!model.holds(cube[i])) return undefined;
      const shared = cube.filter((literal) => model.holds(literal));
      if (obstacles < effort.obstacles && level > 1) {
        const obstacle = (yield* this.lifter.before(model, cube)).cube;
        this.questionsLeft = effort.questions;
        const isBlocked = yield* this.block(level - 1, obstacle);
        frames.focus(level, whole);
        if (isBlocked) {
          obstacles++;
          continue;
        }
      }
      obstacles = 0;
      cube = shared;
    }
    return undefined;
  }

  private *block(level: number, cube: Cube): Work<boolean> {
    const { frames } = this;
    if (level === 0 || this.circuit.meetsStart(cube) || this.questionsLeft-- <= 0) return false;
    for (;;) {
      frames.focus(level, cube);
      const core = yield* frames.blocked(level, cube);
      if (core) {
        yield* this.learn(level, core, PLAIN);
        return true;
      }
      if (this.questionsLeft <= 0) return false;
      if (!(yield* this.block(level - 1, (yield* this.lifter.before(frames.before(level), cube)).cube))) return false;
    }
  }
}
