// Rewrites that free subformulas of their variables, so that they can be swept.
import {
  expressionsOf,
  fold,
  make,
  propositionOf,
  subformulas,
  testOf,
  withArgs,
  type Formula,
} from '@tensekit/syntax';

/** `column = variable.field`, or the same with `!=`, in either order. */
export interface Equality {
  readonly column: string;
  readonly variable: string;
  readonly field: string;
  readonly isNegated: boolean;
}

export function equalityOf({ left, relation, right }: Formula): Equality | undefined {
  const [here, there] = left?.kind === 'field' ? [right, left] : [left, right];
  if (here?.kind !== 'name' || there?.kind !== 'field' || (relation !== '=' && relation !== '!=')) return undefined;
  return { column: here.text, variable: there.variable, field: there.text, isNegated: relation === '!=' };
}

function fieldsRead(formula: Formula, variable: string): string[] {
  return subformulas(formula)
    .flatMap((node) => testOf(node) ?? [])
    .flatMap(expressionsOf)
    .flatMap((part) => (part.kind === 'field' && part.variable === variable ? part.text : []));
}

/** Where `user = x.user` holds, a formula that reads only the user of `x` may as well bind `x` anew. */
function rebound(formula: Formula, given: readonly Formula[]): Formula {
  if (!formula.args.length) return formula;
  const pins = given
    .flatMap((node) => equalityOf(node) ?? [])
    .filter((pin) => !pin.isNegated && pin.column === pin.field);
  const isPinned = (variable: string): boolean =>
    fieldsRead(formula, variable).every((field) =>
      pins.some((pin) => pin.variable === variable && pin.field === field),
    );
  return pins.length
    ? formula.free.filter(isPinned).reduce((body, binds) => make('let', [body], { binds }), formula)
    : formula;
}

export function simplified(formula: Formula): Formula {
  return fold<Formula>(formula, (node, args) => {
    const [first, second] = args;
    if (node.op === 'native') return propositionOf(node, { terms: true });
    if (node.op === 'let' && !first.free.includes(node.binds ?? '')) return first;
    if (node.op === 'and')
      return withArgs(
        node,
        args.map((arg) => rebound(arg, args)),
      );
    if (node.op === 'implies')
      return withArgs(node, [first, rebound(second, first.op === 'and' ? first.args : [first])]);
    return withArgs(node, args);
  });
}
