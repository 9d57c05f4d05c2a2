export type { QueueSettings } from './connection';
export { queueRunner, type SubmitterSettings } from './submitter';
export { startWorker, type QueueWorker, type WorkerSettings } from './worker';
