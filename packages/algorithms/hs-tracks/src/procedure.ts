import { decidingOnSteps } from '@tensekit/intervals';
import {
  flagOption,
  type CheckProcedure,
  type Outcome,
  type Question,
  type Refusal,
  type Run,
  type Work,
} from '@tensekit/kernel';
import { namedTrack, type Kripke, type Path } from '@tensekit/models';
import { InputError, type Formula } from '@tensekit/syntax';
import { runCalls, type Call } from './calls';
import { isTrackOf, structureOf, type Structure, type Track } from './structure';

export interface Problem {
  readonly structure: Structure;
  readonly formula: Formula;
  /** The one track to judge, in place of all the initial ones. */
  readonly track?: Track;
}

export interface Method {
  readonly id: string;
  readonly title: string;
  /** Why the question is beyond the method, if it is. */
  refuses?(question: Question): Refusal | undefined;
  /** A track that does not satisfy the formula, if there is one. */
  refute(problem: Problem, run: Run): Call<Track | undefined>;
}

/** A procedure for strict state-based HS that runs only when it is named. */
export function strictProcedure({ id, title, refuses, refute }: Method): CheckProcedure<Kripke> {
  return {
    id,
    title,
    task: 'check',
    logics: ['hs'],
    semantics: ['state-based'],
    models: ['kripke'],
    assess(question) {
      if (!flagOption(question.options, 'strict')) return { reason: 'it knows no one-point intervals; add --strict' };
      return refuses?.(question) ?? { cost: Infinity };
    },
    decide: decidingOnSteps<Kripke>(function* ({ model, formula, options }, run): Work<Outcome> {
      const structure = yield* structureOf(model, run);
      const track = namedTrack(model, options, run)?.states;
      if (track && !isTrackOf(structure, track)) {
        const fault = track.length < 2 ? 'needs two states or more under --strict' : 'does not extend to a fair path';
        throw new InputError({ code: 'bad-track', message: `--track ${fault}` });
      }
      const states = yield* runCalls(refute({ structure, formula, track }, run), run);
      if (!states) return { verdict: 'holds' };
      const evidence: Path = { kind: 'path', states };
      return { verdict: 'fails', evidence };
    }),
  };
}
