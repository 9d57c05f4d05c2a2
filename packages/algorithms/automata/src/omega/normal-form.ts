import {
  allOf,
  anyOf,
  FALSE,
  isAtom,
  isConnective,
  make,
  not,
  subformulas,
  TRUE,
  type Formula,
} from '@tensekit/syntax';

/** An LTL formula whose only operators, above its leaves, are `and or X WX U R Y Z S T`, none of them strict. */
export interface NormalForm {
  readonly formula: Formula;
  /** Whether it is read on finite words. If not, it has no `WX`. */
  readonly finite: boolean;
  /** Its subformulas down to the leaves, operands first. */
  readonly nodes: readonly Formula[];
  /** Whether the node is a state formula: constants, atoms and path quantifiers under connectives. */
  isLeaf(node: Formula): boolean;
}

/** A formula and its negation, both in normal form. */
type Pair = readonly [positive: Formula, negative: Formula];

const isStateFormula = (node: Formula, known: ReadonlySet<Formula>): boolean =>
  isAtom(node) ||
  node.op === 'A' ||
  node.op === 'E' ||
  (isConnective(node) && node.args.every((arg) => known.has(arg)));

/** The subformulas whose truth depends on the present state alone. */
export function stateFormulasOf(formula: Formula): Set<Formula> {
  const known = new Set<Formula>();
  for (const node of subformulas(formula)) if (isStateFormula(node, known)) known.add(node);
  return known;
}

/** The `Y` or `Z` formula that a past operator of a normal form consults: itself, or itself one position back. */
export function yesterdayOf(node: Formula): Formula | undefined {
  if (node.op === 'Y' || node.op === 'Z') return node;
  return node.op === 'S' || node.op === 'T' ? make(node.op === 'S' ? 'Y' : 'Z', [node]) : undefined;
}

const isEventually = ({ op, args }: Formula): boolean => op === 'U' && args[0] === TRUE;
const isAlways = ({ op, args }: Formula): boolean => op === 'R' && args[0] === FALSE;

/** `U`, `R`, `S` or `T`, without the cases that say no more than their right side. */
function binary(op: string, left: Formula, right: Formula): Formula {
  const idle = op === 'U' || op === 'S' ? FALSE : TRUE;
  if (right === TRUE || right === FALSE || left === idle || left === right) return right;
  if (right.op === op && (right.args[0] === left || right.args[0] === not(idle))) return right;
  const [, inner] = right.args;
  // G F a and F G a have one value all along a word.
  const isLimit = (isAlways(right) && isEventually(inner)) || (isEventually(right) && isAlways(inner));
  return isLimit && (op === 'U' || op === 'R') ? right : make(op, [left, right]);
}

/** A context that distributes over a junction, as `G` does over `&`. */
interface Shape {
  operandOf(node: Formula): Formula | undefined;
  around(operand: Formula): Formula;
}

const eventually: Shape = {
  operandOf: (node) => (isEventually(node) ? node.args[1] : undefined),
  around: (operand) => binary('U', TRUE, operand),
};

const always: Shape = {
  operandOf: (node) => (isAlways(node) ? node.args[1] : undefined),
  around: (operand) => binary('R', FALSE, operand),
};

const nested = (outer: Shape, inner: Shape): Shape => ({
  operandOf: (node) => inner.operandOf(outer.operandOf(node) ?? TRUE),
  around: (operand) => outer.around(inner.around(operand)),
});

const DISTRIBUTIVE = { and: [nested(eventually, always), always], or: [nested(always, eventually), eventually] };

class Normaliser {
  readonly leaves = new Set([TRUE, FALSE]);

  constructor(private readonly finite: boolean) {}

  leaf(formula: Formula): Formula {
    this.leaves.add(formula);
    return formula;
  }

