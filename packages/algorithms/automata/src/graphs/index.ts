export { componentsOf, type Components, type Scope } from './components';
export { fairStates } from './fair-states';
export { fairLasso } from './lasso';
export { reverseOf, statesReaching } from './reverse';
export { joinWalks, pathOf, shortestWalk, type Walk } from './walks';
