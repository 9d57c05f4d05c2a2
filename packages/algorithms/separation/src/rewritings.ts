import type { Run } from '@tensekit/kernel';
import { isConnective, make, memoise, type Formula } from '@tensekit/syntax';
import { Core, type Horizon } from './core';
import { Separator } from './separator';
import { fromCore, lowerNode, toCore } from './surface';

/** A formula of LTL that is equal to this one at every position, and mostly smaller. Other nodes count as atoms. */
export function simplify(formula: Formula, horizon: Horizon, run: Run): Formula {
  const core = new Core(horizon, run);
  return fromCore(core, new Separator(core).shrink(toCore(core, formula)));
}

/**
 * A Boolean combination of formulas that look only ahead or only back, equal to this one at every position.
 * Nodes that LTL lacks count as atoms, and a variable as an atom that holds at exactly one position.
 */
export function separate(formula: Formula, horizon: Horizon, run: Run): Formula {
  const core = new Core(horizon, run);
  return fromCore(core, new Separator(core).separate(toCore(core, formula)));
}

/**
 * Takes the binders and the past out of a sentence of LTL or of well-formed hybrid CTL*. What is left, in future LTL
 * or in CTL*, is equal to it at the first position.
 */
export function toFuture(formula: Formula, horizon: Horizon, run: Run): Formula {
  const core = new Core(horizon, run);
  const separator = new Separator(core);
  const quantified = (node: Formula, body: Formula, some: (path: Formula) => Formula): Formula =>
    node.op === 'E' ? some(body) : core.not(some(core.not(body)));

  const anywhere: (node: Formula) => Formula = memoise((node) => {
    if (node.binds) return separator.bind(node.binds, anywhere(node.args[0]));
    if (node.op !== 'E' && node.op !== 'A') return lowerNode(core, node, anywhere);
    return quantified(node, anywhere(node.args[0]), (path) => separator.quantify(path));
  });

  // At the first position there is no past to tell cases by, which makes binders and quantifiers cheaper.
  const atTop: (node: Formula) => Formula = memoise((node) => {
    if (node.binds) return separator.bind(node.binds, anywhere(node.args[0]), true);
    if (node.op !== 'E' && node.op !== 'A') return lowerNode(core, node, isConnective(node) ? atTop : anywhere);
    return quantified(node, atTop(node.args[0]), (path) => separator.somePath(separator.atStart(path)));
  });

  return fromCore(core, separator.atStart(atTop(formula)));
}

/** `A formula`, unless the formula is about a state already. */
export function onAllPaths(formula: Formula): Formula {
  const isState: (node: Formula) => boolean = memoise((node) =>
    isConnective(node) ? node.args.every(isState) : node.args.length === 0 || node.op === 'A' || node.op === 'E',
  );
  return isState(formula) ? formula : make('A', [formula]);
}
