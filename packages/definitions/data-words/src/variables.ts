import { isConnective, make, memoise, rebuild, subformulas, type Formula } from '@tensekit/syntax';

/** The variable that a node binds, or else the first that it reads. */
export const variableOf = (node: Formula): string => node.binds ?? node.variables?.[0] ?? node.free[0];

/** The fewest variables that the formula can be renamed to: the most that are free in one subformula. */
export function variablesNeeded(formula: Formula): number {
  return subformulas(formula).reduce((most, node) => Math.max(most, node.free.length), 0);
}

const READ_VALUES_ONLY = new Set(['same', 'similar', 'apply']);

/** Gives a formula's free variables whose place matters, and not only the values found there. */
export function positionalVariables(): (formula: Formula) => readonly string[] {
  const positional = memoise((node): readonly string[] => {
    const names = new Set(READ_VALUES_ONLY.has(node.op) ? [] : node.variables);
    for (const arg of node.args) for (const name of positional(arg)) if (name !== node.binds) names.add(name);
    return [...names];
  });
  return positional;
}

/** `let variable. body`, with the binder moved past Boolean connectives to the parts that read it. */
export function bindWhereRead(variable: string, body: Formula): Formula {
  const bind = memoise((node): Formula => {
    if (!node.free.includes(variable)) return node;
    const readers = node.args.filter((arg) => arg.free.includes(variable));
    if (isConnective(node) && readers.length === 1) return rebuild(node, node.args.map(bind));
    return make('let', [node], { binds: variable });
  });
  return bind(body);
}

/** `@variable. body`, without the jump where the body does not depend on the present. */
export function jumpTo(variable: string, body: Formula): Formula {
  return ['true', 'false', 'at'].includes(body.op) ? body : make('at', [body], { variables: [variable] });
}
