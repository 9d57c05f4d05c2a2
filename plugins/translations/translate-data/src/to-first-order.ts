/**
 * The standard translation (Kara and Schwentick, Theorem 3.1): the present becomes a variable, and each temporal
 * operator its definition. A `let` only gives that variable a second name, and a name is used again as soon as it is
 * free, so k variables of HTL need at most k + 3.
 */
import { variableOf, variablesNeeded } from '@tensekit/data-words';
import { freshVariables } from '@tensekit/separation';
import {
  and,
  atomsOf,
  implies,
  isAtom,
  isConnective,
  make,
  memoise,
  not,
  rebuild,
  TRUE,
  type Formula,
  type Term,
} from '@tensekit/syntax';
import { PAST } from './tidy';

/** For each variable of HTL, the one of FO that stands for it. */
type Names = ReadonlyMap<string, string>;

const quantified = (op: string, variable: string, body: Formula): Formula => make(op, [body], { binds: variable });

/** A comparison whose columns are all read through variables of FO. */
function placed({ left, relation, right }: Formula, now: string, names: Names): Formula {
  const field = (term: Term | undefined): Term | undefined => {
    if (term?.kind === 'field') return { ...term, variable: names.get(term.variable) ?? now };
    return term?.kind === 'name' ? { kind: 'field', text: term.text, variable: now } : term;
  };
  return make('compare', [], { left: field(left), relation, right: right?.kind === 'name' ? right : field(right) });
}

class StandardTranslation {
  private readonly known = new Map<string, Formula>();

  constructor(private readonly pool: readonly string[]) {}

  /** At the first position, which `F` and `G` need not name. */
  readonly atStart = memoise((node): Formula => {
    if (isConnective(node)) return rebuild(node, node.args.map(this.atStart));
    const [now, other] = this.pool;
    if ((node.op === 'F' || node.op === 'G') && !node.strict) {
      return quantified(node.op === 'F' ? 'exists' : 'forall', now, this.at(node.args[0], now, new Map()));
    }
    const isFirst = quantified('forall', other, make('order', [], { variables: [now, other], relation: '<=' }));
    return quantified('exists', now, and(isFirst, this.at(node, now, new Map())));
  });

  private at(node: Formula, now: string, names: Names): Formula {
    const key = [node.id, now, ...node.free.map((variable) => names.get(variable))].join(' ');
    const result = this.known.get(key) ?? this.clause(node, now, names);
    this.known.set(key, result);
    return result;
  }

  private clause(node: Formula, now: string, names: Names): Formula {
    if (isAtom(node)) return make('apply', [node], { variables: [now] });
    if (isConnective(node))
      return rebuild(
        node,
        node.args.map((arg) => this.at(arg, now, names)),
      );
    const [first, second] = node.args;
    const named = names.get(variableOf(node)) ?? now;
    const until = (keep: Formula, goal: Formula): Formula => this.search(node, keep, goal, now, names);
    switch (node.op) {
      case 'let':
        return this.at(first, now, new Map(names).set(variableOf(node), now));
      case 'at':
        return this.at(first, named, names);
      case 'here':
        return named === now ? TRUE : make('order', [], { variables: [named, now], relation: '=' });
      case 'same':
        return make('similar', [], { variables: [named, now] });
      case 'compare':
        return placed(node, now, names);
      case 'U':
      case 'S':
        return until(first, second);
      case 'R':
      case 'T':
        return not(until(not(first), not(second)));
      case 'W':
        return not(until(not(second), not(first)));
      default:
        return ['F', 'O', 'X', 'Y'].includes(node.op) ? until(TRUE, first) : not(until(TRUE, not(first)));
    }
  }

  private search(node: Formula, keep: Formula, goal: Formula, now: string, names: Names): Formula {
    const taken = new Set([now, ...node.free.map((variable) => names.get(variable))]);
    const [found, between] = this.pool.filter((name) => !taken.has(name));
    const ordered = (from: string, to: string): string[] => (PAST.has(node.op) ? [to, from] : [from, to]);
    const beyond = (from: string, to: string, strict?: boolean): Formula =>
      make('order', [], { variables: ordered(from, to), relation: strict ? '<' : '<=' });
    const isStep = ['X', 'WX', 'Y', 'Z'].includes(node.op);
    const reached = isStep
      ? make('successor', [], { variables: ordered(now, found) })
      : beyond(now, found, node.strict);
    // `a W b` fails only where `b` has not come up to and including the first `!a`.
    const passed = and(beyond(now, between, node.strict), beyond(between, found, node.op !== 'W'));
    const kept = keep === TRUE ? TRUE : quantified('forall', between, implies(passed, this.at(keep, between, names)));
    return quantified('exists', found, and(reached, this.at(goal, found, names), kept));
  }
}

/** The sentence of FO for a closed, untimed formula of HTL. */
export function firstOrderOf(formula: Formula): Formula {
  const pool = freshVariables(make('and', atomsOf(formula)), variablesNeeded(formula) + 3);
  return new StandardTranslation(pool).atStart(formula);
}
