import { FALSE, make, not, TRUE, type Formula } from '@tensekit/syntax';

export const lengthIs = (count: number): Formula => make('length', [], { count });

export const POINT = lengthIs(1);

/** `<relation>^repeats operand`. */
export function diamond(relation: string, operand: Formula, repeats = 1): Formula {
  if (operand === FALSE || repeats === 0) return operand;
  if (operand === TRUE && (relation === 'A' || relation === 'G')) return TRUE;
  const op = `<${relation}>`;
  const nested = operand.op === op;
  const count = repeats + (nested ? (operand.count ?? 1) : 0);
  return make(op, nested ? operand.args : [operand], { count: count > 1 ? count : undefined });
}

export const box = (relation: string, operand: Formula): Formula => not(diamond(relation, not(operand)));

export function dualModality(op: string): string | undefined {
  if (op.startsWith('<')) return `[${op.slice(1, -1)}]`;
  return op.startsWith('[') ? `<${op.slice(1, -1)}>` : undefined;
}

export const smallest = (...choices: Formula[]): Formula => choices.reduce((a, b) => (b.size < a.size ? b : a));
