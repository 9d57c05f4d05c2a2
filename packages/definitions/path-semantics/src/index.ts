export type { Horizon } from './branching';
export { fairLassoFrom, fairNodes, reaching, walkTo, type NodeWalk } from './digraph';
export { semanticsOver } from './semantics';
export type { Tableau } from './tableau';
export { stepPlace } from './structures';
