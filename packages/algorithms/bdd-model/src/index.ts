export { functionsOf } from './circuit';
export { Encoding, type Walk } from './encoding';
export { invariantsAgainstErrors, reachableError, type Invariant } from './errors';
export { BddModel, type Extension } from './model';
export { openModel, variablesOf, type Opened } from './models';
export type { Relation } from './relation';
