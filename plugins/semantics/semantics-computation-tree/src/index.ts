// The computation-tree semantics of Bozzelli, Molinari, Montanari, Peron and Sala, "Interval vs. Point Temporal Logic
// Model Checking". The intervals are the tracks of the structure's unwinding: each has the one past by which it
// was reached from an initial state, and any future.
import {
  definedOnSteps,
  definitionOverTracks,
  Tracks,
  type Holds,
  type IntervalSemantics,
  type Stretch,
  type Track,
} from '@tensekit/intervals';
import { definePlugin, type Plugin } from '@tensekit/kernel';
import type { Formula } from '@tensekit/syntax';

class TreeTracks extends Tracks {
  protected identity({ track, from }: Stretch): string {
    return `${track.id}:${from}`;
  }

  protected leftOf(move: 'Ai' | 'Ei', interval: Stretch): Iterable<Stretch> {
    return this.alongOwnPast(move, interval);
  }

  /**
   * A later move to the left may reach back to any point, so each interval that ends here can still matter. The last
   * point alone is left out: it is known from the rest, and it is no extension of itself.
   */
  protected memory(formula: Formula, track: Track, holds: Holds<Stretch>): string {
    const operands = this.pastOperands(formula);
    if (!operands.length) return '';
    const suffixes = [...this.alongOwnPast('Ei', { track, from: track.length - 1 })];
    return operands.map((operand) => this.signaturesOf(operand, suffixes, holds)).join(' ');
  }
}

const semantics: IntervalSemantics = {
  id: 'computation-tree',
  title: 'Intervals are tracks of the unwinding: one past, and any future',
  logics: ['hs'],
  ...definitionOverTracks((system, run) => new TreeTracks(system, run), { anywhere: false }),
  before: (pasts) => pasts.own(),
  after: (futures) => futures.any(),
};

export const computationTree = (): Plugin =>
  definePlugin({ name: '@tensekit/semantics-computation-tree', semantics: [definedOnSteps(semantics)] });
