/**
 * The few operators that the evaluator knows: atoms, `not`, `and`, `or`, `iff`, `X`, `Y`, `U`, `S`, `let`, `at`,
 * `here`, clocks with `>` or `>=`, tests and links. A link compares a column of the present event, on its left, with a
 * field of a variable, by `=` or an order.
 */
import { jumpTo, variableOf } from '@tensekit/data-words';
import type { Word } from '@tensekit/models';
import {
  and,
  converse,
  fold,
  isConnective,
  make,
  makeTest,
  memoise,
  not,
  or,
  rebuild,
  TRUE,
  withArgs,
} from '@tensekit/syntax';
import type { Formula, Relation, Term } from '@tensekit/syntax';
import { persistenceOf } from '@tensekit/terms';
import { asClock } from './clocks';

/** The direction of a search: 1 forward, -1 back. */
export type Step = 1 | -1;

/** What a word says of its columns. */
interface Header {
  readonly data?: { readonly name: string };
  /** Something if there is a column of this name. */
  column(name: string): unknown;
}

type Field = Extract<Term, { kind: 'field' }>;

const defined = (name: string): Formula => make('defined', [], { name });
const columnTerm = (text: string): Term => ({ kind: 'name', text });

function link(column: string, relation: Relation, right: Field): Formula {
  if (relation !== '!=') return make('compare', [], { left: columnTerm(column), relation, right });
  return and(defined(column), jumpTo(right.variable, defined(right.text)), not(link(column, '=', right)));
}

/** `@variable. body`, moved past Boolean connectives. */
function jumpOver(variable: string, body: Formula): Formula {
  const jump = memoise((node): Formula =>
    isConnective(node) ? rebuild(node, node.args.map(jump)) : jumpTo(variable, node),
  );
  return body.free.length ? jump(body) : jumpTo(variable, body);
}

function isMeasured(word: Header, { kind, text }: Term): boolean {
  const column = kind === 'name' || kind === 'field' ? word.column(text) : undefined;
  return typeof column === 'object' && column !== null && 'measure' in column && column.measure !== undefined;
}

function comparison(node: Formula, word: Header): Formula {
  const { left, relation = '=', right } = node;
  if (!left || !right || !node.free.length) return node;
  const measured = [left, right].some((term) => isMeasured(word, term));
  const isLink = left.kind !== 'field' || right.kind === 'field' || (right.kind === 'name' && word.column(right.text));
  // A link compares texts, and a time has many spellings.
  if (measured && isLink) return makeTest({ kind: 'compare', left, relation, right });
  if (left.kind !== 'field') return link(left.text, relation, right as Field);
  if (right.kind === 'field') return jumpOver(left.variable, link(left.text, relation, right));
  if (right.kind === 'name' && word.column(right.text)) return link(right.text, converse(relation), left);
  return jumpTo(left.variable, make('compare', [], { left: columnTerm(left.text), relation, right }));
}

/** `let variable. body`, taken apart so that guards such as `let y. x.id = y.id` come out as plain links. */
function bindPresent(variable: string, body: Formula): Formula {
  const bind = memoise((node): Formula => {
    if (!node.free.includes(variable)) return node;
    if (isConnective(node)) return rebuild(node, node.args.map(bind));
    if (node.op === 'here') return TRUE;
    if (node.op === 'at' && variableOf(node) === variable) return bind(node.args[0]);
    if (node.op !== 'at' || node.args[0].op !== 'compare') return make('let', [node], { binds: variable });
    const { left, relation = '=', right } = node.args[0];
    return link(right?.text ?? '', converse(relation), {
      kind: 'field',
      text: left?.text ?? '',
      variable: variableOf(node),
    });
  });
  return bind(body);
}

function clock({ variables, duration, relation }: Formula): Formula {
  const reached = make('clock', [], { variables, duration, relation: '>=' });
  const passed = make('clock', [], { variables, duration, relation: '>' });
  if (relation === '=') return and(reached, not(passed));
  if (relation === '>=' || relation === '>') return relation === '>' ? passed : reached;
  return not(relation === '<' ? reached : passed);
}

function temporal(node: Formula, [first, second]: readonly Formula[]): Formula | undefined {
  const search = (keep: Formula, goal: Formula): Formula =>
    make('OHT'.includes(node.op) ? 'S' : 'U', [keep, goal], node);
  switch (node.op) {
    case 'F':
    case 'O':
      return search(TRUE, first);
    case 'G':
    case 'H':
      return not(search(TRUE, not(first)));
    case 'R':
    case 'T':
      return not(search(not(first), not(second)));
    case 'W':
      if (node.bound) return or(search(first, second), temporal(persistenceOf(node), [first]) as Formula);
      return not(search(not(second), and(not(first), not(second))));
    case 'X':
    case 'Y':
      // `Y (a S b)` is `a S+ b`, which is one search.
      if (node.bound || first.bound || first.strict || first.op !== (node.op === 'X' ? 'U' : 'S')) return undefined;
      return make(first.op, first.args, { strict: true });
    case 'WX':
    case 'Z':
      return not(make(node.op === 'Z' ? 'Y' : 'X', [not(first)], node));
    default:
      return undefined;
  }
}

/** An HTL formula in the evaluator's operators. The word says which names are columns. */
export function coreOf(formula: Formula, word: Header): Formula {
  return fold<Formula>(formula, (node, args) => {
    switch (node.op) {
      case 'implies':
        return or(not(args[0]), args[1]);
      case 'let':
        return bindPresent(variableOf(node), args[0]);
      case 'at':
        return jumpOver(variableOf(node), args[0]);
      case 'same':
        return link(word.data?.name ?? '', '=', {
          kind: 'field',
          text: word.data?.name ?? '',
          variable: variableOf(node),
        });
      case 'compare':
        return comparison(node, word);
      case 'clock':
        return clock(node);
      default:
        return temporal(node, args) ?? rebuild(node, args);
    }
  });
}

/** The same truth at each event of this word, with the tests of its time column as clocks. */
export function withClocks(core: Formula, word: Word): Formula {
  const clocked = fold<Formula>(core, (node, args) => asClock(node, word) ?? withArgs(node, args));
  return clocked === core ? core : coreOf(clocked, word);
}

/** The core that a procedure evaluates on a word. */
export const coreOn = (formula: Formula, word: Word): Formula => withClocks(coreOf(formula, word), word);

export const isSearch = ({ op }: Formula): boolean => op === 'U' || op === 'S';

/** What an until or a since looks for: the first event that settles it, and one that breaks it before its window. */
export function searchesOf({ op, args: [keep, goal], bound }: Formula): {
  step: Step;
  stop: Formula;
  breach?: Formula;
} {
  const delayed = bound && keep !== TRUE && (bound.lowerOpen || bound.lower.value.n !== 0n);
  return { step: op === 'U' ? 1 : -1, stop: or(goal, not(keep)), breach: delayed ? not(keep) : undefined };
}
