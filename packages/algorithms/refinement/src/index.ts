export { Arena, maxAutomatonFlag, type Colouring, type JointColouring } from './arena';
export { buildBottomUp, connectiveOf, type Construction } from './bottom-up';
export { arenaOfModel, arenaOfWord, pathInModel, type ModelArena } from './models';
export { Pairs } from './pairs';
export { adapt, simplify, type Reader } from './reader';
export { StateSets, Table } from './sets';
export { NO_FAIRNESS, type Stage, type Tagging } from './stage';
export { anyFuture, anyPast, ownFuture, ownPast, type SetColouring } from './surroundings';
export { tooManyAtoms, Valuations } from './valuations';
