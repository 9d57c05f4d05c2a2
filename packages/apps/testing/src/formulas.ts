import fc from 'fast-check';
import { DEFAULT_ATOMS } from './inputs';

/** The spellings that random formulas are made of. The Boolean connectives are always among them. */
export interface Vocabulary {
  /** `p` and `q` by default. */
  readonly atoms?: readonly string[];
  /** Such as `F`, `O+[0,2]` or `<B>`. One with a `$`, such as `@$.`, is used where a variable is bound. */
  readonly unary?: readonly string[];
  /** Such as `U`. */
  readonly binary?: readonly string[];
  /** Further operands, such as `length(2)`. */
  readonly leaves?: readonly string[];
  /** Such as `let` or `exists`. */
  readonly binders?: readonly string[];
  /** Operands in which each `$` stands for some bound variable, such as `~$` or `$ < $`. */
  readonly withVariable?: readonly string[];
  /** The deepest nesting; 3 by default. */
  readonly depth?: number;
}

const VARIABLES = ['x', 'y', 'z'];

function filled(template: string, scope: readonly string[]): fc.Arbitrary<string> {
  const [first, ...rest] = template.split('$');
  return fc
    .tuple(...rest.map(() => fc.constantFrom(...scope)))
    .map((names) => first + rest.map((part, i) => names[i] + part).join(''));
}

/** The texts of closed formulas, fully parenthesised. */
export function formulas(vocabulary: Vocabulary = {}): fc.Arbitrary<string> {
  const {
    atoms = DEFAULT_ATOMS,
    unary = [],
    binary = [],
    leaves = [],
    binders = [],
    withVariable = [],
    depth = 3,
  } = vocabulary;
  const built = new Map<string, fc.Arbitrary<string>>();

  function spelled(templates: readonly string[], scope: readonly string[]): fc.Arbitrary<string>[] {
    const usable = templates.filter((template) => scope.length > 0 || !template.includes('$'));
    return usable.length ? [fc.oneof(...usable.map((template) => filled(template, scope)))] : [];
  }

  function build(remaining: number, scope: readonly string[]): fc.Arbitrary<string> {
    const operands = [...spelled([...atoms, ...leaves], scope), ...spelled(withVariable, scope)];
    const leaf = operands.length ? fc.oneof(...operands) : fc.constantFrom('true', 'false');
    if (remaining === 0) return leaf;
    const inner = formula(remaining - 1, scope);
    const prefixed = (operator: fc.Arbitrary<string>): fc.Arbitrary<string> =>
      fc.tuple(operator, inner).map(([op, a]) => `${op} (${a})`);
    const joined = (operator: fc.Arbitrary<string>): fc.Arbitrary<string> =>
      fc.tuple(inner, operator, inner).map(([a, op, b]) => `(${a}) ${op} (${b})`);
    const bound = (binder: string): fc.Arbitrary<string>[] =>
      VARIABLES.slice(0, scope.length + 1).map((name) =>
        formula(remaining - 1, [...new Set([...scope, name])]).map((body) => `${binder} ${name}. ${body}`),
      );
    const choices: [number, fc.Arbitrary<string>[]][] = [
      [operands.length ? 1 : 0, [leaf]],
      [1, [prefixed(fc.constant('!'))]],
      [3, [joined(fc.constantFrom('&', '|', '&', '|', '->', '<->'))]],
      [4, spelled(unary, scope).map(prefixed)],
      [2, spelled(binary, scope).map(joined)],
      [scope.length ? 2 : 5, binders.flatMap(bound)],
    ];
    return fc.oneof(
      ...choices.filter(([, some]) => some.length).map(([weight, some]) => ({ weight, arbitrary: fc.oneof(...some) })),
    );
  }

  function formula(remaining: number, scope: readonly string[]): fc.Arbitrary<string> {
    const key = `${remaining} ${scope.join()}`;
    const arbitrary = built.get(key) ?? build(remaining, scope);
    built.set(key, arbitrary);
    return arbitrary;
  }

  return formula(depth, []);
}
