import { csv } from '@tensekit/format-csv';
import { json } from '@tensekit/format-json';
import { createChecker, type Plugin } from '@tensekit/kernel';
import { fo } from '@tensekit/logic-fo';
import { freezeLtl } from '@tensekit/logic-freeze-ltl';
import { htl } from '@tensekit/logic-htl';
import { htlGeneral } from '@tensekit/procedure-htl-general';
import { htlIndexed } from '@tensekit/procedure-htl-indexed';
import { dataWords } from '@tensekit/semantics-data-words';

/** A checker with the logics on data words, their semantics and their procedures. */
export const dataChecker = (...more: Plugin[]) =>
  createChecker({
    plugins: [json(), csv(), htl(), freezeLtl(), fo(), dataWords(), htlGeneral(), htlIndexed(), ...more],
  });
