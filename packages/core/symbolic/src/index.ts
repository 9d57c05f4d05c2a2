export { Aig, FALSE_BIT, negate, nodeOf, TRUE_BIT, type AigData, type Literal } from './aig';
export * from './system';
export * from './view';
