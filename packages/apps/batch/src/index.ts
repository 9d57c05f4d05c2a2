export { isTask, readJobs, type Line } from './jobs';
export { openJournal, type Journal } from './journal';
export { resultLine } from './result-line';
export { runBatch } from './run';
export { failure, type Group, type InputPlace, type Runner, type Task } from './tasks';
export { JobThread, type ThreadSettings } from './thread';
export { threadRunner } from './threads';
