export { freshVariables, withinBudget } from './budget';
export type { Horizon } from './core';
export { onAllPaths, separate, simplify, toFuture } from './rewritings';
export { dualQuantifier, tidyNegations } from './negations';
