import { definePlugin, type Format, type Plugin } from '@tensekit/kernel';
import { logFlags } from '@tensekit/logs';
import { deadlockFlag } from '@tensekit/models';
import { isRecord, Shape } from './shape';
import { readJson } from './text';
import { KINDS, readValue } from './value';

const format: Format = {
  id: 'json',
  title: 'Kripke structures, words and signals in JSON',
  extensions: ['.json'],
  recognises(text) {
    if (/^\s*\{/.test(text))
      return /"kind"\s*:\s*"(kripke|word|signal)"|"(states|events|segments)"\s*:\s*[[{]/.test(text) ? 0.9 : 0.4;
    return /^\s*\[\s*[[{"]/.test(text) ? 0.6 : 0;
  },
  read: readJson,
  fromValue(value, context) {
    const own =
      Array.isArray(value) ||
      (isRecord(value) && (KINDS.includes(value.kind) || (isRecord(value.states) && Array.isArray(value.initial))));
    return own ? readValue(value, new Shape(context.run), context) : undefined;
  },
};

export const json = (): Plugin =>
  definePlugin({ name: '@tensekit/format-json', formats: [format], flags: [deadlockFlag, ...logFlags] });
