import type { Result } from '@tensekit/kernel';
import { counted, shortened } from './style';

const SHOWN_CLAIMS = 3;

/** What the semantics left open of a result's evidence, in sentences. */
export function replayRemarks({ replayed, unconfirmed }: Result): string[] {
  if (replayed !== false) return [];
  if (!unconfirmed) return ['the semantics could not replay this evidence within its budget'];
  const more = unconfirmed.length - SHOWN_CLAIMS;
  return [
    ...unconfirmed
      .slice(0, SHOWN_CLAIMS)
      .map(({ formula, holds, at }) => `that ${shortened(formula, 160)} ${holds ? 'holds' : 'fails'} at ${at.label}`),
    ...(more > 0 ? [counted(more, 'further claim')] : []),
  ].map((claim, i) => `${i ? 'nor' : 'the semantics followed the path, but could not confirm'} ${claim}`);
}
