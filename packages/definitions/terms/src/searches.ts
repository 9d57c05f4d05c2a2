import { fold, make, TRUE, withArgs, ZERO, type Formula } from '@tensekit/syntax';

/** What `a W[2,5) b` asks if `b` does not come in time: `G[0,5) a`. */
export function persistenceOf({ args, bound }: Formula): Formula {
  return make('G', [args[0]], bound?.upper && { bound: { ...bound, lower: { value: ZERO }, lowerOpen: false } });
}

const negation = (formula: Formula): Formula => make('not', [formula]);

/** `W`, `R` or `T` by its definition in `U`, `S` and `G`. Any other node stays. */
export function byDefinition(node: Formula): Formula {
  const { op, args, bound } = node;
  if (op === 'W') return make('or', [make('U', args, { bound }), persistenceOf(node)]);
  return op === 'R' || op === 'T' ? negation(make(op === 'R' ? 'U' : 'S', args.map(negation), { bound })) : node;
}

function inSearches(node: Formula): Formula {
  const { op, args, strict, bound } = node;
  const [a, b] = args;
  const sometime = (goal: Formula): Formula => make('FG'.includes(op) ? 'U' : 'S', [TRUE, goal], { strict, bound });
  const implication = (premise: Formula, conclusion: Formula): Formula => make('or', [negation(premise), conclusion]);
  switch (op) {
    case 'implies':
      return implication(a, b);
    case 'iff':
      return make('and', [implication(a, b), implication(b, a)]);
    case 'F':
    case 'O':
      return sometime(a);
    case 'G':
    case 'H':
      return negation(sometime(negation(a)));
    case 'WX':
    case 'Z':
      return negation(make(op === 'Z' ? 'Y' : 'X', [negation(a)]));
    case 'W':
      return make('or', byDefinition(node).args.map(inSearches));
    default:
      return byDefinition(node);
  }
}

/**
 * The formula with no connective but `!`, `&` and `|`, and no temporal operator but `X`, `Y`, `U` and `S`. Nothing is
 * simplified, so it also keeps a value that is more than true or false.
 */
export const asSearches = (formula: Formula): Formula =>
  fold<Formula>(formula, (node, args) => inSearches(withArgs(node, args)));
