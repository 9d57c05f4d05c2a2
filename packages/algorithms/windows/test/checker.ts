import { csv } from '@tensekit/format-csv';
import { json } from '@tensekit/format-json';
import { jsonl } from '@tensekit/format-jsonl';
import { createChecker } from '@tensekit/kernel';
import { fo } from '@tensekit/logic-fo';
import { htl } from '@tensekit/logic-htl';
import { ltl } from '@tensekit/logic-ltl';
import { mtl } from '@tensekit/logic-mtl';
import { tptl } from '@tensekit/logic-tptl';
import { htlGeneral } from '@tensekit/procedure-htl-general';
import { htlIndexed } from '@tensekit/procedure-htl-indexed';
import { mtlIntervals } from '@tensekit/procedure-mtl-intervals';
import { tptlWindows } from '@tensekit/procedure-tptl-windows';
import { wordSweep } from '@tensekit/procedure-word-sweep';
import { continuous } from '@tensekit/semantics-continuous';
import { dataWords } from '@tensekit/semantics-data-words';
import { finite } from '@tensekit/semantics-finite';
import { pointwise } from '@tensekit/semantics-pointwise';

export const checker = createChecker({
  plugins: [
    ...[json(), jsonl(), csv(), ltl(), mtl(), tptl(), htl(), fo()],
    ...[finite(), pointwise(), continuous(), dataWords()],
    ...[wordSweep(), mtlIntervals(), tptlWindows(), htlGeneral(), htlIndexed()],
  ],
});
