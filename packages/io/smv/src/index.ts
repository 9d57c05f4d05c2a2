export { type Atoms } from './flatten/atoms';
export { forbid } from './flatten/elaborate';
export { flatten } from './flatten/flatten';
export { conditionOf, termsOf, type Assignment, type Guarded, type Relation, type System } from './flatten/system';
export { type Fault } from './flatten/values';
export { MAX_FILE_BYTES, MAX_STEPS, withinStack } from './limits';
export { locationOf } from './syntax/tree';
export { arithmetic, ARITHMETIC_HELPERS, arithmeticCode } from './terms/arithmetic';
export { and, atMost, branchesOf, caseOf, conditionsOfCase, mapCase, not, or, subjectOfTable } from './terms/logic';
export { domainSet, emptySet, fitsIn, member, range, union } from './terms/sets';
export { substitute } from './terms/substitute';
export {
  constant,
  FALSE,
  FAULT,
  INPUT,
  integer,
  isConstant,
  isRead,
  memoised,
  NEXT,
  readsOf,
  termsBelow,
  termsUsing,
  TRUE,
  type Read,
  type Term,
  type Variable,
} from './terms/term';
export { codeOf, INTEGER, isOrdered, isWide, valueOfCode, type Domain, type Scalar, type Symbols } from './terms/types';
