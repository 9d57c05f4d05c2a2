export { FALSE, negated, Solver, TRUE, type Literal, type SolverSettings, type Theory } from './solver';
