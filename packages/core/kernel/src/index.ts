export { createChecker, type Checker, type CheckerSettings, type Installed } from './checker';
export { deniedWarnings } from './denial';
export { ofType, type CheckerEvent } from './events';
export type { Account, Claim, Judge } from './explanation';
export { formatsOf } from './inputs';
export * from './interfaces';
export type * from './jobs';
export * from './options';
export * from './plugin';
export type * from './results';
export { serveThread, type ThreadSettings } from './portfolio/orders';
export {
  createRun,
  isStop,
  Stop,
  type Host,
  type Limits,
  type Run,
  type RunSettings,
  type Thread,
  type Threads,
} from './run';
export { severalInputs } from './several';
export * from './source';
export { finish, finishSync, settle, type Eventually, type Work } from './work';
