import { arithmetic } from './arithmetic';
import { and, atMost, caseOf, equal, fault, isInteger, not, or } from './logic';
import { range, union } from './sets';
import { isRead, STATE, termsBelow, type Read, type Term } from './term';

function rebuild(term: Term, args: readonly Term[]): Term {
  switch (term.op) {
    case 'constant':
    case 'read':
      return term;
    case 'not':
      return not(args[0]);
    case 'and':
      return and(args);
    case 'or':
      return or(args);
    case 'equal':
      return equal(args[0], args[1]);
    case 'atMost':
      return atMost(args[0], args[1]);
    case 'isInteger':
      return isInteger(args[0]);
    case 'case':
      return caseOf(args);
    case 'union':
      return union(term.type, args);
    case 'range':
      return range(args[0], args[1]);
    case 'fault':
      return fault(Number(term.value), args[0]);
    default:
      return arithmetic(term.op, term.type, args);
  }
}

export type Rewrite = (term: Term) => Term;

/** Replaces the reads among `terms`, which come operands first, and simplifies. Gives what each term became. */
export function substitute(terms: readonly Term[], replace: (read: Read) => Term): Rewrite {
  const results = new Map<Term, Term>();
  const resultOf = (term: Term): Term => results.get(term) ?? term;
  for (const term of terms) {
    if (isRead(term)) results.set(term, replace(term));
    else if (term.args.some((arg) => resultOf(arg) !== arg)) results.set(term, rebuild(term, term.args.map(resultOf)));
  }
  return resultOf;
}

/** Moves terms on the present state to the next. What two of them share stays shared. */
export function createAdvance(): Rewrite {
  const results = new Map<Term, Term>();
  const resultOf = (term: Term): Term => results.get(term) ?? term;
  return (root) => {
    for (const term of termsBelow([root], (below) => (below.uses & STATE) !== 0 && !results.has(below))) {
      results.set(term, isRead(term) ? term.variable.next : rebuild(term, term.args.map(resultOf)));
    }
    return resultOf(root);
  };
}
