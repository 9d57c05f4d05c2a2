export { Arena, automatonLimit, maxAutomatonFlag, type Colouring, type JointColouring } from './arena';
export {
  graphFrom,
  type Board,
  type Colours,
  type Machine,
  type Painter,
  type Reader,
  type SetColouring,
  type Tracer,
} from './board';
export { buildBottomUp, connectiveOf, type Construction } from './bottom-up';
export { canStall } from './guess';
export { boardOf, taggingOf } from './listed-board';
export { tracerOf, walkThrough } from './listed-tracer';
export { arenaOfModel, arenaOfWord, foldLasso, pathInModel, type ModelArena } from './models';
export { Pairs } from './pairs';
export { adapt, simplify } from './reader';
export { StateSets, Table } from './sets';
export { NO_FAIRNESS, type Stage, type Tagging } from './stage';
export { anyFuture, anyPast, ownFuture, ownPast } from './surroundings';
export { tooManyAtoms, Valuations } from './valuations';
