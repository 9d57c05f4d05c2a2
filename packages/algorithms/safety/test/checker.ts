import { aiger } from '@tensekit/format-aiger';
import { smv } from '@tensekit/format-smv';
import { createChecker, definePlugin, sourceOf } from '@tensekit/kernel';
import { ctl } from '@tensekit/logic-ctl';
import { ltl } from '@tensekit/logic-ltl';
import { bmc } from '@tensekit/procedure-bmc';
import { ic3, searchByIc3 } from '@tensekit/procedure-ic3';
import { invariantSearch } from '@tensekit/procedure-invariant';
import { kInduction } from '@tensekit/procedure-k-induction';
import { ltlAutomata } from '@tensekit/procedure-ltl';
import { ltlSat } from '@tensekit/procedure-ltl-sat';
import { finite } from '@tensekit/semantics-finite';
import { infinite } from '@tensekit/semantics-infinite';
import { reachable } from '@tensekit/semantics-reachable';
import { merged, proceduresOf } from '../src';

/** Small machines are decided before `ic3` merges signals, so this one merges first. */
const mergingFirst = (depth: number) => () =>
  definePlugin({
    name: `merged-${depth}`,
    procedures: proceduresOf({
      id: `merged-${depth}`,
      means: 'merging signals',
      cost: Infinity,
      shares: { circuit: 1, other: 1 },
      *search(given, context) {
        const { machine, induction } = yield* merged(given, depth, context.run);
        const finding = yield* searchByIc3(machine, context);
        if (finding.kind !== 'safe') return finding;
        return {
          kind: 'safe',
          induction: { invariant: [...induction.invariant, ...finding.induction.invariant], depth },
        };
      },
    }),
  });

export const checker = createChecker({
  plugins: [
    ...[aiger, smv, ltl, ctl, infinite, finite, reachable, invariantSearch, ltlAutomata, ltlSat],
    ...[bmc, kInduction, ic3, mergingFirst(1), mergingFirst(3)],
  ].map((plugin) => plugin()),
});

export const ENGINES = ['ic3', 'k-induction', 'bmc', 'merged-1', 'merged-3'];

/** An SMV model in which `n` counts round and round. */
export const counter = (size: number, more = '') =>
  sourceOf(
    'a.smv',
    `MODULE main VAR n : 0..${size - 1}; ASSIGN init(n) := 0; next(n) := (n + 1) mod ${size};\n${more}`,
  );
