export { LtlAutomaton, type Move } from './ltl-automaton';
export { normalForm, stateFormulasOf, yesterdayOf, type NormalForm } from './normal-form';
export * from './letters';
