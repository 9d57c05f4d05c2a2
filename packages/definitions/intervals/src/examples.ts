import { make, memoise, type Formula } from '@tensekit/syntax';

/**
 * Maps a formula to one that says where it is put to the test: a box has an interval to speak of, and an implication
 * a premise that is true. Where the formula holds, so does its conclusion there.
 */
export function exemplifier(): (formula: Formula) => Formula {
  const exampleOf: (formula: Formula) => Formula = memoise((node) => {
    const { op, args, count } = node;
    if (op.startsWith('[')) return make(`<${op.slice(1, -1)}>`, [exampleOf(args[0])], count ? { count } : undefined);
    if (op === 'implies') return make('and', args);
    const premise = op === 'or' && args.find((arg) => arg.op === 'not');
    if (premise) return make('and', [premise.args[0], node]);
    const tests = op === 'and' ? args.map(exampleOf).filter((test, i) => test !== args[i]) : [];
    return tests.length > 1 ? make('or', tests) : (tests[0] ?? node);
  });
  return exampleOf;
}
