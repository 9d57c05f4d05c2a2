// The three operations from which all others are made. They recurse, as that is fastest. When its fuel is spent or the
// stack is deep, an operation unwinds and leaves each of its calls as a frame on the heap; `resume` goes on from those,
// so no work is lost. Between the two, the table may be collected or grown, and the caller may pause.
import { hash, Node, NodeTable, type Bdd } from './table';

export enum Operation {
  And = 1,
  Restrict = 2,
  /** Each plan of a product is an operation of its own, numbered from here. */
  FirstPlan = 3,
}

/** What a product does at a level. */
export enum Role {
  Quantify = 1,
  ReadAsNext = 2,
  WriteAsPrevious = 4,
}

enum Awaits {
  Nothing,
  Low,
  High,
  Negation,
}

enum Depth {
  Max = 1200,
}

enum Level {
  /** The two halves are joined by `or`, and not by a node. */
  Joined = -1,
}

export const SUSPENDED = -1;

export interface Frame {
  awaits: Awaits;
  readonly operation: number;
  readonly f: Bdd;
  readonly g: Bdd;
  readonly level: number;
  readonly f1: Bdd;
  readonly g1: Bdd;
  low: Bdd;
}

export class Operations extends NodeTable {
  /** Each call that is not in the cache takes one unit, and makes at most one node. */
  fuel = 0;
  /** The plan of the product that runs: its number, what it does at each level, and the last level that it touches. */
  plan = 0;
  roles: Uint8Array = new Uint8Array(0);
  lastLevel = 0;
  private readonly unwound: Frame[] = [];

  /** If the result is `SUSPENDED`, the frames say what is left to do. */
  start(operation: number, f: Bdd, g: Bdd, frames: Frame[]): Bdd {
    const { unwound } = this;
    const result =
      operation === Operation.And
        ? this.and(f, g, 0)
        : operation === Operation.Restrict
          ? this.restrict(f, g, 0)
          : this.product(f, g, 0);
    while (unwound.length > 0) frames.push(unwound.pop() as Frame);
    return result;
  }

  resume(frames: Frame[]): Bdd {
    let result = SUSPENDED;
    while (frames.length > 0) {
      const frame = frames[frames.length - 1];
      const { awaits, operation, f, g, level } = frame;
      if (awaits === Awaits.Nothing) {
        frames.pop();
        result = this.start(operation, f, g, frames);
      } else if (awaits === Awaits.Low && !(level === Level.Joined && result === 1)) {
        frame.awaits = Awaits.High;
        frame.low = result;
        result = this.start(operation, frame.f1, frame.g1, frames);
      } else if (awaits === Awaits.High && level === Level.Joined) {
        frame.awaits = Awaits.Negation;
        result = this.start(Operation.And, frame.low ^ 1, result ^ 1, frames);
      } else {
        if (awaits === Awaits.High) result = this.make(level, frame.low, result);
        if (awaits === Awaits.Negation) result ^= 1;
        this.remember((hash(f, g, operation) >>> this.cacheShift) << 2, operation, f, g, result);
        frames.pop();
      }
      if (result === SUSPENDED && this.fuel <= 0) return SUSPENDED;
    }
    return result;
  }

  private and(f: Bdd, g: Bdd, depth: number): Bdd {
    if (f > g) {
      const first = g;
      g = f;
      f = first;
    }
    if (f <= 1) return f === 0 ? 0 : g;
    if ((f ^ g) <= 1) return f === g ? f : 0;
    const { cache, nodes } = this;
    const slot = (hash(f, g, Operation.And) >>> this.cacheShift) << 2;
    if (cache[slot] === f && cache[slot + 1] === g && cache[slot + 2] === Operation.And) return cache[slot + 3];
    if (this.fuel <= 0 || depth > Depth.Max) return this.suspend(Awaits.Nothing, Operation.And, f, g, 0, 0, 0, 0);
    this.fuel--;

    const fLevel = nodes[f & Node.Offset];
    const gLevel = nodes[g & Node.Offset];
    const level = fLevel < gLevel ? fLevel : gLevel;
    let f0 = f;
    let f1 = f;
    let g0 = g;
    let g1 = g;
    if (fLevel === level) {
      f0 = nodes[(f & Node.Offset) + Node.Low] ^ (f & 1);
      f1 = nodes[(f & Node.Offset) + Node.High] ^ (f & 1);
    }
    if (gLevel === level) {
      g0 = nodes[(g & Node.Offset) + Node.Low] ^ (g & 1);
      g1 = nodes[(g & Node.Offset) + Node.High] ^ (g & 1);
    }
    const low = this.and(f0, g0, depth + 1);
    const high = low < 0 ? low : this.and(f1, g1, depth + 1);
    if (high < 0) return this.suspend(low < 0 ? Awaits.Low : Awaits.High, Operation.And, f, g, level, f1, g1, low);
    let result: Bdd;
    if (low === f0 && high === f1) result = f;
    else if (low === g0 && high === g1) result = g;
    else result = this.make(level, low, high);
    return this.remember(slot, Operation.And, f, g, result);
  }

