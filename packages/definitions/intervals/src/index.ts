export { definitionOverTracks } from './branching';
export type { Holds } from './judge';
export {
  firstEnd,
  isIntervalSemantics,
  isJudgedPath,
  LineJudgement,
  sequenceOfPath,
  sequenceOfWord,
  systemOf,
  unfold,
} from './semantics';
export type { IntervalSemantics, Sides } from './semantics';
export { decidingOnSteps, definedOnSteps } from './steps';
export { asKripke, badTrack, chosenTrack, FairSystem } from './system';
export { Tracks, type Stretch, type Track } from './tracks';
