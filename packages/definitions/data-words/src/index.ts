export { hybridOf } from './first-order';
export { roundsOf, settlingOf, type Rounds } from './settling';
export { bindWhereRead, jumpTo, positionalVariables, variableOf, variablesNeeded } from './variables';
