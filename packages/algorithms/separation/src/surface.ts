import { make, memoise, not, TRUE, withArgs, type Formula } from '@tensekit/syntax';
import { withinBudget } from './budget';
import { FUTURE, PAST, tenseOf, type Core, type Tense } from './core';

type Rule = (core: Core, tense: Tense, operands: readonly Formula[], strict: (formula: Formula) => Formula) => Formula;

const next: Rule = (core, tense, [a]) => core.next(tense, a);
const weakNext: Rule = (core, tense, [a]) => core.not(core.next(tense, core.not(a)));
const sometime: Rule = (core, tense, [a], strict) => strict(core.sometime(tense, a));
const always: Rule = (core, tense, [a], strict) => core.not(strict(core.sometime(tense, core.not(a))));
const until: Rule = (core, tense, [a, b], strict) => strict(core.until(tense, a, b));
const release: Rule = (core, tense, [a, b], strict) => core.not(strict(core.until(tense, core.not(a), core.not(b))));
const weakUntil: Rule = (core, tense, [a, b], strict) => release(core, tense, [b, core.or(a, b)], strict);

const RULES = new Map<string, readonly [Rule, Tense]>([
  ['X', [next, FUTURE]],
  ['WX', [weakNext, FUTURE]],
  ['F', [sometime, FUTURE]],
  ['G', [always, FUTURE]],
  ['U', [until, FUTURE]],
  ['R', [release, FUTURE]],
  ['W', [weakUntil, FUTURE]],
  ['Y', [next, PAST]],
  ['Z', [weakNext, PAST]],
  ['O', [sometime, PAST]],
  ['H', [always, PAST]],
  ['S', [until, PAST]],
  ['T', [release, PAST]],
]);

/** One node of LTL in the core, given the way there for its operands. Any other node stays, as an atom. */
export function lowerNode(core: Core, node: Formula, lower: (operand: Formula) => Formula): Formula {
  const { op, args } = node;
  const [rule, tense] = (!node.bound && RULES.get(op)) || [];
  if (rule && tense) return rule(core, tense, args.map(lower), (now) => (node.strict ? core.next(tense, now) : now));
  if (op === 'and' || op === 'or') return core.junction(op, args.map(lower));
  if (op === 'not') return core.not(lower(args[0]));
  if (op === 'implies') return core.or(core.not(lower(args[0])), lower(args[1]));
  return op === 'iff' ? core.iff(lower(args[0]), lower(args[1])) : node;
}

export function toCore(core: Core, formula: Formula): Formula {
  const lower: (node: Formula) => Formula = memoise((node) => lowerNode(core, node, lower));
  return lower(formula);
}

/** The unary operators that several operands of a junction can share, as in `X a & X b`. */
const DISTRIBUTING = new Map([
  ['and', ['X', 'WX', 'G', 'Y', 'Z', 'H', 'A']],
  ['or', ['X', 'WX', 'F', 'Y', 'Z', 'O', 'E']],
]);

function join(op: string, operands: readonly Formula[]): Formula {
  let parts = [...new Set(operands.flatMap((operand) => (operand.op === op ? operand.args : operand)))];
  for (const shared of DISTRIBUTING.get(op) ?? []) {
    const group = new Set(parts.filter((part) => part.op === shared && !part.bound));
    if (group.size < 2) continue;
    const merged = make(shared, [
      join(
        op,
        [...group].map((part) => part.args[0]),
      ),
    ]);
    parts = [...parts.filter((part) => !group.has(part)), merged];
  }
  if (parts.length === 1) return parts[0];
  const premises = op === 'or' ? parts.filter((part) => part.op === 'not').map((part) => part.args[0]) : [];
  if (premises.length === 0 || premises.length === parts.length) return make(op, parts);
  const conclusions = parts.filter((part) => part.op !== 'not');
  return make('implies', [join('and', premises), join('or', conclusions)]);
}

/** A formula of the core as people write it, with `F`, `G`, `R`, `W`, `->` and their kin. */
export function fromCore(core: Core, formula: Formula): Formula {
  const denial = (operand: Formula): Formula => raise(core.not(operand));

  function raiseNegated(node: Formula): Formula {
    const [a, b] = node.args;
    const tense = tenseOf(node);
    if (node.op === 'E') return make('A', [denial(a)]);
    if (node.op === 'iff') return a.op === 'not' ? make('iff', [denial(a), raise(b)]) : not(raise(node));
    if (!tense) return not(node);
    const future = tense === FUTURE;
    if (node.op === tense.next) {
      if (a === TRUE) return not(node);
      return make(future ? (core.horizon === 'infinite' ? 'X' : 'WX') : 'Z', [denial(a)]);
    }
    if (a === TRUE) return make(future ? 'G' : 'H', [denial(b)]);
    const held = a.op === 'and' ? a.args : [a];
    if (future && b.op === 'and' && held.every((part) => b.args.includes(part))) {
      return make('W', [
        denial(
          core.junction(
            'and',
            b.args.filter((part) => !held.includes(part)),
          ),
        ),
        denial(a),
      ]);
    }
    return make(future ? 'R' : 'T', [denial(a), denial(b)]);
  }

  function raiseNode(node: Formula): Formula {
    const { op, args } = node;
    const tense = tenseOf(node);
    if (op === 'not') return raiseNegated(args[0]);
    if (op === 'and' || op === 'or') return join(op, args.map(raise));
    if (op === tense?.until && args[0] === TRUE) return make(tense === FUTURE ? 'F' : 'O', [raise(args[1])]);
    return tense || op === 'iff' || op === 'E' ? withArgs(node, args.map(raise)) : node;
  }

  const raise: (node: Formula) => Formula = memoise(raiseNode);
  return withinBudget(raise(formula), core.run);
}
