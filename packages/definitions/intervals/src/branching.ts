import type { Account, Evidence, Model, Question, Run, Semantics } from '@tensekit/kernel';
import { isPath, type Kripke, type Path, type Word } from '@tensekit/models';
import { Following } from './following';
import { IntervalJudge } from './judge';
import type { Unfolding } from './moves';
import { columnEnds, firstEnd, judgesPath, systemOf, unfold } from './semantics';
import { asKripke, FairSystem } from './system';
import type { Stretch, Tracks } from './tracks';

type Definition = Pick<Semantics, 'evaluate' | 'confirm' | 'doubts' | 'explain'>;

/** Beyond this many states an explanation keeps to the evidence, if that has enough. */
const MAX_EXPLAINED_STATES = 20_000;

const kripkeOf = ({ model }: Question<Model>): Kripke => asKripke(model as Kripke | Word);

/** The definition in which a model satisfies a formula if its initial tracks do, as intervals of this structure. */
export function definitionOverTracks(
  structureOf: (system: FairSystem, run: Run) => Tracks,
  { anywhere }: { anywhere: boolean },
): Definition {
  function judgement(
    question: Question,
    system: FairSystem | undefined,
    run: Run,
    track?: Path,
  ): TrackJudgement | undefined {
    const unfolding = unfold(question);
    return system && unfolding && new TrackJudgement(question, unfolding, system, track, structureOf(system, run), run);
  }

  /** False if the evidence is not real. */
  function following(question: Question<Model>, evidence: Evidence, run: Run): Following | false | undefined {
    if (!isPath(evidence) || evidence.loop !== undefined || evidence.states.length <= firstEnd(question)) return false;
    const unfolding = unfold(question);
    const followed =
      judgesPath(question, anywhere, evidence, run) &&
      unfolding &&
      new Following(question, kripkeOf(question), unfolding, evidence, anywhere, run);
    return followed && followed.branchesAreReal() && followed;
  }

  return {
    *evaluate(question, run) {
      const { system, track } = yield* systemOf(question, anywhere, run);
      return judgement(question, system, run, track)?.evaluate();
    },
    confirm(question, evidence, run) {
      const followed = following(question, evidence, run);
      if (!followed) return followed;
      if (followed.isLabelled()) {
        const needs = followed.needs();
        if (!needs?.length) return needs !== undefined;
      }
      return judgement(question, FairSystem.ifSmall(kripkeOf(question), run), run)?.failsOn(evidence as Path);
    },
    doubts(question, evidence, run) {
      const followed = following(question, evidence, run);
      return followed && followed.isLabelled() ? followed.doubts() : undefined;
    },
    *explain(question, evidence, run) {
      if (!isPath(evidence)) {
        if (question.options.track === undefined) return undefined;
        const { system, track } = yield* systemOf(question, anywhere, run);
        return track && judgement(question, system, run, track)?.explain(track);
      }
      const followed = following(question, evidence, run);
      if (!followed) return undefined;
      const system = FairSystem.ifSmall(kripkeOf(question), run);
      const keepsToEvidence = (system?.graph.size ?? Infinity) > MAX_EXPLAINED_STATES && followed.isLabelled();
      return keepsToEvidence ? followed.account() : judgement(question, system, run)?.explain(evidence);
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

  failsOn({ states }: Path): boolean {
    return !this.holdsOn(states);
  }

  explain({ states }: Path): Account<Stretch> {
    this.judge.showsInstances = !this.chosen && this.holdsOn(states);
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
