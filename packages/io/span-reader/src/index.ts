export {
  CALENDAR,
  isRecord,
  PLAIN_NUMBERS,
  SPAN_FLAG,
  SpanCollector,
  textOf,
  type Attributes,
  type SpanRecord,
} from './collector';
export { ID_FORM, type AttributeColumn, type IdColumn, type TimeColumn } from './columns';
export { entriesOf, recordOf, recordsOf, timeOf } from './fields';
export { refusePointLogics, spanFormat, type SpanLayout } from './format';
export { collectorFor, modelOf, spansOf } from './gather';
export { addInstants, instantOf, instantOfRational, type Instant } from './instants';
export { BYTE, type JsonCursor } from './json/cursor';
export { JsonKeys } from './json/keys';
export type { Opening } from './json/opening';
export { walkBytes, walkValue, type Part } from './json/walk';
