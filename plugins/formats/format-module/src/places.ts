import { locate, type Location } from '@tensekit/syntax';
import { SourceMap, type SourceMapPayload } from 'node:module';
import { dirname, relative, resolve } from 'node:path';

/** A module and what it imports, as one script. */
export interface Bundle {
  readonly path: string;
  readonly script: string;
  /** The source map as JSON. Only a fault needs it. */
  map(): string;
}

/** What stack traces call the script. */
export const scriptNameOf = ({ path }: Bundle): string => `${path}.bundle.js`;

/** The lines and columns in the script, from 1, of an error's stack or of a function's text. */
function positionsOf(culprit: unknown, bundle: Bundle): [number, number][] {
  if (typeof culprit === 'function') {
    const start = bundle.script.indexOf(String(culprit));
    const { line = 1, column = 1 } = locate({ name: '', text: bundle.script }, Math.max(0, start));
    return start < 0 ? [] : [[line, column]];
  }
  const stack = String((culprit as Partial<Error> | undefined)?.stack);
  const frames = stack.split(`${scriptNameOf(bundle)}:`).slice(1);
  return frames.map((frame) => frame.split(':', 2).map((number) => parseInt(number, 10)) as [number, number]);
}

/** Finds the innermost place in the user's own files of what was thrown, or of a function. */
export function locatorOf(bundle: Bundle): (culprit: unknown) => Location | undefined {
  let parsed: { payload: SourceMapPayload; map: SourceMap } | undefined;
  return (culprit) => {
    for (const [line, column] of positionsOf(culprit, bundle)) {
      const payload: SourceMapPayload = parsed?.payload ?? JSON.parse(bundle.map());
      parsed ??= { payload, map: new SourceMap(payload) };
      const entry = parsed.map.findEntry(line - 1, column - 1);
      if (!('originalSource' in entry) || entry.originalSource.includes('node_modules/')) continue;
      const text = payload.sourcesContent[payload.sources.indexOf(entry.originalSource)];
      return {
        file: relative('.', resolve(dirname(bundle.path), decodeURI(entry.originalSource))),
        line: entry.originalLine + 1,
        column: entry.originalColumn + 1,
        lineText: text?.split(/\r?\n/)[entry.originalLine],
      };
    }
    return undefined;
  };
}
