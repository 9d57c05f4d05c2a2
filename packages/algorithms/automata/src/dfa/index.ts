export { buildDfa, complementDfa, dfaAccepts, liveDfaStates, productDfa, reletterDfa } from './dfa';
export type { Dfa, DfaRules } from './dfa';
export { minimiseDfa } from './minimise';
