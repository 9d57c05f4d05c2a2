export { definitionOverTracks } from './branching';
export type { Holds } from './judge';
export type { Span } from './line';
export type { Unfolding } from './moves';
export {
  firstEnd,
  isIntervalSemantics,
  isJudgedPath,
  judgesPath,
  LineJudgement,
  sequenceOfPath,
  sequenceOfWord,
  systemOf,
  unfold,
} from './semantics';
export type { IntervalSemantics, Sides } from './semantics';
export { decidingOnSteps, definedOnSteps } from './steps';
export { footOf, footOnBranch, leavesTrack, looksAhead, Strands, type Strand } from './strands';
export { asKripke, badTrack, chosenTrack, counts, describeState, FairSystem } from './system';
export { Tracks, type Stretch, type Track } from './tracks';
