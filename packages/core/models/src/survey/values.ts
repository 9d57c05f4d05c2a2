import type { SurveyedField } from '@tensekit/kernel';

/** A field's distinct values, each with how often it comes. */
export type Tally = Iterable<readonly [value: string, count: number]>;

const COMMON_VALUES = 8;
const MAX_SHOWN_LENGTH = 200;

/** A field has the first type that all its values fit. */
const TYPES: readonly (readonly [string, RegExp])[] = [
  ['boolean', /^(?:[01]|true|false|yes|no)$/i],
  ['number', /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i],
  ['date-time', /^\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d[\d:.,]* ?(?:Z|[+-][\d:]+)?)?$/],
  ['duration', /^(?:\d+(?:\.\d+)?(?:ns|[uµ]s|ms|s|m|h|d))+$/],
];

/** Describes a field by its values, for `Model.survey`. */
export function surveyOfValues(name: string, tally: Tally): SurveyedField {
  let types = TYPES;
  let [present, distinct] = [0, 0];
  let [least, greatest] = ['', ''];
  const common: { value: string; count: number }[] = [];
  for (const [value, count] of tally) {
    present += count;
    if (types.some(([, pattern]) => !pattern.test(value))) types = types.filter(([, pattern]) => pattern.test(value));
    if (!distinct || Number(value) < Number(least)) least = value;
    if (!distinct++ || Number(value) > Number(greatest)) greatest = value;
    if (common.length === COMMON_VALUES && count <= common[COMMON_VALUES - 1].count) continue;
    common.push({ value: value.length > MAX_SHOWN_LENGTH ? `${value.slice(0, MAX_SHOWN_LENGTH)}…` : value, count });
    common.sort((a, b) => b.count - a.count).splice(COMMON_VALUES);
  }
  const type = distinct ? (types[0]?.[0] ?? 'text') : 'empty';
  return { name, type, present, distinct, ...(type === 'number' && { range: [least, greatest] }), common };
}
