import { createChecker } from '@tensekit/kernel';
import { smv } from '@tensekit/format-smv';
import { aiger } from '@tensekit/format-aiger';
import { ctl } from '@tensekit/logic-ctl';
import { ctlStar } from '@tensekit/logic-ctl-star';
import { delay } from '@tensekit/logic-delay';
import { ltl } from '@tensekit/logic-ltl';
import { ctlFixpoints } from '@tensekit/procedure-ctl';
import { ctlStarAutomata } from '@tensekit/procedure-ctl-star';
import { invariantSearch } from '@tensekit/procedure-invariant';
import { ltlAutomata } from '@tensekit/procedure-ltl';
import { finite } from '@tensekit/semantics-finite';
import { infinite } from '@tensekit/semantics-infinite';
import { reachable } from '@tensekit/semantics-reachable';
import { bdd } from '../src';

const common = [smv, aiger, ltl, ctl, ctlStar, delay, infinite, finite, reachable];
const checkerWith = (procedures) => createChecker({ plugins: [...common, ...procedures].map((plugin) => plugin()) });

export const symbolic = checkerWith([bdd]);
export const explicit = checkerWith([invariantSearch, ltlAutomata, ctlFixpoints, ctlStarAutomata]);
