export type { Horizon } from './branching';
export { fairLassoFrom, fairNodes, reaching, walkTo, type NodeWalk } from './digraph';
export { ifCheap, LISTING_STEPS } from './budget';
export { holdsAfter } from './linear-past';
export { containing, decidingOperands, needsAlong, type Need } from './needs';
export { semanticsOver } from './semantics';
export type { Tableau } from './tableau';
export { stepPlace } from './structures';
