import type { Result } from '@tensekit/kernel';
import type { Line } from './jobs';

/** A result as one line of JSON, without its line break. Its id has every digit that the job's has. */
export function resultLine(result: Result, { writtenId }: Line): string {
  if (writtenId === undefined) return JSON.stringify(result);
  return `{"id":${writtenId},${JSON.stringify({ ...result, id: undefined }).slice(1)}`;
}
