import type { CommandFlag } from './command';

export const PROPERTY_FLAGS: readonly CommandFlag[] = [
  { id: 'formula', short: 'f', value: 'FORMULA', repeats: true, title: 'a formula' },
  { id: 'properties', short: 'p', value: 'FILE', repeats: true, title: 'a .tense file of named properties' },
];

export const PLUGIN_FLAGS: readonly CommandFlag[] = [
  { id: 'plugin', value: 'PACKAGE', repeats: true, title: 'load a plugin, by its package name or path' },
  { id: 'config', value: 'FILE', title: 'the configuration (default: tense.config in the working folder)' },
  { id: 'noConfig', title: 'read no configuration, and so run none of its code' },
];

export const JSON_FLAG: CommandFlag = { id: 'json', title: 'print the results as JSON' };

export const DENY_FLAG: CommandFlag = {
  id: 'denyWarnings',
  title: 'after the results, end with an error if there was any warning',
};

export const FORMAT_FLAG: CommandFlag = {
  id: 'format',
  value: 'FORMAT',
  title: "the input's format, where its name and content do not tell",
};

export const EXPLAIN_FLAG: CommandFlag = {
  id: 'explain',
  title: 'show which subformula holds or fails where, and why',
};

export const SHARED_FLAGS: readonly CommandFlag[] = [
  { id: 'logic', value: 'LOGIC', title: 'the logic; by default the operators pick it' },
  { id: 'semantics', value: 'SEMANTICS', title: 'the semantics; check also takes "all"' },
  { id: 'procedure', value: 'PROCEDURE', title: 'the procedure; by default the cheapest that applies' },
  { id: 'strict', title: 'in interval logic, leave out intervals of one point' },
  { id: 'timeout', value: 'TIME', title: 'answer unknown after so long for one property, such as 30s' },
  { id: 'maxStates', value: 'N', title: 'answer unknown beyond so many states (default 50 million)' },
  {
    id: 'maxMemory',
    value: 'SIZE',
    title: "answer unknown beyond so much memory, such as 2G (default 3/4 of the machine's)",
  },
  { id: 'maxFormulaSize', value: 'N', title: 'the most nodes of a formula or a translation (default 1 million)' },
  { id: 'stats', title: 'explore the whole input and count it; print the sizes that procedures report' },
  DENY_FLAG,
  ...PLUGIN_FLAGS,
  JSON_FLAG,
];
