export { Manager, type Keeper, type Plan, type PlanSettings, type RootSource } from './manager';
export { countOf, fold, pick, sizeOf, supportOf, unchangedIn, valueOf, type Assignment } from './reading';
export { Session } from './session';
export type { Bdd } from './table';
