export { describeSpan, durationOf, endOf, formatLength, labelOf, lengthOf, startOf } from './describe';
export { spansOfTable } from './model';
export {
  modalityOf,
  NAMED_RELATIONS,
  namesRead,
  operandOf,
  RELATED,
  relationOfAggregate,
  SPAN_RELATIONS,
  speaksOfSpans,
  takesBound,
  type Modality,
  type SpanRelation,
} from './relations';
export * from './spans';
