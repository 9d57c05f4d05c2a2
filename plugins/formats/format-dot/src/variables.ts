// Atoms about the variables of listed states: `busy`, `pc.p1 = wait`, `queue.length < limit`.
import { compareValues, compareWithConstant, comparisonOf } from '@tensekit/models';
import { didYouMean, InputError, type Diagnostic, type Formula } from '@tensekit/syntax';
import type { DotListing } from './listing';
import { bare, parseTlaValue, partOf, type TlaValue } from './tla-values';

type Column = readonly (TlaValue | undefined)[];

const isBoolean = (text: string): boolean => /^(true|false)$/i.test(text);

/** The paths into a value, each with what lies there. A set or a sequence is one value, as its parts come and go. */
export function flattened(path: string, value: TlaValue): [string, TlaValue][] {
  const parts = value.kind === 'function' ? [...(value.parts ?? [])] : [];
  if (!parts.length || parts.some(([key]) => !/^(-?\d+|\w+)$/.test(key))) return [[path, value]];
  return parts.flatMap(([key, part]) => flattened(/^-?\d+$/.test(key) ? `${path}[${key}]` : `${path}.${key}`, part));
}

export class Variables {
  private readonly valuations: NonNullable<DotListing['valuations']>;
  private readonly columns = new Map<string, Column | undefined>();

  /** If `isTotal`, a variable that a state does not list has a value all the same, which is unknown. */
  constructor(
    private readonly listing: DotListing,
    private readonly isTotal: boolean,
  ) {
    this.valuations = listing.valuations ?? [];
  }

  /** The value at this path in each state; nothing if no state has one. */
  column(path: string): Column | undefined {
    if (!this.columns.has(path)) {
      const [variable, ...keys] = path.split(/[.[\]]+/).filter(Boolean);
      const into = (value: TlaValue | undefined, key: string): TlaValue | undefined => value && partOf(value, key);
      const column = this.valuations.map((values) => values.get(path) ?? keys.reduce(into, values.get(variable)));
      this.columns.set(path, column.some(Boolean) ? column : undefined);
    }
    return this.columns.get(path);
  }

  /** For each state, whether the atom holds there. */
  truthOf(about: Formula): boolean[] {
    if (about.op === 'compare') return this.comparison(about);
    if (about.op !== 'atom' && about.op !== 'defined') {
      const message = 'on a graph, a variable can only be compared with a constant or with another variable';
      throw new InputError({ code: 'no-values', message, about });
    }
    const column = this.required(about.name ?? '', about);
    if (about.op === 'defined') return column.map(Boolean);
    const odd = column.find((value) => value && !isBoolean(value.text));
    if (!odd) return column.map((value) => value?.text.toLowerCase() === 'true');
    const message = `"${about.name}" is ${odd.text.slice(0, 80)}, not true or false`;
    throw new InputError({ code: 'not-boolean', message, hint: 'compare it with a value', about });
  }

  /** Why the atom may not mean what its author thinks. */
  doubtAbout(about: Formula): Diagnostic | undefined {
    const { op, name = '', left, relation, right } = about;
    if (op === 'atom' && /[.[]/.test(name) && this.column(name) && !this.truthOf(about).includes(true))
      return { code: 'unknown-value', message: `"${name}" is false in every state`, about };
    if (!left || !right || right.kind === 'number' || (relation !== '=' && relation !== '!=')) return undefined;
    const values = new Set(this.column(left.text)?.flatMap((value) => (value ? bare(value) : [])));
    if (right.kind === 'name' && this.column(right.text)) {
      const message = `"${right.text}" is a variable and a value of "${left.text}"; the variable is taken`;
      const hint = 'put it in double quotes to mean the value';
      return values.has(right.text) ? { code: 'ambiguous-name', message, hint, about } : undefined;
    }
    if (isBoolean(right.text) || this.comparison(about).includes(relation === '=')) return undefined;
    const message = `"${left.text}" is never ${JSON.stringify(right.text)}`;
    return { code: 'unknown-value', message, hint: didYouMean(right.text, values), about };
  }

  private comparison(about: Formula): boolean[] {
    const { left, relation, right } = comparisonOf(about);
    const column = this.required(left.text, about);
    const other = right.kind === 'name' && this.column(right.text) && this.required(right.text, about);
    const compound = parseTlaValue(right.text)?.text ?? right.text;
    return column.map((value, state) => {
      if (!value) return false;
      if (other) return other[state] !== undefined && compareValues(bare(value), relation, bare(other[state]));
      if (value.parts) return compareValues(value.text, relation, compound);
      if (isBoolean(value.text)) return compareValues(value.text.toLowerCase(), relation, right.text.toLowerCase());
      return compareWithConstant(bare(value), relation, right);
    });
  }

  private required(path: string, about: Formula): Column {
    const column = this.column(path);
    if (!column) {
      const known = this.valuations.slice(0, 100).flatMap((values) => [...values]);
      const paths = known.flatMap(([name, value]) => [name, ...flattened(name, value).map(([inner]) => inner)]);
      const hint = didYouMean(path, new Set([...paths, ...(this.listing.atoms ?? [])]));
      throw new InputError({ code: 'unknown-atom', message: `the model has no ${JSON.stringify(path)}`, hint, about });
    }
    const [variable] = path.split(/[.[]/);
    const lacking = this.isTotal ? this.valuations.findIndex((values) => !values.has(variable)) : -1;
    if (lacking < 0) return column;
    const message = `the state ${this.listing.names[lacking]} does not say what "${variable}" is`;
    throw new InputError({ code: 'no-values', message, hint: 'dump the graph without -difftrace or ALIAS', about });
  }
}
