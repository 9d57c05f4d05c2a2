export { holdsIn } from './meaning';
export type { Cell, Scene } from './scene';
export { findAggregate, termRefusal, windowOperator, windowRefusal } from './syntax';
export { valuesIn } from './values';
export { withOpenEnd } from './open-end';
export { robustnessByDefinition } from './robustness';
export { atomsOn, isComputed, sceneAt, type Rows, type Surroundings } from './rows';
export { asSearches, byDefinition, persistenceOf } from './searches';
