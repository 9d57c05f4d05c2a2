export { inspectInput, type Inspection } from './inspection';
export { surveyOfTable } from './table';
export { surveyOfValues, type Tally } from './values';
