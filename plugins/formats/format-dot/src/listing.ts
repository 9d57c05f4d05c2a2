import type { ReadContext, Run } from '@tensekit/kernel';
import { resolveDeadlocks, type KripkeListing } from '@tensekit/models';
import { InputError, locate, type Location, type SourceText } from '@tensekit/syntax';
import { isInvisible } from './edges';
import { decoded, literalsOf, namesIn, NEGATION } from './labels';
import type { DotNode, Drawing } from './parser';
import { simple, type TlaValue } from './tla-values';
import { actionOf, isCutOff, isFilled, isForbidden, isLegend, isTlcDump, valuationReader, type Valuation } from './tlc';
import type { Token } from './tokens';

export interface DotListing extends KripkeListing {
  /** The variables of each state, if any state has some. */
  readonly valuations?: readonly Valuation[];
  /** Only of TLC's dumps: for each state the action of each step, or `''`. */
  readonly actions?: readonly (readonly string[])[];
}

const EQUATION = /^([\w.[\]]+)\s*==?\s*([^=]+)$/;
const TRUTHS = new Map(
  Object.entries({ true: true, yes: true, '1': true, false: false, no: false, '0': false, '': false }),
);

/** Whether the node is drawn as nothing, or as a dot: the tail of the arrow that marks an initial state. */
function looksLikeMarker({ attributes, name }: DotNode): boolean {
  const [shape = '', style = '', label] = ['shape', 'style', 'label'].map((key) => attributes.get(key)?.text);
  const isBlank = /^(|start|init|initial)$/i.test((label ?? name.text).trim());
  return shape === 'point' || isInvisible(style) || (isBlank && ['none', 'plain', 'plaintext'].includes(shape));
}

function fairnessOf(states: readonly DotNode[]): number[][] {
  const sets = new Map<string, number[]>();
  states.forEach(({ attributes }, state) => {
    const text = decoded(attributes.get('fair')?.text ?? '');
    // Here 0 and 1 are names, since sets are often numbered.
    const truth = /^\d/.test(text) ? undefined : TRUTHS.get(text.toLowerCase());
    for (const name of truth === undefined ? namesIn(text) : truth ? [''] : []) {
      if (!sets.has(name)) sets.set(name, []);
      sets.get(name)?.push(state);
    }
  });
  return [...sets.values()];
}

/** A literal such as `n = 3` gives a variable its value. */
function valuationsOf(labels: readonly (readonly string[])[]): Valuation[] | undefined {
  if (!labels.some((literals) => literals.some((literal) => literal.includes('=')))) return undefined;
  return labels.map((literals) => {
    const valuation = new Map<string, TlaValue>();
    for (const literal of literals) {
      const [, variable, value] = EQUATION.exec(literal) ?? [];
      if (variable !== undefined) valuation.set(variable, simple(value));
    }
    return valuation;
  });
}

/** A state's name is an atom too, unless some label has that name. */
function labelsOf(
  states: readonly DotNode[],
  { name: graph, attributes }: Drawing,
  run: Run,
): Pick<DotListing, 'labels' | 'atoms' | 'valuations'> {
  const atoms = new Set(namesIn(decoded(attributes.get('atoms')?.text ?? '')));
  const labels = states.map((state) => {
    run.tick();
    const literals = literalsOf(state, graph);
    for (const literal of literals) atoms.add(literal.replace(NEGATION, ''));
    return literals.filter((literal) => !NEGATION.test(literal));
  });
  const valuations = valuationsOf(labels);
  states.forEach(({ name }, state) => atoms.has(name.text) || (labels[state] = labels[state].concat(name.text)));
  return { labels, atoms: [...atoms], valuations };
}

/** For each node, the nodes that its steps lead to and, for TLC, their actions. */
function stepsOf({ nodes, edges }: Drawing, isTlc: boolean): { next: number[][]; actions?: string[][] } {
  const next = nodes.map((): number[] => []);
  const actions = isTlc ? nodes.map((): string[] => []) : undefined;
  edges.forEachStep((from, to, label) => {
    if (isTlc && isForbidden(label)) return;
    // A first push would make room for 17.
    if (next[from].length) next[from].push(to);
    else next[from] = [to];
    actions?.[from].push(actionOf(label));
  });
  return { next, actions };
}

