import type { Gap } from '@tensekit/kernel';

const PAPER = 'Bozzelli et al., "Interval vs. Point Temporal Logic Model Checking"';

const infinite = (logic: string): Gap['from'] => ({ logic, semantics: 'infinite' });
const TRACE_BASED = { logic: 'hs', semantics: 'trace-based' };
const BRANCHING = ['ctl', 'ctl-star', 'hybrid-ctl-star'];

const between = (sources: readonly Gap['from'][], targets: readonly Gap['to'][], reason: string): Gap[] =>
  sources.flatMap((from) => targets.map((to) => ({ from, to, reason })));

export const GAPS: readonly Gap[] = [
  ...between(
    [...['ltl', 'fo', ...BRANCHING].map(infinite), TRACE_BASED],
    ['state-based', 'computation-tree'].map((semantics) => ({ logic: 'hs', semantics })),
    `No formula of state-based or computation-tree HS says F p, which is AF p in CTL (${PAPER}, Proposition 6).`,
  ),
  ...between(
    BRANCHING.map(infinite),
    [{ logic: 'ctl-star', semantics: 'finite' }],
    `Finitary CTL* cannot say AF p of infinite paths (${PAPER}, Corollary 23).`,
  ),
  ...between(
    BRANCHING.map((logic) => ({ logic })),
    [TRACE_BASED, { logic: 'ltl' }, { logic: 'fo' }],
    `AG EF p has no equal in LTL, and so none in FO or trace-based HS (${PAPER}, Proposition 5).`,
  ),
];
