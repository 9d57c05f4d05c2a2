// The well-formed formulas of Bozzelli, Molinari, Montanari, Peron and Sala, "Interval vs. Point Temporal Logic Model
// Checking". A variable that a path quantifier carries onto other paths must name a point that all of them share.
// Otherwise a formula could compare the depths of different branches, which no finite automaton can.
import { fold, isConnective, type Diagnostic, type Formula } from '@tensekit/syntax';

/** The variable `x`, if the formula can only have this value where `O x` holds. */
function guardedVariables(formula: Formula, value: boolean): string[] {
  const { op, args } = formula;
  if (op === 'not') return guardedVariables(args[0], !value);
  if (op === (value ? 'and' : 'or')) return args.flatMap((operand) => guardedVariables(operand, value));
  return value && op === 'O' && args[0].op === 'here' ? [...args[0].free] : [];
}

/** The variables for which a connective's value depends on its other operands only where `O x` holds. */
function guardsOf({ op, args }: Formula): string[] {
  if (op === 'implies') return [...guardedVariables(args[0], true), ...guardedVariables(args[1], false)];
  return op === 'and' || op === 'or' ? args.flatMap((operand) => guardedVariables(operand, op === 'and')) : [];
}

function faultOf(quantifier: Formula): Diagnostic {
  const { op, free } = quantifier;
  const [x] = free;
  const message =
    free.length > 1
      ? `the formula is not well-formed: this ${op} has ${free.length} free variables, ${free.join(' and ')}, and a path quantifier may have one`
      : `the formula is not well-formed: under this ${op}, ${x} may name a point in the future, which other paths do not share`;
  const hint = free.length > 1 ? undefined : `write O ${x} ${op === 'E' ? '&' : '->'} ${op} …`;
  return { code: 'ill-formed', message, hint, about: quantifier };
}

/** Why the formula is not well-formed, if it is not. */
export function validate(formula: Formula): Diagnostic | undefined {
  let faulty: Formula | undefined;
  // Each node passes up, by variable, a path quantifier below it that still needs a guard.
  fold<ReadonlyMap<string, Formula>>(formula, (node, operands) => {
    const unguarded = new Map(operands.flatMap((operand) => [...operand]));
    if (isConnective(node)) {
      if (unguarded.size) for (const x of guardsOf(node)) unguarded.delete(x);
      return unguarded;
    }
    const isQuantifier = node.op === 'A' || node.op === 'E';
    faulty ??= [...unguarded.values()][0] ?? (isQuantifier && node.free.length > 1 ? node : undefined);
    return new Map(isQuantifier ? node.free.map((x) => [x, node]) : []);
  });
  return faulty && faultOf(faulty);
}
