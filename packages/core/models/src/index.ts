export { deadlockFlag, resolveDeadlocks } from './deadlocks';
export * from './kripke';
export * from './survey';
export * from './words';
