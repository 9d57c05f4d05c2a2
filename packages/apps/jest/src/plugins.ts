import type { Plugin } from '@tensekit/kernel';
import { json } from '@tensekit/format-json';
import { chrome } from '@tensekit/format-chrome';
import { jaeger } from '@tensekit/format-jaeger';
import { otlp } from '@tensekit/format-otlp';
import { spanTable } from '@tensekit/format-span-table';
import { spansJson } from '@tensekit/format-spans';
import { zipkin } from '@tensekit/format-zipkin';
import { programs } from '@tensekit/format-program';
import { xstate } from '@tensekit/format-xstate';
import { ctl } from '@tensekit/logic-ctl';
import { ctlStar } from '@tensekit/logic-ctl-star';
import { delay } from '@tensekit/logic-delay';
import { fo } from '@tensekit/logic-fo';
import { freezeLtl } from '@tensekit/logic-freeze-ltl';
import { hs } from '@tensekit/logic-hs';
import { htl } from '@tensekit/logic-htl';
import { hybridCtlStar } from '@tensekit/logic-hybrid-ctl-star';
import { ltl } from '@tensekit/logic-ltl';
import { mtl } from '@tensekit/logic-mtl';
import { tptl } from '@tensekit/logic-tptl';
import { ctlFixpoints } from '@tensekit/procedure-ctl';
import { ctlStarAutomata } from '@tensekit/procedure-ctl-star';
import { hsAutomata } from '@tensekit/procedure-hs-automata';
import { htlGeneral } from '@tensekit/procedure-htl-general';
import { htlIndexed } from '@tensekit/procedure-htl-indexed';
import { invariantSearch } from '@tensekit/procedure-invariant';
import { ltlAutomata } from '@tensekit/procedure-ltl';
import { markedAutomata } from '@tensekit/procedure-marked-automata';
import { mtlIntervals } from '@tensekit/procedure-mtl-intervals';
import { spanSweep } from '@tensekit/procedure-span-sweep';
import { tptlRegions } from '@tensekit/procedure-tptl-regions';
import { tptlWindows } from '@tensekit/procedure-tptl-windows';
import { wordSweep } from '@tensekit/procedure-word-sweep';
import { computationTree } from '@tensekit/semantics-computation-tree';
import { continuous } from '@tensekit/semantics-continuous';
import { dataWords } from '@tensekit/semantics-data-words';
import { finite } from '@tensekit/semantics-finite';
import { finiteIntervals } from '@tensekit/semantics-finite-intervals';
import { hybridPaths } from '@tensekit/semantics-hybrid-paths';
import { infinite } from '@tensekit/semantics-infinite';
import { pointwise } from '@tensekit/semantics-pointwise';
import { reachable } from '@tensekit/semantics-reachable';
import { spanSemantics } from '@tensekit/semantics-spans';
import { stateBased } from '@tensekit/semantics-state-based';
import { traceBased } from '@tensekit/semantics-trace-based';

const FACTORIES = [
  json,
  programs,
  xstate,
  otlp,
  jaeger,
  zipkin,
  chrome,
  spansJson,
  spanTable,
  ctl,
  ctlStar,
  delay,
  fo,
  freezeLtl,
  hs,
  htl,
  hybridCtlStar,
  ltl,
  mtl,
  tptl,
  ctlFixpoints,
  ctlStarAutomata,
  hsAutomata,
  htlGeneral,
  htlIndexed,
  invariantSearch,
  ltlAutomata,
  markedAutomata,
  mtlIntervals,
  spanSweep,
  tptlRegions,
  tptlWindows,
  wordSweep,
  computationTree,
  continuous,
  dataWords,
  finite,
  finiteIntervals,
  hybridPaths,
  infinite,
  pointwise,
  reachable,
  spanSemantics,
  stateBased,
  traceBased,
];

/** The built-in plugins that check values. They are not lazy, as a matcher that must be awaited passes when it is not. */
export const checkingPlugins = (): Plugin[] => FACTORIES.map((factory) => factory());
