export * from './explore';
export type * from './graph';
export * from './kripke';
export * from './listed';
export * from './present';
export * from './paths';
export { valuesAlong, valuesAt, variablesBehind } from './readings';
export { grown, stateSpaceOf, type StateSpace } from './space';
export * from './track';
