import type { Account, Evidence, Model, Question, Run, Semantics, Work } from '@tensekit/kernel';
import { isPath, type Path } from '@tensekit/models';
import { IntervalJudge } from './judge';
import type { Unfolding } from './moves';
import { columnEnds, firstEnd, isJudgedPath, systemOf, unfold } from './semantics';
import type { FairSystem } from './system';
import type { Stretch, Tracks } from './tracks';

type Definition = Pick<Semantics, 'evaluate' | 'confirm' | 'explain'>;

/** The definition in which a model satisfies a formula if its initial tracks do, as intervals of this structure. */
export function definitionOverTracks(
  structureOf: (system: FairSystem, run: Run) => Tracks,
  { anywhere }: { anywhere: boolean },
): Definition {
  function* prepare(question: Question<Model>, run: Run): Work<TrackJudgement | undefined> {
    const { system, track } = yield* systemOf(question, anywhere, run);
    const unfolding = unfold(question);
    return unfolding && new TrackJudgement(question, unfolding, system, track, structureOf(system, run), run);
  }
  return {
    *evaluate(question, run) {
      return (yield* prepare(question, run))?.evaluate();
    },
    *confirm(question, evidence, run) {
      return (yield* prepare(question, run))?.confirm(evidence);
    },
    *explain(question, evidence, run) {
      return (yield* prepare(question, run))?.explain(isPath(evidence) ? evidence : undefined);
    },
  };
}

class TrackJudgement {
  private readonly judge: IntervalJudge<Stretch>;

  constructor(
    private readonly question: Question,
    private readonly unfolding: Unfolding,
    private readonly system: FairSystem,
    private readonly chosen: Path | undefined,
    private readonly tracks: Tracks,
    run: Run,
  ) {
    this.judge = new IntervalJudge(tracks, unfolding, run);
  }

  evaluate(): boolean | undefined {
    const { chosen, question } = this;
    if (chosen) return this.system.has(chosen) ? this.holdsOn(chosen.states) : undefined;
    for (const interval of this.initialTracks()) if (!this.judge.holds(question.formula, interval)) return false;
    return true;
  }

  confirm(evidence: Evidence): boolean {
    if (!isJudgedPath(this.system, this.chosen, evidence) || evidence.loop !== undefined) return false;
    return evidence.states.length > firstEnd(this.question) && !this.holdsOn(evidence.states);
  }

  explain(evidence: Path | undefined): Account<Stretch> | undefined {
    const states = (evidence ?? this.chosen)?.states;
    if (!states) return undefined;
    this.tracks.shown = states;
    const ends = columnEnds(this.question, states.length - 1, this.system.graph.size);
    return {
      judge: this.judge,
      start: this.whole(states),
      columns: ends.map((end) => this.whole(states.slice(0, end + 1))),
    };
  }

  private initialTracks(): Iterable<Stretch> {
    const { system, question } = this;
    const shortest = system
      .initial()
      .flatMap((state) => (firstEnd(question) ? system.successors(state).map((next) => [state, next]) : [[state]]));
    return this.tracks.growing(
      shortest.map((states) => this.whole(states)),
      this.unfolding.of(question.formula),
      this.judge.truth,
    );
  }

  private whole(states: readonly number[]): Stretch {
    return { track: this.tracks.extend(undefined, states), from: 0 };
  }

  private holdsOn(states: readonly number[]): boolean {
    return this.judge.holds(this.question.formula, this.whole(states));
  }
}
