export { merged } from './correspondence';
export {
  clausesOf,
  noneWithin,
  type Context,
  type Finding,
  type Induction,
  type Machine,
  type Reached,
  type Register,
  type Search,
} from './machine';
export { proceduresOf } from './procedures';
export { advance } from './turns';
export { Unrolling } from './unrolling';
