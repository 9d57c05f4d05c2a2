/**
 * TPTL on a word, with the pointwise semantics of Bouyer, Chevalier and Markey, "On the Expressiveness of TPTL and
 * MTL".
 *
 * Subformulas without free clocks are swept as in MTL, and so is a chain of eventualities under a deadline, by
 * carrying the latest start of each completion. Any other binder is judged only at the events that need it, by scans that leap
 * over runs of equal truth and stop where the clock has passed its constants. That costs the events in such a window
 * for each binding. A clock that is read under both future and past operators has no window.
 */
import { definePlugin, type CheckProcedure, type Plugin } from '@tensekit/kernel';
import type { Word } from '@tensekit/models';
import { decidePointwise, withRobustness } from '@tensekit/sweeps';

const procedure: CheckProcedure<Word> = {
  id: 'tptl-windows',
  title: 'TPTL on a word or a log: deadlines in one sweep, other clocks inside their windows',
  task: 'check',
  logics: ['tptl'],
  semantics: ['pointwise'],
  models: ['word'],
  decide: withRobustness(decidePointwise),
};

export const tptlWindows = (): Plugin =>
  definePlugin({ name: '@tensekit/procedure-tptl-windows', procedures: [procedure] });
