import { definePlugin, type Flag, type Format, type Plugin, type ReadContext } from '@tensekit/kernel';
import { logFlags } from '@tensekit/logs';
import { deadlockFlag } from '@tensekit/models';
import { rowsWithin } from './envelope';
import { isRecord, Shape } from './shape';
import { readJson } from './text';
import { KINDS, readValue } from './value';

const OPENS_WITH_LIST = /^\s*\{\s*"[^"]*"\s*:\s*\[\s*[{\]]/;

const format: Format = {
  id: 'json',
  title: 'Kripke structures, words, signals and lists of rows in JSON',
  extensions: ['.json'],
  recognises(text: string, _head: Uint8Array, context?: ReadContext) {
    if (/^\s*\{/.test(text) && context?.options.rows !== undefined) return 0.97;
    if (OPENS_WITH_LIST.test(text) && !/"(states|events|segments)"/.test(text)) return 0.6;
    if (/^\s*\{/.test(text))
      return /"kind"\s*:\s*"(kripke|word|signal)"|"(states|events|segments)"\s*:\s*[[{]/.test(text) ? 0.9 : 0.4;
    return /^\s*\[\s*[[{"]/.test(text) ? 0.6 : 0;
  },
  read: readJson,
  fromValue(value, context) {
    const own =
      Array.isArray(value) ||
      (isRecord(value) && value.kind === undefined && rowsWithin(value, context.options) !== undefined) ||
      (isRecord(value) && (KINDS.includes(value.kind) || (isRecord(value.states) && Array.isArray(value.initial))));
    return own ? readValue(value, new Shape(context.run), context) : undefined;
  },
};

const rows: Flag = {
  id: 'rows',
  title: 'the field of a JSON object whose list is the log',
  value: 'FIELD',
  commands: ['check', 'monitor'],
  reading: true,
};

export const json = (): Plugin =>
  definePlugin({ name: '@tensekit/format-json', formats: [format], flags: [deadlockFlag, rows, ...logFlags] });
