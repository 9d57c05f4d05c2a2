import type { Survey, SurveyedField } from '@tensekit/kernel';
import type { Atoms, System, Variable } from '@tensekit/smv';

const VALUES_SHOWN = 12;

/** The declarations, which cost no search. */
export function surveyOf({ variables, selector, symbols }: System, atoms: Atoms): Survey {
  const typeOf = ({ type, domain: { values, low, high } }: Variable): string => {
    if (type.kind === 'boolean') return 'boolean';
    if (type.kind === 'word') return `${type.signed ? 'signed' : 'unsigned'} word[${type.width}]`;
    if (!values) return `${low}..${high}`;
    const shown = values.slice(0, VALUES_SHOWN).map((value) => symbols.show(type, value));
    return `{${shown.join(', ')}${values.length > VALUES_SHOWN ? ', …' : ''}}`;
  };
  const fieldOf = (variable: Variable): SurveyedField => ({
    name: variable.name,
    type: typeOf(variable),
    ...(variable.role !== 'state' && { role: variable === selector ? 'process' : variable.role }),
  });
  return { noun: 'variable', fields: variables.map(fieldOf), atoms: atoms.defined() };
}
