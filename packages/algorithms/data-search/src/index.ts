export { coreOf, coreOn, isSearch, searchesOf, type Step } from './core';
export { warnIfQuadratic } from './cost';
export { DATA_WORD_SCOPE, decideOnWord, hybridQuestion } from './decide';
export { NOWHERE, type Evaluator, type Finder, type Strategy } from './evaluator';
export { gallop } from './gallop';
export { Groups } from './groups';
export type { Test } from './memory';
export { scanning } from './scan';
