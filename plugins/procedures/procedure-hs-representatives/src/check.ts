/*
 * Alberto Molinari's thesis on HS model checking, Chapter 4, Algorithms 2 and 3.
 *
 * A formula without E that nests B at most k deep cannot tell apart two tracks with the same B_k-descriptor, and
 * each descriptor has a representative of at most τ states. So wherever the definition of truth ranges over all
 * tracks, representatives suffice. A formula without B is checked as its mirror image.
 *
 * Cost: exponential space as published. Results are memoised here, so memory grows with the representatives seen,
 * which can be doubly exponential in number.
 */
import {
  answer,
  call,
  Findings,
  judgeConnective,
  liesWithin,
  Memo,
  Search,
  toBasic,
  type Call,
  type Problem,
  type Structure,
  type Track,
} from '@tensekit/hs-tracks';
import type { Run } from '@tensekit/kernel';
import { isAtom, subformulas, type Formula } from '@tensekit/syntax';
import { sideOf } from './fragment';
import { mirrorFormula, mirrorStructure } from './mirror';
import { statesOf, Unravelling, type Direction, type Representative } from './unravelling';

const reversed = (track: Track | undefined): Track | undefined => track && [...track].reverse();

export function* refuteByRepresentatives({ structure, formula, track }: Problem, run: Run): Call<Track | undefined> {
  const side = sideOf(formula);
  const basic = toBasic(formula, side, run);
  if (side === 'B') return yield* modelCheck({ structure, formula: basic, track }, 'forward', run);
  const mirror = { structure: mirrorStructure(structure), formula: mirrorFormula(basic), track: reversed(track) };
  return reversed(yield* modelCheck(mirror, 'backward', run));
}

/** Algorithm 2. In the mirror image, initial tracks run backward from the initial states. */
function* modelCheck({ structure, formula, track }: Problem, direction: Direction, run: Run): Call<Track | undefined> {
  const checker = new Checker(structure, formula, run);
  const unravelling = checker.unravellingFor(formula);
  if (track) return (yield* checker.check(formula, unravelling.contract(track))) ? undefined : track;

  let failing: Track | undefined;
  for (const representative of unravelling.from(structure.initial, direction)) {
    run.progress('checking', checker.tracksSeen, 'representatives');
    if (yield* checker.check(formula, representative)) continue;
    failing = statesOf(representative);
    break;
  }
  run.statistic('representatives', checker.tracksSeen);
  return failing;
}

/** For each subformula, how deep it nests B. What lies under A or Ai is about another track, and does not count. */
function nestingDepths(formula: Formula): Map<Formula, number> {
  const depths = new Map<Formula, number>();
  for (const node of subformulas(formula)) {
    const deepest = node.args.reduce((most, operand) => Math.max(most, depths.get(operand) ?? 0), 0);
    depths.set(node, node.op === '<A>' || node.op === '<Ai>' ? 0 : deepest + Number(node.op === '<B>'));
  }
  return depths;
}

class Checker {
  private readonly depths: Map<Formula, number>;
  private readonly unravellings = new Memo<number, Unravelling>();
  private readonly values = new Findings<Representative, boolean>();
  private readonly searches = new Memo<Formula, Search<Representative>>();

  constructor(
    private readonly structure: Structure,
    formula: Formula,
    private readonly run: Run,
  ) {
    this.depths = nestingDepths(formula);
  }

  get tracksSeen(): number {
    return [...this.unravellings.values()].reduce((sum, { size }) => sum + size, 0);
  }

  unravellingFor(formula: Formula): Unravelling {
    const k = this.depths.get(formula) ?? 0;
    return this.unravellings.obtain(k, () => new Unravelling(this.structure, k, true, this.run));
  }

  /** Algorithm 3, on a track from the formula's own unravelling. */
  check(formula: Formula, track: Representative): Call<boolean> {
    return this.values.obtain(formula, track, () => {
      const { element } = track;
      if (isAtom(formula)) return answer(liesWithin(element, this.structure.statesWith(formula)));
      switch (formula.op) {
        case '<A>':
          return this.unravel(formula, 'forward', (tracks) => tracks.edges(element.last, 'forward'));
        case '<Ai>':
          return this.unravel(formula, 'backward', (tracks) => tracks.edges(element.first, 'backward'));
        case '<Bi>':
          return this.unravel(formula, 'forward', (tracks) => tracks.longer(track, 'forward'));
        case '<Ei>':
          return this.unravel(formula, 'backward', (tracks) => tracks.longer(track, 'backward'));
        case '<B>':
          return this.checkPrefixes(formula, track);
        default:
          return judgeConnective(formula, (operand) => this.checkOperand(formula, operand, track));
      }
    });
  }

  /** A shallower operand needs only a shorter track. */
  private checkOperand(formula: Formula, operand: Formula, track: Representative): Call<boolean> {
    const own = this.unravellingFor(operand);
    return this.check(operand, own === this.unravellingFor(formula) ? track : own.contract(statesOf(track)));
  }

  /** A proper prefix is the longest one, or a proper prefix of that. */
  private *checkPrefixes(diamond: Formula, { prefix }: Representative): Call<boolean> {
    if (!prefix) return false;
    return (
      (yield* call(this.check(diamond, prefix))) || (yield* call(this.checkOperand(diamond, diamond.args[0], prefix)))
    );
  }

  /** Whether the diamond's operand holds on a track of the unravelling that goes on from the starts. */
  private *unravel(
    diamond: Formula,
    direction: Direction,
    starts: (tracks: Unravelling) => Representative[],
  ): Call<boolean> {
    const [operand] = diamond.args;
    const tracks = this.unravellingFor(operand);
    const longer = (track: Representative): Representative[] => tracks.longer(track, direction);
    const search = this.searches.obtain(diamond, () => new Search(longer, (track) => this.check(operand, track)));
    return (yield* search.from(starts(tracks))) !== undefined;
  }
}
