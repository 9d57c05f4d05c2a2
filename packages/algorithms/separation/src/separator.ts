import { FALSE, make, memoise, TRUE, type Formula } from '@tensekit/syntax';
import { FIRST, FUTURE, isBoolean, nodesOf, opposite, PAST, tenseOf, type Core, type Tense } from './core';
import { casesOf, registerOf, type Register } from './registers';
import { Shrinker } from './shrinker';

/** Which nodes of the opposite tense are to leave a layer, and what is to be put in front of it for them. */
interface Extraction {
  readonly layer: Tense;
  /** Holds wherever the layer is read. */
  readonly care: Formula;
  wanted(leaf: Formula): boolean;
  /** The register's value where the layer starts. */
  valueOf(register: Register): Formula;
  /** Puts in what is known of the layer's positions. */
  prepare?(formula: Formula): Formula;
  /** What becomes of the layer once no wanted node is left in it. */
  finish?(formula: Formula): Formula;
}

const marker = (variable: string): Formula => make('here', [], { variables: [variable] });

/** The nodes that connectives alone join into the formula. */
const membersOf = (formula: Formula): Formula[] => nodesOf(formula, isBoolean).filter((node) => !isBoolean(node));

/** The uses of separation, on formulas of the core. */
export class Separator {
  private readonly shrinker: Shrinker;

  constructor(private readonly core: Core) {
    this.shrinker = new Shrinker(core);
  }

  shrink(formula: Formula, care?: Formula): Formula {
    return this.shrinker.shrink(formula, care);
  }

  /** A Boolean combination of formulas that each use one tense, equal to this one at every position. */
  separate(formula: Formula): Formula {
    const { core } = this;
    const separated: (node: Formula) => Formula = core.replacing((node) => {
      const layer = tenseOf(node);
      if (!layer) return undefined;
      const valueOf = ({ source }: Register): Formula => separated(core.next(opposite(layer), source));
      return this.extract(node, { layer, care: TRUE, wanted: () => true, valueOf });
    });
    return this.shrink(separated(this.shrink(formula)));
  }

  /** A formula without past, equal to this one at the first position, where every register is clear. */
  atStart(formula: Formula): Formula {
    const start = this.core.replacing((node) => {
      if (tenseOf(node) !== FUTURE) return node.op === 'Y' ? FALSE : node.op === 'S' ? start(node.args[1]) : undefined;
      return this.extract(node, {
        layer: FUTURE,
        care: TRUE,
        wanted: () => true,
        valueOf: () => FALSE,
      });
    });
    return this.shrink(start(this.shrink(formula, FIRST)));
  }

  /**
   * `let variable. body`, without the variable. Only the parts that read it are separated. With `first`, the result
   * need be right at the first position only, which spares the cases that differ in the past.
   */
  bind(variable: string, body: Formula, first = false): Formula {
    const { core } = this;
    const here = marker(variable);
    const origin = first ? core.and(here, FIRST) : here;
    const reads = (node: Formula): boolean => node.free.includes(variable);
    const beyond = (layer: Tense, formula: Formula): Formula => {
      const back = opposite(layer);
      return this.extract(formula, {
        layer,
        care: core.next(back, core.sometime(back, origin)),
        wanted: reads,
        prepare: core.replacing((node) => (node === here ? FALSE : tenseOf(node) === back ? node : undefined)),
        valueOf: ({ source }) => now(source),
        finish: (rest) => core.next(layer, rest),
      });
    };
    const now: (node: Formula) => Formula = core.replacing((node) => {
      const layer = tenseOf(node);
      if (first && layer === PAST) return node.op === 'Y' ? FALSE : now(node.args[1]);
      if (!reads(node)) return node;
      if (!layer) return node === here ? TRUE : undefined;
      if (node.op === layer.next) return beyond(layer, node.args[0]);
      const [hold, goal] = node.args.map(now);
      return hold === FALSE || goal === TRUE ? goal : core.or(goal, core.and(hold, beyond(layer, node)));
    });
    return this.shrink(now(this.shrink(body, origin)));
  }

  /**
   * `E body` with nothing but the future under the quantifier: the past is the same on every path through a node.
   * A free variable must name this position or an earlier one.
   */
  quantify(body: Formula): Formula {
    const { core } = this;
    const later = core.replacing((node) => (node.op === 'here' ? FALSE : undefined));
    const unmarked: (node: Formula) => Formula = core.replacing((node) => {
      if (tenseOf(node) !== FUTURE) return isBoolean(node) ? undefined : node;
      if (node.op === 'X' || node.free.length === 0) return later(node);
      const [hold, goal] = node.args.map(unmarked);
      return core.or(goal, core.and(hold, core.next(FUTURE, later(node))));
    });
    const care = core.junction(
      'and',
      body.free.map((variable) => core.sometime(PAST, marker(variable))),
    );
    return this.shrink(this.somePath(this.shrink(unmarked(this.separate(this.shrink(body, care))), care)));
  }

  /** `E formula`, for a separated formula with no variable in its future. */
  readonly somePath: (formula: Formula) => Formula = memoise((formula) => {
    const { core } = this;
    const isState = (node: Formula): boolean => membersOf(node).every((member) => tenseOf(member) !== FUTURE);
    if (isState(formula)) return formula;
    if (formula.op === 'or' || formula.op === 'and') {
      const [states, paths] = [formula.args.filter(isState), formula.args.filter((part) => !isState(part))];
      if (states.length) return core.junction(formula.op, [...states, this.somePath(core.junction(formula.op, paths))]);
    }
    const past = membersOf(formula).find((member) => tenseOf(member) === PAST || member.op === 'here');
    if (!past) return make('E', [formula]);
    const [yes, no] = [TRUE, FALSE].map((value) => this.somePath(this.shrink(core.cofactor(formula, past, value))));
    return core.choose(past, yes, no);
  });

  /** Takes the wanted nodes out of a layer, the deepest first, so that none comes back. */
  private extract(formula: Formula, extraction: Extraction): Formula {
    const { core } = this;
    const { layer, care } = extraction;
    const known = (node: Formula): Formula => extraction.prepare?.(node) ?? node;
    const tidy = (node: Formula): Formula => known(this.shrinker.shrink(known(node), care, layer));
    const isLeaf = (node: Formula): boolean => tenseOf(node) === opposite(layer);
    const whole = tidy(formula);
    const leaves = nodesOf(whole, (node) => !isLeaf(node)).filter((node) => isLeaf(node) && extraction.wanted(node));
    if (leaves.length === 0) return extraction.finish?.(whole) ?? whole;

    const register = registerOf(
      core,
      layer,
      leaves.reduce((a, b) => (b.depth > a.depth ? b : a)),
    );
    const value = extraction.valueOf(register);
    const [low, high] = casesOf(
      core,
      whole,
      { ...register, set: tidy(register.set), clear: tidy(register.clear) },
      tidy,
    );
    if (value === TRUE || value === FALSE || low === high) return this.extract(value === TRUE ? high : low, extraction);
    return this.shrink(core.choose(value, this.extract(high, extraction), this.extract(low, extraction)));
  }
}
