/**
 * MTL in dense time, with the interval-based semantics of Bouyer, Chevalier and Markey, "On the Expressiveness of
 * TPTL and MTL".
 *
 * Each subformula gets the sorted set of intervals on which it holds. A connective merges two sets, and an until
 * moves the intervals of its right operand back by its bound, within those of its left. The cost is linear in the
 * number of intervals, whatever the bounds. A lasso is unrolled until the past operators have settled.
 */
import { definePlugin, type CheckProcedure, type Plugin } from '@tensekit/kernel';
import type { Signal, Word } from '@tensekit/models';
import { decideContinuous, withRobustness } from '@tensekit/sweeps';

const procedure: CheckProcedure<Word | Signal> = {
  id: 'mtl-intervals',
  title: 'MTL on a signal or a log in dense time, by sets of intervals, in linear time',
  task: 'check',
  logics: ['mtl'],
  semantics: ['continuous'],
  models: ['signal', 'word'],
  assess: () => ({ cost: 10 }),
  decide: withRobustness(decideContinuous),
};

export const mtlIntervals = (): Plugin =>
  definePlugin({ name: '@tensekit/procedure-mtl-intervals', procedures: [procedure] });
