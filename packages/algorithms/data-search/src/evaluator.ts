import { positionalVariables, roundsOf, settlingOf, variableOf } from '@tensekit/data-words';
import { finishSync, type Run } from '@tensekit/kernel';
import { compareValues, packedTruthOf, type Bits, type Column, type Word } from '@tensekit/models';
import { bitsOnWord } from '@tensekit/sweeps';
import { isAtom, memoise, TRUE, type Duration, type Formula } from '@tensekit/syntax';
import { isSearch, searchesOf, type Step } from './core';
import { Memory, type Test } from './memory';
import { Positions } from './positions';
import { termTest } from './terms';

export const NOWHERE = -1;

/** The first position on the way from `from` to `to`, both included, where a target holds; or `NOWHERE`. */
export type Finder = (from: number, to: number) => number;

/** How a procedure searches. It is called once for each evaluator, and its result once for each search. */
export type Strategy = (evaluator: Evaluator) => (target: Formula, step: Step) => Finder;

/** A shared subformula up to this size is cheaper to judge again than to look up. */
const SMALL = 32;
/** A deeper search is compiled when it first runs, as compiling takes more stack than running. */
const SHALLOW = 100;

const isSet = (bits: Bits, at: number): boolean => ((bits[at >>> 5] >>> at) & 1) === 1;

/** Compiles formulas of the core to closures over one word, which judge only the positions that they are asked. */
export class Evaluator {
  readonly positions: Positions;
  /** The position that each variable names. */
  readonly slots: number[] = [];
  private readonly variables = new Map<string, number>();
  private readonly memory: Memory;
  private readonly compiled = [new Map<Formula, Test>(), new Map<Formula, Test>()];
  private readonly remembered = new Map<Formula, Test>();
  private readonly finders = { 1: new Map<Formula, Finder>(), [-1]: new Map<Formula, Finder>() };
  private readonly createFinder: ReturnType<Strategy>;
  private readonly positional = positionalVariables();
  private readonly swept = new Map<Formula, Bits>();
  private readonly lacksVariables: (formula: Formula) => boolean = memoise(
    (node) => !node.free.length && !node.binds && node.args.every(this.lacksVariables),
  );

  constructor(
    readonly word: Word,
    readonly run: Run,
    strategy: Strategy,
  ) {
    this.positions = new Positions(word);
    this.memory = new Memory(this.slots, this.positions.last + 1, run);
    this.createFinder = strategy(this);
  }

  slotOf(variable: string): number {
    const slot = this.variables.get(variable) ?? this.slots.push(0) - 1;
    this.variables.set(variable, slot);
    return slot;
  }

  slotsOf(formula: Formula): number[] {
    return formula.free.map((variable) => this.slotOf(variable));
  }

  /** The column of the present event and that of the variable, which a link compares. */
  columnsOf({ left, right }: Formula): [Column, Column] {
    const { word } = this;
    const named = (name = ''): Column => (name === word.data?.name ? word.data : word.column(name)) as Column;
    return [named(left?.text), named(right?.text)];
  }

  /** The truth at all events of a finite word, for a formula of LTL or MTL: the sweep on bit vectors is faster. */
  truthOf(formula: Formula): Bits | undefined {
    const { word, run } = this;
    if (word.loop || !this.lacksVariables(formula)) return undefined;
    const truth =
      this.swept.get(formula) ??
      (isAtom(formula) ? packedTruthOf(word, formula) : finishSync(bitsOnWord(word, formula, run)));
    this.swept.set(formula, truth);
    return truth;
  }

  /** With `repeated`, the same question may come many times, so the answers of searches are kept. */
  test(formula: Formula, repeated = false): Test {
    const truth = formula === TRUE ? undefined : this.truthOf(formula);
    if (truth) return (at) => isSet(truth, at);
    const compiled = this.compiled[Number(repeated)];
    const known = compiled.get(formula);
    const test = known ?? this.compile(formula, repeated);
    compiled.set(formula, test);
    const worthKeeping = (repeated && isSearch(formula)) || (known && formula.size > SMALL);
    if (!worthKeeping) return test;
    const remembered = this.remembered.get(formula) ?? this.memory.remembering(test, this.slotsOf(formula));
    this.remembered.set(formula, remembered);
    return remembered;
  }

  finder(target: Formula, step: Step): Finder {
    const finder = this.finders[step].get(target) ?? this.newFinder(target, step);
    this.finders[step].set(target, finder);
    return finder;
  }

  private newFinder(target: Formula, step: Step): Finder {
    if (target.depth <= SHALLOW) return this.createFinder(target, step);
    let find: Finder | undefined;
    return (from, to) => (find ??= this.createFinder(target, step))(from, to);
  }

  private compile(node: Formula, repeated: boolean): Test {
    if (isAtom(node)) return this.atom(node);
    if (node.test) return termTest(node, this);
    if (isSearch(node)) return this.search(node, repeated);
    const operands: Test[] = [];
    for (const arg of node.args) operands.push(this.test(arg, repeated));
    if (node.op === 'X' || node.op === 'Y') return this.neighbour(node, operands[0]);
    if (node.binds || node.variables || node.op === 'compare') return this.hybrid(node, operands[0]);
    return connective(node, operands, operands.length === 2 ? this.truthOf(node.args[0]) : undefined);
  }

