export { HybridTruth, indexAt, isQuantifier, negation, type Finding, type Point, type Truth } from './truth';
