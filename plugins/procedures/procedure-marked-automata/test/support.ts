import { json } from '@tensekit/format-json';
import { createChecker } from '@tensekit/kernel';
import { ctlStar } from '@tensekit/logic-ctl-star';
import { fo } from '@tensekit/logic-fo';
import { hybridCtlStar } from '@tensekit/logic-hybrid-ctl-star';
import { ltl } from '@tensekit/logic-ltl';
import { dataWords } from '@tensekit/semantics-data-words';
import { finite } from '@tensekit/semantics-finite';
import { hybridPaths } from '@tensekit/semantics-hybrid-paths';
import { infinite } from '@tensekit/semantics-infinite';
import { markedAutomata } from '../src';

export const checker = createChecker({
  plugins: [
    json(),
    ltl(),
    ctlStar(),
    fo(),
    hybridCtlStar(),
    infinite(),
    finite(),
    dataWords(),
    hybridPaths(),
    markedAutomata(),
  ],
});
