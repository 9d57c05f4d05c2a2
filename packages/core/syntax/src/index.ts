export * from './boolean';
export * from './diagnostics';
export * from './duration';
export * from './formula';
export * from './operators';
export { MAX_NESTING, parse, propositionOf, type ParsedFormula } from './parser';
export { print } from './printer';
export { readPropertyFile, type FormulaSource, type PropertyText } from './property-file';
export * from './rational';
export * from './suggest';
export { printExpression, type TermStyle } from './term-printer';
export {
  aggregatesOf,
  expressionsOf,
  isTerm,
  partsOfExpression,
  rightSidesOf,
  type Aggregate,
  type Expression,
  type Operation,
  type Test,
} from './term-tree';
export * from './terms';
export * from './traverse';
