/*
 * Alberto Molinari's thesis on HS model checking, Section 5.1, Algorithms 4 and 5.
 *
 * The negation of a universal formula has only disjunctions and diamonds, so each subformula needs one track, and
 * only that track's descriptor element ties it to the rest. The thesis guesses elements; here each guess is a
 * memoised search. The failing track is put together as the recursion returns, since another track with the same
 * element may well satisfy the formula.
 *
 * Cost: coNP-complete. For n states there are at most n² 2ⁿ elements, whatever the depth of the formula.
 */
import {
  answer,
  breadthFirst,
  call,
  Elements,
  Findings,
  liesWithin,
  Memo,
  nodesOf,
  Search,
  toBasic,
  type Call,
  type Element,
  type Problem,
  type Structure,
  type Track,
} from '@tensekit/hs-tracks';
import type { Run } from '@tensekit/kernel';
import {
  evaluateConnective,
  fold,
  isAtom,
  isConnective,
  memoise,
  not,
  subformulas,
  type Formula,
} from '@tensekit/syntax';
import { backward, forward, type Direction } from './directions';

/** Algorithm 5: an initial track that satisfies the negated formula. */
export function* provideCounterexample({ structure, formula }: Problem, run: Run): Call<Track | undefined> {
  const negated = not(toBasic(formula, 'B', run));
  return yield* new Checker(structure, negated, run).initialTrack();
}

class Checker {
  private readonly forward: Direction;
  private readonly backward: Direction;
  private readonly propositional = new Set<Formula>();
  private readonly tracks = new Findings<Element, Track | undefined>();
  private readonly parts = memoise(subformulas);
  private readonly searches = new Memo<Formula, Search<Element>>();
  private readonly searchForEdge: Search<Element>;

  constructor(
    private readonly structure: Structure,
    private readonly formula: Formula,
    private readonly run: Run,
  ) {
    const elements = new Elements(run);
    this.forward = forward(structure, elements);
    this.backward = backward(structure, elements);
    this.searchForEdge = new Search(this.forward.shrink, (element) => answer(this.isEdge(element)));
    fold<boolean>(formula, (node, operands) => {
      if ((isAtom(node) || isConnective(node)) && operands.every(Boolean)) this.propositional.add(node);
      return this.propositional.has(node);
    });
  }

  *initialTrack(): Call<Track | undefined> {
    const { edges, grow } = this.forward;
    let count = 0;
    for (const { node } of breadthFirst(this.structure.initial.flatMap(edges), grow)) {
      this.run.progress('searching', ++count, 'descriptor elements');
      const track = yield* this.check(this.formula, node);
      if (track) return track;
    }
    return undefined;
  }

  /** Algorithm 4: a track with this element that satisfies the existential formula. */
  private check(formula: Formula, element: Element): Call<Track | undefined> {
    return this.tracks.obtain(formula, element, () => {
      if (this.propositional.has(formula)) return this.witnessIf(answer(this.value(formula, element)), element);
      switch (formula.op) {
        case '<A>':
          return this.witnessIf(this.neighbour(formula, element.last, this.forward), element);
        case '<Ai>':
          return this.witnessIf(this.neighbour(formula, element.first, this.backward), element);
        case '<B>':
          return this.fromPart(formula, element, this.forward);
        case '<E>':
          return this.fromPart(formula, element, this.backward);
        default:
          return this.either(formula.args, element);
      }
    });
  }

  private value(proposition: Formula, element: Element): boolean {
    const truths = new Set<Formula>();
    for (const part of this.parts(proposition)) {
      this.run.tick(part.args.length);
      const holds = isAtom(part)
        ? liesWithin(element, this.structure.statesWith(part))
        : evaluateConnective(part, (operand) => truths.has(operand));
      if (holds) truths.add(part);
    }
    return truths.has(proposition);
  }

  private *either(disjuncts: readonly Formula[], element: Element): Call<Track | undefined> {
    for (const disjunct of disjuncts) {
      const track = yield* this.check(disjunct, element);
      if (track) return track;
    }
    return undefined;
  }

  /** Whether a track that leaves `state` in this direction satisfies the diamond's operand. */
  private *neighbour(diamond: Formula, state: number, { edges, grow }: Direction): Call<boolean> {
    return (yield* this.search(diamond, grow).from(edges(state))) !== undefined;
  }

  /** Takes states off one end until the operand has a track, and then puts them back on that track. */
  private *fromPart(diamond: Formula, element: Element, direction: Direction): Call<Track | undefined> {
    const route = yield* this.search(diamond, direction.shrink).from(direction.shrink(element));
    if (!route) return undefined;
    const [smallest, ...larger] = [element, ...nodesOf(route)].reverse();
    const part = yield* this.check(diamond.args[0], smallest);
    this.run.tick(larger.length + (part?.length ?? 0));
    return part && direction.extend(part, larger);
  }

  /** Any track with this element, provided that the condition holds. */
  private *witnessIf(condition: Call<boolean>, element: Element): Call<Track | undefined> {
    const route = (yield* call(condition)) && (yield* this.searchForEdge.from([element]));
    return route ? this.forward.extend([element.first], nodesOf(route).reverse()) : undefined;
  }

  private search(diamond: Formula, step: (element: Element) => Element[]): Search<Element> {
    return this.searches.obtain(diamond, () => new Search(step, (element) => this.hasTrack(diamond.args[0], element)));
  }

  private *hasTrack(formula: Formula, element: Element): Call<boolean> {
    return (yield* this.check(formula, element)) !== undefined;
  }

  private isEdge({ first, internal, last }: Element): boolean {
    return internal.length === 0 && this.structure.successors(first).includes(last);
  }
}
