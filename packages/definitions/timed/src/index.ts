export { accountOf } from './account';
export { Definition } from './definition';
export { describeSpan, timesFor, type TimedBreach } from './dense';
export { entriesOf, type Entries, type Flow, type Moment, type Point, type Stage } from './flow';
export { landmarkFinder, type Landmarks } from './landmarks';
export * from './operators';
export { roundsBeyond, settlingRounds, type Period } from './rounds';
export { constantsOf, existentialForms, Ruler } from './existential';
export * from './zone';
