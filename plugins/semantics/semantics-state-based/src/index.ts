// The state-based semantics of Montanari, Murano, Perelli and Peron, as given by Bozzelli, Molinari, Montanari, Peron
// and Sala in "Interval vs. Point Temporal Logic Model Checking". The intervals are all tracks of the structure.
// An interval forgets how it was reached, so any track that fits can lie before it, and any after it.
import {
  definedOnSteps,
  definitionOverTracks,
  Tracks,
  type Holds,
  type IntervalSemantics,
  type Stretch,
} from '@tensekit/intervals';
import { definePlugin, type Plugin } from '@tensekit/kernel';
import type { Formula } from '@tensekit/syntax';

class AllTracks extends Tracks {
  /** By a formula and a state, the tracks that end there, one of each kind. */
  private readonly pasts = new Map<Formula, Map<number, Stretch[]>>();

  protected identity(interval: Stretch): string {
    return String((interval.from ? this.extend(undefined, this.statesOf(interval)) : interval.track).id);
  }

  protected memory(): string {
    return '';
  }

  protected *leftOf(move: 'Ai' | 'Ei', interval: Stretch, operand: Formula, holds: Holds<Stretch>): Iterable<Stretch> {
    // The way that led here is one of the pasts, and the first that a reader of an explanation would think of.
    yield* this.alongOwnPast(move, interval);
    const [first, ...rest] = this.statesOf(interval);
    for (const { track } of this.endingAt(first, operand, holds)) {
      if (move === 'Ai') yield { track, from: 0 };
      else if (track.length > 1) yield { track: this.extend(track, rest), from: 0 };
    }
  }

  private endingAt(state: number, formula: Formula, holds: Holds<Stretch>): readonly Stretch[] {
    const byLast = this.pasts.get(formula) ?? this.findPasts(formula, holds);
    this.pasts.set(formula, byLast);
    return byLast.get(state) ?? [];
  }

  private findPasts(formula: Formula, holds: Holds<Stretch>): Map<number, Stretch[]> {
    const byLast = new Map<number, Stretch[]>();
    const kinds = new Set<string>();
    for (const interval of this.growing(this.points(), formula, holds)) {
      // A single point is no extension, so it must not stand for a longer track of its kind.
      const kind = `${this.kind(formula, interval, holds)} ${interval.track.length > 1}`;
      if (kinds.has(kind)) continue;
      kinds.add(kind);
      const tracks = byLast.get(interval.track.last) ?? [];
      tracks.push(interval);
      byLast.set(interval.track.last, tracks);
    }
    return byLast;
  }

  private *points(): Generator<Stretch> {
    for (let state = 0; state < this.system.graph.size; state++) {
      if (this.system.isFair(state)) yield { track: this.extend(undefined, [state]), from: 0 };
    }
  }
}

const semantics: IntervalSemantics = {
  id: 'state-based',
  title: 'Intervals are tracks: any past and any future that the structure allows',
  logics: ['hs'],
  ...definitionOverTracks((system, run) => new AllTracks(system, run), { anywhere: true }),
  before: (pasts) => pasts.any(),
  after: (futures) => futures.any(),
};

export const stateBased = (): Plugin =>
  definePlugin({ name: '@tensekit/semantics-state-based', semantics: [definedOnSteps(semantics)] });
