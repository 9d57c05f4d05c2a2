// Path quantifiers that keep the history, on a small model. All that a quantifier can learn of a history is which
// nodes of its operand's tableau the history can have led to, so the model is unwound until each node knows that set.
// A variable is a mark on one point.
import type { Run } from '@tensekit/kernel';
import type { Kripke } from '@tensekit/models';
import { isAtom, memoise, type Formula } from '@tensekit/syntax';
import { fairNodes, reaching, type Digraph, type NodeTest } from './digraph';
import { Moments } from './moments';
import { isQuantifier } from './operators';
import { tableauOf, TooLarge } from './tableau';

/** In ticks, for what a node of an unwinding costs in time and memory. */
const NODE_COST = 20;

interface Spot {
  readonly moment: number;
  /** Two paths have the same history as long as they agree on this. */
  readonly seen: string;
  /** The variables that name this point. */
  readonly marks: readonly string[];
  /** The quantifiers and binders that hold here, of those that are labelled. */
  readonly facts: readonly Formula[];
}

interface Layer {
  readonly spots: readonly Spot[];
  readonly next: readonly (readonly number[])[];
  readonly starts: readonly number[];
}

const PHASES = ['before', 'at', 'after'] as const;

/** Each path of a layer with each choice of one point, or of none, for some variables to name. */
function withMark({ spots, next, starts }: Layer, names: readonly string[]): Layer {
  const following = [[0, 1], [2], [2]];
  return {
    spots: spots.flatMap((spot) =>
      PHASES.map((phase) => ({
        moment: spot.moment,
        seen: `${spot.seen} ${phase}`,
        marks: [...spot.marks.filter((name) => !names.includes(name)), ...(phase === 'at' ? names : [])],
        facts: [],
      })),
    ),
    next: next.flatMap((targets) =>
      following.map((phases) => targets.flatMap((to) => phases.map((phase) => 3 * to + phase))),
    ),
    starts: starts.flatMap((start) => [3 * start, 3 * start + 1]),
  };
}

const isLabelled = (node: Formula): boolean => isQuantifier(node) || node.op === 'let';

function outermostLabelled(formula: Formula): Formula[] {
  const nodes = new Set([formula]);
  for (const node of nodes) if (!isLabelled(node)) for (const operand of node.args) nodes.add(operand);
  return [...nodes].filter(isLabelled);
}

class Unwinding {
  private readonly graph: Moments;
  private readonly atomTest: (atom: Formula) => NodeTest;

  constructor(
    model: Kripke,
    private readonly history: readonly number[],
    private readonly endless: boolean,
    private readonly run: Run,
  ) {
    this.graph = new Moments(model, model, history, false, run);
    this.atomTest = memoise((atom) => this.graph.where(model.predicate(atom)));
  }

  /** The history as a chain, and after it the model. */
  first(bindings: Readonly<Record<string, number>>): Layer {
    const { graph, history } = this;
    const spots = graph.moments.map(({ state }, moment): Spot => ({ moment, seen: `s${state}`, marks: [], facts: [] }));
    const next = [...graph.next];
    let later: number[] | undefined;
    for (let position = history.length - 1; position >= 0; position--) {
      const marks = Object.keys(bindings).filter((name) => bindings[name] === position);
      const targets = later;
      later = graph.at(history[position]).map((moment) => {
        next.push(targets ?? graph.next[moment]);
        return spots.push({ moment, seen: `h${position}`, marks, facts: [] }) - 1;
      });
    }
    return { spots, next, starts: later ?? [] };
  }

