import { isConnective, type Formula } from '@tensekit/syntax';

/** The truth of a formula at a span, with the variables as they are bound at the time of the call. */
export type Predicate = (span: number) => boolean;

function junction(operands: readonly Predicate[], decisive: boolean): Predicate {
  return (span) => {
    for (let index = 0; index < operands.length; index++) if (operands[index](span) === decisive) return decisive;
    return !decisive;
  };
}

export function connective({ op }: Formula, operands: readonly Predicate[]): Predicate {
  const [left, right] = operands;
  if (op === 'not') return (span) => !left(span);
  if (op === 'implies') return (span) => !left(span) || right(span);
  if (op === 'iff') return (span) => left(span) === right(span);
  return junction(operands, op === 'or' || op === 'false');
}

/** The formulas that the connectives at the top of a formula join. */
export function leavesOf(formula: Formula): Formula[] {
  const reached = new Set([formula]);
  for (const node of reached) if (isConnective(node)) for (const arg of node.args) reached.add(arg);
  return [...reached].filter((node) => !isConnective(node));
}
