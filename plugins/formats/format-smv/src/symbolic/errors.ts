import type { Run } from '@tensekit/kernel';
import { FALSE, member, type Variable } from '@tensekit/smv';
import { FALSE_BIT, TRUE_BIT, type Aig, type Literal } from '@tensekit/symbolic';
import { branchesFor } from '../solve/branches';
import { planOf } from '../solve/plan';
import type { Moment } from './moment';

/**
 * Where choosing at this moment is a run-time error. A constraint hides a fault if the explicit search tests it first,
 * so the condition follows that search's own plan, and both back ends report the same errors.
 */
export function errorCondition(
  graph: Aig,
  moment: Moment,
  variables: readonly Variable[],
  selector: Variable | undefined,
  run: Run,
): Literal {
  const { relation } = moment;
  const faults = [...relation.assignments, ...relation.constraints].map(({ fault }) => fault);
  const anyFault = graph.any(faults.filter((fault) => fault !== FALSE).map((fault) => moment.possibly(fault)));
  if (anyFault === FALSE_BIT || !relation.constraints.length) return anyFault;

  const assigned = new Set(relation.assignments.map(({ variable }) => variable));
  const unknown = variables.map(({ next }) => next);
  const refusals: Literal[] = [];
  for (const branch of branchesFor(relation, selector).branches) {
    const plan = planOf(branch, unknown, run);
    let reached = TRUE_BIT;
    for (const step of plan.slice(0, plan.findLastIndex(({ kind }) => kind === 'refuse') + 1)) {
      if (step.kind === 'refuse') refusals.push(graph.and(reached, moment.possibly(step.term)));
      else if (step.kind === 'test') reached = graph.and(reached, moment.possibly(step.term));
      else if (step.term && !assigned.has(step.read.variable))
        reached = graph.and(reached, moment.possibly(member(step.read, step.term)));
    }
  }
  // The first part adds nothing, but it is much the cheaper one to rule out.
  return graph.and(anyFault, graph.any(refusals));
}
