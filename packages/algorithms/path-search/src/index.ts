export { Labelling, linearised, refuteBranching } from './branching';
export { nearestState, type NewSteps } from './breadth-first';
export {
  decideBySearch,
  failure,
  honoursCompassion,
  refuseTrack,
  rejectStepAtoms,
  type Refutation,
  type Subject,
} from './decide';
export { pathSatisfying, statesWithPath, withFairFuture, type BadTrack } from './linear';
export { pathAlong } from './paths';
export { lookForDeadEnd, reportDeadEnd, reportNoFairPath } from './warnings';
export { supported, unlessStopped, type Labelled } from './support';
