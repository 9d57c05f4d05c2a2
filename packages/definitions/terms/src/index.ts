export { holdsIn } from './meaning';
export type { Cell, Scene } from './scene';
export { findAggregate, termRefusal, windowOperator } from './syntax';
export { valuesIn } from './values';
