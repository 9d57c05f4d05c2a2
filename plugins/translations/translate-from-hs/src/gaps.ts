import type { Gap } from '@tensekit/kernel';

const PAPER = 'Bozzelli et al., "Interval vs. Point Temporal Logic Model Checking"';

const hs = (semantics: string): Gap['from'] => ({ logic: 'hs', semantics });
const LINEAR = [{ logic: 'ltl' }, { logic: 'fo' }, hs('trace-based')];

export const GAPS: readonly Gap[] = [
  ...['state-based', 'computation-tree'].flatMap((semantics) =>
    LINEAR.map((to) => ({
      from: hs(semantics),
      to,
      reason: `Under ${semantics} semantics <Bi><E>p says AG EF p, which LTL, FO and trace-based HS cannot say (${PAPER}, Proposition 5).`,
    })),
  ),
  ...[{ logic: 'ctl' }, { logic: 'ctl-star' }, { logic: 'hybrid-ctl-star' }, hs('computation-tree')].map((to) => ({
    from: hs('state-based'),
    to,
    reason: `State-based HS tells apart structures with the same computation tree, which CTL* and computation-tree HS cannot (${PAPER}, Proposition 4 and Corollary 23).`,
  })),
  ...[hs('computation-tree'), { logic: 'ctl-star' }].map((from) => ({
    from,
    to: { logic: 'ctl' },
    reason: `Computation-tree HS and CTL* say E (((p U q) | (r U s)) U t), which CTL cannot (${PAPER}, Corollary 23).`,
  })),
];
