import { createRun, finishSync, settle, type Evidence, type Model, type Plugin } from '@tensekit/kernel';
import { pathQuantifiers } from '@tensekit/logic-ctl-star';
import { ltlOperators } from '@tensekit/logic-ltl';
import { createKripke } from '@tensekit/models';
import { parse } from '@tensekit/syntax';

/** State 3 is a trap with no fair future. */
export const structure = createKripke({
  names: ['s0', 's1', 's2', 's3'],
  initial: [0],
  next: [[0, 1, 3], [2], [0, 2], [3]],
  labels: [['p'], [], ['q'], []],
  fairness: [[0]],
});

export function confirms(plugin: Plugin, model: Model, text: string, evidence: Evidence & Record<string, unknown>) {
  const [semantics] = plugin.semantics ?? [];
  const { formula } = parse(text, [...ltlOperators, ...pathQuantifiers]);
  const question = { model, formula, logic: 'ltl', semantics: semantics.id, options: {} };
  return finishSync(settle(semantics.confirm(question, evidence, createRun())));
}
