export { createAccumulator, type Accumulator } from './accumulator';
export { bitsOfTest, sweepTest } from './closed';
export { chanceOfTest } from './doubt';
export { eventsIn, type Selection } from './selection';
export { windowSource, type WindowSetting } from './sliding';
