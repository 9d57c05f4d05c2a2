// No compiler has looked at a plugin in plain JavaScript, and a field that it lacks would fail far from its cause.
import type { ExtensionPoint, Plugin } from '@tensekit/kernel';

type Kind = 'a list' | 'a function' | 'a number' | 'a text';

const [LIST, FUNCTION] = ['a list', 'a function'] as const;

const REQUIRED: Record<ExtensionPoint, Record<string, Kind>> = {
  logics: { operators: LIST, rank: 'a number', semantics: FUNCTION },
  semantics: { logics: LIST, evaluate: FUNCTION, confirm: FUNCTION },
  procedures: { task: 'a text', logics: LIST, semantics: LIST, models: LIST },
  formats: { extensions: LIST },
  translations: { hops: LIST, translate: FUNCTION },
  analyses: { review: FUNCTION },
  notations: { print: FUNCTION },
  reporters: { extensions: LIST, render: FUNCTION },
  flags: { commands: LIST },
};

const IS: Record<Kind, (value: unknown) => boolean> = {
  'a list': Array.isArray,
  'a function': (value) => typeof value === 'function',
  'a number': (value) => typeof value === 'number',
  'a text': (value) => typeof value === 'string',
};

/** Throws if an extension lacks a field. A bad list, a missing id and a foreign `api` are the kernel's to report. */
export function vetShape(plugin: Plugin): void {
  for (const [point, fields] of Object.entries(REQUIRED)) {
    const extensions: unknown = plugin[point as ExtensionPoint];
    for (const extension of Array.isArray(extensions) ? extensions : []) {
      const lack = Object.entries({ ...fields, title: 'a text' as const }).find(
        ([field, kind]) => !IS[kind](extension?.[field]),
      );
      if (lack && extension?.id)
        throw new Error(`"${extension.id}" among its ${point} needs ${lack[1]} as "${lack[0]}"`);
    }
  }
}
