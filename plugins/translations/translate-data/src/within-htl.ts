// Two fragments of HTL that lose nothing: Kara and Schwentick, Corollary 3.5 and Lemma 3.7. Both are linear in size.
import { bindWhereRead, jumpTo, variableOf } from '@tensekit/data-words';
import { freshVariables } from '@tensekit/separation';
import { allOf, and, fold, implies, make, not, rational, rebuild, TRUE } from '@tensekit/syntax';
import type { Bound, Duration, Formula, Relation } from '@tensekit/syntax';
import { folded, PAST } from './tidy';

const here = (variable: string): Formula => make('here', [], { variables: [variable] });

/** `@x. φ` says that `φ` holds wherever in the word `x` does. */
export function withoutJumps(formula: Formula): Formula {
  return fold<Formula>(formula, (node, args) =>
    node.op === 'at' ? make('F', [make('O', [and(here(variableOf(node)), args[0])])]) : rebuild(node, args),
  );
}

/** That the present lies within a bound before the variable. Its clock is negative there. */
function withinBefore(variable: string, bound: Bound | undefined): Formula {
  if (!bound) return TRUE;
  const clock = (relation: Relation, { value, unit }: Duration): Formula =>
    make('clock', [], { variables: [variable], relation, duration: { value: rational(-value.n, value.d), unit } });
  const { lower, lowerOpen, upper, upperOpen } = bound;
  return and(
    lowerOpen || lower.value.n !== 0n ? clock(lowerOpen ? '<' : '<=', lower) : TRUE,
    upper ? clock(upperOpen ? '>' : '>=', upper) : TRUE,
  );
}

/** Each look back names the present, jumps to the start, and searches forward up to that name. */
export function withoutPast(formula: Formula): Formula {
  const [start, origin] = freshVariables(formula, 2);

  function since({ op, strict, bound }: Formula, keep: Formula, goal: Formula): Formula {
    const isStep = op === 'Y' || op === 'Z';
    const early = make(isStep ? 'X' : 'F', [here(origin)], { strict });
    const kept = folded(make('G', [TRUE], { strict: true }), [implies(early, keep)]);
    const found = make('F', [allOf([early, withinBefore(origin, bound), goal, kept])]);
    return bindWhereRead(origin, jumpTo(start, found));
  }

  const rewritten = fold<Formula>(formula, (node, args) => {
    if (!PAST.has(node.op)) return rebuild(node, args);
    const signed = ['Z', 'H', 'T'].includes(node.op) ? not : (operand: Formula): Formula => operand;
    return signed(since(node, args.length > 1 ? signed(args[0]) : TRUE, signed(args[args.length - 1])));
  });
  return bindWhereRead(start, rewritten);
}