class ListingReader {
  private readonly isTlc: boolean;

  constructor(
    private readonly drawing: Drawing,
    private readonly source: SourceText,
    private readonly context: ReadContext,
  ) {
    this.isTlc = isTlcDump(drawing);
  }

  listing(): DotListing {
    const { drawing, isTlc } = this;
    const { nodes } = drawing;
    const { options, run } = this.context;
    const { next, actions } = stepsOf(drawing, isTlc);
    const entered = new Uint8Array(nodes.length);
    for (const targets of next) for (const target of targets) entered[target] = 1;
    const isMarker = nodes.map((node, number) => !entered[number] && looksLikeMarker(node) && !this.isInitial(node));
    const isAside = (number: number): boolean => isTlc && !next[number].length && this.isNoState(nodes[number]);
    const kept = [...nodes.keys()].filter((number) => !isMarker[number] && !isAside(number));
    const states = kept.map((number) => nodes[number]);
    if (!states.length) {
      const location = { file: this.source.name };
      throw new InputError({ code: 'empty-input', message: 'the graph has no state', location });
    }

    const stateOf = new Int32Array(nodes.length).fill(-1);
    kept.forEach((number, state) => (stateOf[number] = state));
    const successors = (number: number): number[] => {
      run.tick(next[number].length);
      const targets = next[number].length > 1 && !isTlc ? [...new Set(next[number])] : next[number];
      return targets.map((target) => stateOf[target]).filter((state) => state >= 0);
    };
    const initial = nodes.flatMap((node, number) =>
      isMarker[number] ? successors(number) : stateOf[number] >= 0 && this.isInitial(node) ? stateOf[number] : [],
    );
    const listing = {
      names: states.map(({ name }) => name.text),
      initial: initial.length ? initial : this.firstAsInitial(states[0]),
      next: kept.map(successors),
      fairness: fairnessOf(states),
      ...(isTlc ? this.variablesOf(states) : labelsOf(states, drawing, run)),
      actions: actions && kept.map((number) => actions[number].filter((_, i) => stateOf[next[number][i]] >= 0)),
    };
    return { ...listing, ...resolveDeadlocks(listing, options, (state) => this.placeOf(states[state].name)) };
  }

  private placeOf({ start, end }: Token): Location {
    return locate(this.source, start, end);
  }

  private isInitial(node: DotNode): boolean {
    const flag = node.attributes.get('initial');
    if (!flag) return this.isTlc && isFilled(node);
    const truth = TRUTHS.get(flag.text.toLowerCase());
    if (truth !== undefined) return truth;
    const location = this.placeOf(flag);
    throw new InputError({ code: 'bad-attribute', message: '"initial" is true or false', location });
  }

  /** Whether a node of TLC's that no step leaves is outside the model. */
  private isNoState(node: DotNode): boolean {
    if (!isCutOff(node)) return isLegend(node);
    const message = "the states that TLC's constraints cut off, drawn in yellow, are left out";
    this.context.run.warn({ code: 'constrained-states', message, location: { file: this.source.name } });
    return true;
  }

  private firstAsInitial({ name }: DotNode): number[] {
    this.context.run.warn({
      code: 'no-initial-state',
      message: `no state is marked as initial, so the first, ${JSON.stringify(name.text)}, is taken`,
      hint: 'mark it with [initial=true]',
      location: this.placeOf(name),
    });
    return [0];
  }

  private variablesOf(states: readonly DotNode[]): Pick<DotListing, 'labels' | 'valuations'> {
    const read = valuationReader();
    const valuations = states.map((state) => {
      this.context.run.tick();
      const valuation = read(state);
      if (valuation) return valuation;
      throw new InputError({
        code: 'bad-attribute',
        message: `this graph is one of TLC's, but the label of ${state.name.text} lists no variables`,
        location: this.placeOf(state.attributes.get('label') ?? state.name),
      });
    });
    return { labels: states.map(({ name }) => [name.text]), valuations };
  }
}

/** Reads a drawing as a Kripke structure. */
export const listingOf = (drawing: Drawing, source: SourceText, context: ReadContext): DotListing =>
  new ListingReader(drawing, source, context).listing();