  pairOf({ op, strict }: Formula, operands: readonly Pair[]): Pair {
    const [a, b] = operands;
    if (strict) {
      const past = 'OHST'.includes(op);
      const now = this.pairOf(make(op), operands);
      return 'GHRTW'.includes(op) ? swap(this.step(swap(now), past)) : this.step(now, past);
    }
    switch (op) {
      case 'not':
        return swap(a);
      case 'and':
        return this.both(operands);
      case 'or':
        return this.either(operands);
      case 'implies':
        return this.either([swap(a), b]);
      case 'iff':
        return [
          this.either([this.both([a, b]), this.both([swap(a), swap(b)])])[0],
          this.either([this.both([a, swap(b)]), this.both([swap(a), b])])[0],
        ];
      case 'X':
      case 'Y':
        return this.step(a, op === 'Y');
      case 'WX':
      case 'Z':
        return swap(this.step(swap(a), op === 'Z'));
      case 'F':
      case 'O':
        return until([TRUE, FALSE], a, op === 'O');
      case 'G':
      case 'H':
        return swap(until([TRUE, FALSE], swap(a), op === 'H'));
      case 'U':
      case 'S':
        return until(a, b, op === 'S');
      case 'R':
      case 'T':
        return swap(until(swap(a), swap(b), op === 'T'));
      case 'W':
        return swap(until(swap(b), swap(this.either([a, b])), false));
      default:
        throw new Error(`${op} is no operator of LTL`);
    }
  }

  private step([positive, negative]: Pair, past: boolean): Pair {
    if (positive === FALSE || negative === TRUE) return [FALSE, TRUE];
    if (past) return [make('Y', [positive]), make('Z', [negative])];
    if (!this.finite && positive === TRUE) return [TRUE, FALSE];
    return [make('X', [positive]), make(this.finite ? 'WX' : 'X', [negative])];
  }

  private both(operands: readonly Pair[]): Pair {
    return swap(this.either(operands.map(swap)));
  }

  private either(operands: readonly Pair[]): Pair {
    return [
      this.junction(
        'or',
        operands.map(([positive]) => positive),
      ),
      this.junction(
        'and',
        operands.map(([, negative]) => negative),
      ),
    ];
  }

  /** Gathers the state formulas into one leaf, and operands of one shape into one of that shape. */
  private junction(op: 'and' | 'or', operands: readonly Formula[]): Formula {
    const join = op === 'and' ? allOf : anyOf;
    let parts = operands.flatMap((part) => (part.op === op && !this.leaves.has(part) ? part.args : part));
    const leaf = this.leaf(join(parts.filter((part) => this.leaves.has(part))));
    if (leaf === not(join([]))) return leaf;
    parts = [...new Set(parts.filter((part) => !this.leaves.has(part)))];
    for (const { operandOf, around } of DISTRIBUTIVE[op]) {
      const alike = parts.flatMap((part) => operandOf(part) ?? []);
      if (alike.length > 1) parts = [...parts.filter((part) => !operandOf(part)), around(this.junction(op, alike))];
    }
    const kept = leaf === join([]) && parts.length ? parts : [leaf, ...parts];
    return kept.length === 1 ? kept[0] : make(op, kept);
  }
}

function swap([positive, negative]: Pair): Pair {
  return [negative, positive];
}

function until(a: Pair, b: Pair, past: boolean): Pair {
  return [binary(past ? 'S' : 'U', a[0], b[0]), binary(past ? 'T' : 'R', a[1], b[1])];
}

/** The subformulas that can be reached without passing through a leaf, operands first. */
function nodesAbove(formula: Formula, leaves: ReadonlySet<Formula>): Formula[] {
  const all = subformulas(formula);
  const reached = new Set([formula]);
  for (const node of [...all].reverse())
    if (reached.has(node) && !leaves.has(node)) node.args.forEach((arg) => reached.add(arg));
  return all.filter((node) => reached.has(node));
}

/** Pushes negations down to the state formulas, spells out the derived operators, and simplifies. */
export function normalForm(original: Formula, finite: boolean): NormalForm {
  const normaliser = new Normaliser(finite);
  const given = stateFormulasOf(original);
  const pairs = new Map<Formula, Pair>();
  const pairOf = (node: Formula): Pair => pairs.get(node) as Pair;
  for (const node of nodesAbove(original, given)) {
    pairs.set(
      node,
      given.has(node)
        ? [normaliser.leaf(node), normaliser.leaf(not(node))]
        : normaliser.pairOf(node, node.args.map(pairOf)),
    );
  }
  const [formula] = pairOf(original);
  const leaves = stateFormulasOf(formula);
  return { formula, finite, nodes: nodesAbove(formula, leaves), isLeaf: (node) => leaves.has(node) };
}
