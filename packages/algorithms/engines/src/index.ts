export { coneOf, type Cone } from './cone';
export { defineEngine, type Census, type Engine, type Solution } from './engine';
export type { Problem } from './problem';
