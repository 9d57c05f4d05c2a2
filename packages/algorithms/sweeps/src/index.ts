export { bitsOnWord, decidePointwise, truthOnWord } from './pointwise';
export { decideContinuous } from './continuous';
export { marginsOnWord } from './margins';
export { robustnessAsJson, withRobustness } from './thresholds';