  /** The same paths, unwound until each spot knows whether the formula holds there. */
  labelled(layer: Layer, formula: Formula): Layer {
    const names: string[] = [];
    let body = isQuantifier(formula) ? formula.args[0] : formula;
    for (; body.op === 'let'; [body] = body.args) names.push(body.binds ?? '');
    const inner = outermostLabelled(body).reduce(
      (on, part) => this.labelled(on, part),
      names.length ? withMark(layer, names) : layer,
    );
    const base = this.digraphOf(inner);
    const tableau = tableauOf(base, body, (node) => this.given(inner, node), this.run);
    const isFair = fairNodes(this.endless ? tableau : base, this.run);
    const mayStop: NodeTest = (node) => tableau.canEnd(node) && isFair(tableau.origin(node));
    const viable = this.endless ? isFair : reaching(tableau, mayStop, this.run);

    const spots: Spot[] = [];
    const candidates: (readonly number[])[] = [];
    const origins: number[] = [];
    const numbers = new Map<string, number>();
    const enter = (origin: number, nodes: readonly number[]): number => {
      const spot = layer.spots[origin];
      this.run.tick(1 + (nodes.length >> 2));
      const seeing = (phase: string): number[] => {
        const seen = names.length ? `${spot.seen} ${phase}` : spot.seen;
        return nodes.filter((node) => inner.spots[tableau.origin(node)].seen === seen);
      };
      const [unmarked, judged] = [seeing('before'), seeing('at')];
      const [some, all] = [judged.some(tableau.holds), judged.every(tableau.holds)];
      // A binder is a label only if its truth does not depend on how the path goes on.
      if (formula.op === 'let' && some && !all) throw new TooLarge();
      const holds = formula.op === 'A' ? all : some;
      const key = `${origin} ${holds} ${unmarked.join()}`;
      if (!numbers.has(key)) {
        this.run.tick(NODE_COST);
        numbers.set(key, spots.push({ ...spot, facts: holds ? [...spot.facts, formula] : spot.facts }) - 1);
        origins.push(origin);
        candidates.push(
          [...new Set(unmarked.flatMap((node) => tableau.next[node]))].filter(viable).sort((a, b) => a - b),
        );
      }
      return numbers.get(key) as number;
    };
    const isStart = new Set(inner.starts);
    const openings = [...tableau.next.keys()].filter(
      (node) => isStart.has(tableau.origin(node)) && tableau.canStart(node) && viable(node),
    );
    const starts = layer.starts.map((start) => enter(start, openings));
    const next: number[][] = [];
    while (next.length < spots.length) {
      const from = next.length;
      next.push(layer.next[origins[from]].map((to) => enter(to, candidates[from])));
    }
    return { spots, next, starts };
  }

  private given({ spots }: Layer, node: Formula): NodeTest | undefined {
    if (isLabelled(node)) return (spot) => spots[spot].facts.includes(node);
    if (node.op === 'here') return (spot) => spots[spot].marks.includes(node.free[0]);
    if (!isAtom(node)) return undefined;
    const test = this.atomTest(node);
    return (spot) => test(spots[spot].moment);
  }

  private digraphOf({ spots, next }: Layer): Digraph {
    const lifted =
      (test: NodeTest): NodeTest =>
      (spot) =>
        test(spots[spot].moment);
    const { justice, compassion } = this.graph;
    return {
      next,
      justice: justice.map(lifted),
      compassion: compassion.map(({ request, response }) => ({ request: lifted(request), response: lifted(response) })),
    };
  }
}

/**
 * The truth of a well-formed path quantifier at the end of a history, in which `bindings` has the positions of its
 * variables. It throws `TooLarge` also for a binder inside that is not first in a quantifier and looks ahead.
 */
export function holdsAfter(
  model: Kripke,
  quantifier: Formula,
  {
    history,
    bindings,
    endless,
  }: { history: readonly number[]; bindings: Readonly<Record<string, number>>; endless: boolean },
  run: Run,
): boolean {
  const unwinding = new Unwinding(model, history, endless, run);
  const { spots } = unwinding.labelled(unwinding.first(bindings), quantifier);
  return spots.some(({ seen, facts }) => seen === `h${history.length - 1}` && facts.includes(quantifier));
}