  private atom(node: Formula): Test {
    const { positions, word } = this;
    const truth = word.truth(node);
    return (at) => truth[positions.eventAt(at)] === 1;
  }

  private hybrid(node: Formula, body: Test): Test {
    const { slots, positions } = this;
    const slot = this.slotOf(variableOf(node));
    if (node.op === 'here') return (at) => at === slots[slot];
    if (node.op === 'at') return () => body(slots[slot]);
    if (node.op === 'compare') return this.link(node, slot);
    if (node.op === 'clock') {
      const edge = positions.edge(node.duration as Duration, node.relation === '>');
      return (at) => at >= edge(slots[slot]);
    }
    // Where only its values matter, a variable stays in the first round of a loop.
    const folds = this.word.loop && !this.positional(node.args[0]).includes(variableOf(node));
    return (at) => {
      const outer = slots[slot];
      slots[slot] = folds ? positions.eventAt(at) : at;
      const holds = body(at);
      slots[slot] = outer;
      return holds;
    };
  }

  private link(node: Formula, slot: number): Test {
    const { slots, positions } = this;
    const [here, there] = this.columnsOf(node);
    const { relation = '=' } = node;
    const { valueScale } = this.word;
    if (relation === '=') {
      const [own, other] = [here.keys(), there.keys()];
      return (at) => {
        const key = own[positions.eventAt(at)];
        return key !== 0 && key === other[positions.eventAt(slots[slot])];
      };
    }
    return (at) => {
      const own = here.text(positions.eventAt(at));
      const other = there.text(positions.eventAt(slots[slot]));
      return own !== undefined && other !== undefined && compareValues(own, relation, other, valueScale);
    };
  }

  private neighbour({ op, bound }: Formula, body: Test): Test {
    const { positions } = this;
    const step = op === 'X' ? 1 : -1;
    if (!bound) return (at) => at !== (step > 0 ? positions.last : positions.first) && body(at + step);
    const { near, far } = positions.window(bound, step);
    return (at) => (near(at) - at) * step <= 1 && (far(at) - at) * step >= 1 && body(at + step);
  }

  private search(node: Formula, repeated: boolean): Test {
    const { step, stop, breach } = searchesOf(node);
    const findStop = this.finderWithinLoop(node, stop, step);
    const findBreach = breach && this.finderWithinLoop(node, breach, step);
    const goal = this.test(node.args[0] === TRUE ? TRUE : node.args[1], repeated);
    const { positions } = this;
    const skipped = node.strict ? step : 0;
    if (!node.bound) {
      const decided = node.args[0] === TRUE;
      return (at) => {
        const to = step > 0 ? positions.last : positions.first;
        const found = skipped && at === to ? NOWHERE : findStop(at + skipped, to);
        return found !== NOWHERE && (decided || goal(found));
      };
    }
    const { near, far } = positions.window(node.bound, step);
    return (at) => {
      const start = at + skipped;
      const from = step > 0 ? Math.max(start, near(at)) : Math.min(start, near(at));
      const to = far(at);
      if ((to - from) * step < 0) return false;
      if (findBreach && from !== start && findBreach(start, from - step) !== NOWHERE) return false;
      const found = findStop(from, to);
      return found !== NOWHERE && goal(found);
    };
  }

  /** On a loop, a search forward ends one round after its target has begun to repeat. */
  private finderWithinLoop(node: Formula, target: Formula, step: Step): Finder {
    const { word, positions, slots } = this;
    const find = this.finder(target, step);
    if (!word.loop || step < 0) return find;
    const { start } = word.loop;
    const settling = settlingOf(node, roundsOf(word))(node);
    const free = this.slotsOf(node);
    return (from, to) => {
      const lastMark = free.reduce((latest, slot) => Math.max(latest, slots[slot]), start);
      return find(from, positions.checked(Math.min(to, Math.max(from, lastMark + settling) + positions.round - 1)));
    };
  }
}

/** `known` is the truth of the first of two operands, if that is at hand: reading it saves a call. */
function connective({ op }: Formula, operands: readonly Test[], known: Bits | undefined): Test {
  const [first, second] = operands;
  if (op === 'true' || op === 'false') return () => op === 'true';
  if (op === 'not') return (at) => !first(at);
  if (op === 'iff') return (at) => first(at) === second(at);
  if (known && op === 'and') return (at) => isSet(known, at) && second(at);
  if (known) return (at) => isSet(known, at) || second(at);
  if (operands.length === 2)
    return op === 'and' ? (at): boolean => first(at) && second(at) : (at): boolean => first(at) || second(at);
  const decisive = op === 'or';
  return (at) => {
    for (const operand of operands) if (operand(at) === decisive) return decisive;
    return !decisive;
  };
}
