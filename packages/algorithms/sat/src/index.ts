export { ConeSolver } from './cone-solver';
export { networkOf, plainNetworkOf, type Network } from './network';
export { FALSE, negated, Solver, TRUE, type Literal, type SolverSettings, type Theory } from './solver';
