export type { Conformance, Tally } from './conformance';
export { formulas, type Vocabulary } from './formulas';
export { kripkes, signals, words, type KripkeJson, type SignalJson, type WordJson } from './inputs';
export { assertProcedureConforms, type ProcedureConformance } from './procedures';
export { seeded } from './seed';
export { assertTranslationConforms, type TranslationConformance } from './translations';
