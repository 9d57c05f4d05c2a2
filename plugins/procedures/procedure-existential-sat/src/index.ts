/**
 * Satisfiability of TPTL_F and MTL_F, after Corollary 24 of Bouyer, Chevalier and Markey, "On the Expressiveness of
 * TPTL and MTL".
 *
 * Once a disjunct is chosen for each disjunction, the formula asks for one time for each `F`, under difference
 * constraints. The paper also guesses their order; here that is left to the last step, which keeps apart all times
 * that can be. The problem is NP-complete: the search is exponential in the disjunctions, and polynomial in the rest.
 */
import {
  definePlugin,
  type Example,
  type Outcome,
  type Plugin,
  type Question,
  type Run,
  type SatProcedure,
  type Work,
} from '@tensekit/kernel';
import { beyondExistential } from '@tensekit/logic-mtl';
import { inInputUnit } from '@tensekit/models';
import { FALSE, ONE, rebuild, subformulas, type Formula } from '@tensekit/syntax';
import { existentialForms, Ruler } from '@tensekit/timed';
import { exampleOf } from './example';
import { Search } from './search';

/** An example is written in JSON, where bare numbers count seconds. */
const SCALE = { unitSeconds: ONE, calendar: false };

/** Larger parts are left to the search itself, or nested ones would be solved over and over. */
const MAX_PRUNED_SIZE = 100;

/** Rules out each closed `F` that is hopeless by itself, so that the search does not meet it again after every choice. */
function* pruned(formula: Formula, search: Search): Work<Formula> {
  const kept = new Map<Formula, Formula>();
  for (const written of subformulas(formula)) {
    const node = rebuild(
      written,
      written.args.map((arg) => kept.get(arg) ?? arg),
    );
    const isTested = node.op === 'F' && !node.free.length && node.size <= MAX_PRUNED_SIZE;
    kept.set(written, isTested && !(yield* search.find(node)) ? FALSE : node);
  }
  return kept.get(formula) ?? formula;
}

function* decide({ formula, semantics }: Question<undefined>, run: Run): Work<Outcome> {
  const dense = semantics === 'continuous';
  const [form] = existentialForms(formula);
  const ruler = new Ruler(form, (constant) => inInputUnit(constant, SCALE));
  const search = new Search(ruler, dense, run);
  const sketch = yield* search.find(yield* pruned(form, search));
  if (!sketch) return { verdict: 'unsat' };
  const model = exampleOf(sketch, formula, { dense, ticksPerUnit: ruler.ticksPerUnit, run });
  const evidence: Example = { kind: 'example', model };
  return { verdict: 'sat', evidence };
}

const procedure: SatProcedure = {
  id: 'existential-sat',
  title: 'Satisfiability of TPTL_F and MTL_F, by difference constraints',
  task: 'sat',
  logics: ['mtl', 'tptl'],
  semantics: ['pointwise', 'continuous'],
  models: [],
  assess({ formula }) {
    const about = beyondExistential(formula);
    return about ? { reason: 'it takes no temporal operator but F, and none under a negation', about } : { cost: 10 };
  },
  decide,
};

export const existentialSat = (): Plugin =>
  definePlugin({ name: '@tensekit/procedure-existential-sat', procedures: [procedure] });
