/**
 * TPTL in dense time, with the interval-based semantics of Bouyer, Chevalier and Markey, "On the Expressiveness of
 * TPTL and MTL", and regions after Alur and Dill, "A Theory of Timed Automata".
 *
 * Subformulas without free clocks get sets of intervals, as in MTL. A binder's truth can change only where its
 * instant is one of a few distances from the end of such an interval or from another clock, so one instant is judged
 * for each region in between, by scans that stop where the clock has passed its constants. With k nested clocks the
 * cost is the number of regions times the k-th power of those in a window.
 */
import { definePlugin, type CheckProcedure, type Plugin } from '@tensekit/kernel';
import type { Signal, Word } from '@tensekit/models';
import { decideContinuous, withRobustness } from '@tensekit/sweeps';

const procedure: CheckProcedure<Word | Signal> = {
  id: 'tptl-regions',
  title: 'TPTL on a signal or a log in dense time, by one instant from each region',
  task: 'check',
  logics: ['tptl'],
  semantics: ['continuous'],
  models: ['signal', 'word'],
  decide: withRobustness(decideContinuous),
};

export const tptlRegions = (): Plugin =>
  definePlugin({ name: '@tensekit/procedure-tptl-regions', procedures: [procedure] });
