export { bitsOnWord, decidePointwise, truthOnWord } from './pointwise';
export { decideContinuous } from './continuous';
export { marginsOnWord } from './margins';
