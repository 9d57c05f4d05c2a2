import type { Step } from '@tensekit/logs';
import type { FoundValue } from './fields';

const QUOTE = 0x22;

/** The template of a line; nothing if a list or an object in it is read as text, or if a key is repeated. */
export function templateOf(
  bytes: Uint8Array,
  start: number,
  end: number,
  values: readonly FoundValue[],
): Step[] | undefined {
  const slots = values.flatMap(({ slot }) => slot || []);
  if (new Set(slots).size < slots.length || values.some((value) => (bytes[value.start] | 0x20) === 0x7b))
    return undefined;
  let at = start;
  const steps = values.map((value): Step => {
    const quotes = Number(bytes[value.start] === QUOTE);
    const literal = [...bytes.subarray(at, value.start + quotes)];
    at = value.end - quotes;
    return { literal, value: quotes ? 'string' : 'scalar', slot: value.slot };
  });
  return [...steps, { literal: [...bytes.subarray(at, end)], value: 'end', slot: 0 }];
}
