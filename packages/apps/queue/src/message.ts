import type { Result } from '@tensekit/kernel';
import { z } from 'zod';

/**
 * Raised when an older worker would misread a queued job. Older versions must stay readable, and a job gets the lowest
 * that can say it: 2 is only for one with `moreInputs`.
 */
export const MESSAGE_VERSION = 2;

const blob = z.object({ hash: z.string().regex(/^[0-9a-f]{64}$/), size: z.number().int().nonnegative() });

/** A queued job. It has no place for a path or for code: `name` only labels the input and picks its format. */
export const messageSchema = z.object({
  version: z.number().int().min(1).max(MESSAGE_VERSION),
  job: z.record(z.string(), z.unknown()),
  input: blob.extend({ name: z.string() }).optional(),
  moreInputs: z.array(blob.extend({ name: z.string() })).optional(),
  /** How long its result may wait to be fetched. */
  keepSeconds: z.number().int().positive().optional(),
  /** The JSON of the jobs that may share this one's load: their key and their formulas. */
  group: blob.optional(),
  share: z.object({ index: z.number().int().nonnegative(), count: z.number().int().positive() }).optional(),
});

export type Message = z.infer<typeof messageSchema>;

export const groupSchema = z.object({ key: z.string(), formulas: z.array(z.string()) });

/** What a worker hands back. After `inputMissing`, the submitter sends the job and its input again. */
export interface Reply {
  readonly result?: Result;
  readonly inputMissing?: boolean;
}
