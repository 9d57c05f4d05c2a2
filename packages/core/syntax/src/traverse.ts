import { isAtom, isConnective } from './boolean';
import type { Formula } from './formula';

/** Each distinct subformula once, operands before their parents, the formula itself last. */
export function subformulas(formula: Formula): Formula[] {
  const order: Formula[] = [];
  const seen = new Set([formula]);
  const stack = [{ node: formula, next: 0 }];
  while (stack.length) {
    const top = stack[stack.length - 1];
    const operand: Formula | undefined = top.node.args[top.next++];
    if (!operand) {
      order.push(top.node);
      stack.pop();
    } else if (!seen.has(operand)) {
      seen.add(operand);
      stack.push({ node: operand, next: 0 });
    }
  }
  return order;
}

/** Computes a value bottom-up, once for each distinct subformula, without recursion. */
export function fold<T>(formula: Formula, combine: (node: Formula, operands: T[]) => T): T {
  const values = new Map<Formula, T>();
  for (const node of subformulas(formula)) {
    values.set(
      node,
      combine(
        node,
        node.args.map((arg) => values.get(arg) as T),
      ),
    );
  }
  return values.get(formula) as T;
}

export const atomsOf = (formula: Formula): Formula[] => subformulas(formula).filter(isAtom);

/** Whether the formula is made of atoms and Boolean connectives alone. */
export const isPropositional = (formula: Formula): boolean =>
  subformulas(formula).every((node) => isAtom(node) || isConnective(node));

/** Wraps a recursive function on formulas so that it runs once for each. */
export function memoise<T>(compute: (formula: Formula) => T): (formula: Formula) => T {
  const values = new Map<Formula, T>();
  return (formula) => {
    if (!values.has(formula)) values.set(formula, compute(formula));
    return values.get(formula) as T;
  };
}