  /** Conjunction, quantification and renaming in one pass. */
  private product(f: Bdd, g: Bdd, depth: number): Bdd {
    if (f === 0 || g === 0) return 0;
    const { cache, nodes, roles, plan } = this;
    let fLevel = nodes[f & Node.Offset];
    const gLevel = nodes[g & Node.Offset];
    if (fLevel > this.lastLevel && gLevel > this.lastLevel) return this.and(f, g, depth);
    const slot = (hash(f, g, plan) >>> this.cacheShift) << 2;
    if (cache[slot] === f && cache[slot + 1] === g && cache[slot + 2] === plan) return cache[slot + 3];
    if (this.fuel <= 0 || depth > Depth.Max) return this.suspend(Awaits.Nothing, plan, f, g, 0, 0, 0, 0);
    this.fuel--;

    fLevel += (roles[fLevel] & Role.ReadAsNext) >> 1;
    const top = fLevel < gLevel ? fLevel : gLevel;
    let f0 = f;
    let f1 = f;
    let g0 = g;
    let g1 = g;
    if (fLevel === top) {
      f0 = nodes[(f & Node.Offset) + Node.Low] ^ (f & 1);
      f1 = nodes[(f & Node.Offset) + Node.High] ^ (f & 1);
    }
    if (gLevel === top) {
      g0 = nodes[(g & Node.Offset) + Node.Low] ^ (g & 1);
      g1 = nodes[(g & Node.Offset) + Node.High] ^ (g & 1);
    }
    const role = roles[top];
    const level = (role & Role.Quantify) !== 0 ? Level.Joined : top - (role >> 2);
    const low = this.product(f0, g0, depth + 1);
    if (low === 1 && level === Level.Joined) return this.remember(slot, plan, f, g, 1);
    const high = low < 0 ? low : this.product(f1, g1, depth + 1);
    let awaits: Awaits = low < 0 ? Awaits.Low : Awaits.High;
    if (high >= 0) {
      const result = level === Level.Joined ? this.and(low ^ 1, high ^ 1, depth + 1) ^ 1 : this.make(level, low, high);
      if (result >= 0) return this.remember(slot, plan, f, g, result);
      awaits = Awaits.Negation;
    }
    return this.suspend(awaits, plan, f, g, level, f1, g1, low);
  }

  /** Coudert and Madre's `restrict`: a function that equals `f` wherever `care` holds, and is usually smaller. */
  private restrict(f: Bdd, care: Bdd, depth: number): Bdd {
    if (f <= 1 || care <= 1) return f;
    if ((f ^ care) <= 1) return f === care ? 1 : 0;
    const { cache, nodes } = this;
    const slot = (hash(f, care, Operation.Restrict) >>> this.cacheShift) << 2;
    if (cache[slot] === f && cache[slot + 1] === care && cache[slot + 2] === Operation.Restrict) return cache[slot + 3];
    if (this.fuel <= 0 || depth > Depth.Max)
      return this.suspend(Awaits.Nothing, Operation.Restrict, f, care, 0, 0, 0, 0);
    this.fuel--;

    const level = nodes[f & Node.Offset];
    const careLevel = nodes[care & Node.Offset];
    const care0 = careLevel > level ? care : nodes[(care & Node.Offset) + Node.Low] ^ (care & 1);
    const care1 = careLevel > level ? care : nodes[(care & Node.Offset) + Node.High] ^ (care & 1);
    const f0 = nodes[(f & Node.Offset) + Node.Low] ^ (f & 1);
    const f1 = nodes[(f & Node.Offset) + Node.High] ^ (f & 1);
    let result: Bdd;
    if (careLevel < level) {
      const neither = this.and(care0 ^ 1, care1 ^ 1, depth + 1);
      // The second try finds the conjunction in the cache.
      if (neither < 0) return this.suspend(Awaits.Nothing, Operation.Restrict, f, care, 0, 0, 0, 0);
      result = this.restrict(f, neither ^ 1, depth + 1);
    } else if (care0 === 0 || care1 === 0) {
      result = this.restrict(care0 === 0 ? f1 : f0, care0 | care1, depth + 1);
    } else {
      const low = this.restrict(f0, care0, depth + 1);
      const high = low < 0 ? low : this.restrict(f1, care1, depth + 1);
      if (high < 0)
        return this.suspend(low < 0 ? Awaits.Low : Awaits.High, Operation.Restrict, f, care, level, f1, care1, low);
      result = this.make(level, low, high);
    }
    return result < 0 ? result : this.remember(slot, Operation.Restrict, f, care, result);
  }

  private remember(slot: number, operation: number, f: Bdd, g: Bdd, result: Bdd): Bdd {
    const { cache } = this;
    cache[slot] = f;
    cache[slot + 1] = g;
    cache[slot + 2] = operation;
    cache[slot + 3] = result;
    return result;
  }

  private suspend(awaits: Awaits, operation: number, f: Bdd, g: Bdd, level: number, f1: Bdd, g1: Bdd, low: Bdd): Bdd {
    this.unwound.push({ awaits, operation, f, g, level, f1, g1, low: low < 0 ? 0 : low });
    return SUSPENDED;
  }
}
