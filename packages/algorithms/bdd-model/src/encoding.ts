import { fold, Manager, supportOf, type Assignment, type Bdd, type Session } from '@tensekit/bdd';
import type { Work } from '@tensekit/kernel';
import { FALSE_BIT, negate, nodeOf, type Literal, type Trace, type TransitionSystem } from '@tensekit/symbolic';
import { functionsOf } from './circuit';
import { layoutOf, type Layout } from './order/layout';
import { Units } from './order/units';

/** A path, as one assignment for each state: its bits and, unless it ends a track, the inputs of the step out of it. */
export interface Walk {
  readonly steps: readonly Assignment[];
  /** For an infinite path, the index that follows the last. */
  readonly loop?: number;
}

type Kind = 'bit' | 'next' | 'input';

/** The variables of a system in a manager of their own. A bit of the state is a variable `v`; `v + 1` is its next value. */
export class Encoding {
  readonly manager = new Manager();
  /** For each latch of the system. */
  readonly bits: readonly number[];
  /** The variables that pick a rule or a process, the most significant first. */
  readonly selector: readonly number[];
  /** The bits of each variable of the source's state. */
  readonly values: readonly (readonly number[])[];
  private readonly kinds: Kind[] = [];
  private readonly variables = new Map<number, number>();
  private readonly spare: number[] = [];
  private readonly units: Units;

  /** `conditions` are those that will be asked about, and have a say in the order. So has what `earlier` has learnt. */
  constructor(
    readonly system: TransitionSystem,
    conditions: readonly Literal[] = [],
    earlier?: Encoding,
  ) {
    const units = (this.units = new Units(system, conditions));
    const { blocks, selector } = layoutOf(units);
    const ordered = earlier?.manager.siftings ? earlier.rearranged(blocks, selector?.bits ?? []) : blocks;
    const kindsOf = (node: number): Kind[] => (units.nextOf.has(node) ? ['bit', 'next'] : ['input']);
    const variables = this.addGroups(ordered.map((block) => block.flatMap(kindsOf)));
    ordered.flat().forEach((node, i) => this.variables.set(node, variables[i]));
    for (const [input, latch] of units.primed) this.variables.set(input, this.variableOf(2 * latch) + 1);
    this.bits = system.latches.map(({ now }) => this.variableOf(now));
    this.values = units.all
      .filter(({ isInput }) => !isInput)
      .map(({ bits }) => bits.map((node) => this.variableOf(2 * node)));
    this.selector = selector?.bits.map((node) => this.variableOf(2 * node)) ?? [];
  }

  /** Of a latch or an input of the system. */
  variableOf(literal: Literal): number {
    const variable = this.variables.get(nodeOf(literal));
    if (variable === undefined) throw new Error('a condition reads a variable that is not in the system');
    return variable;
  }

  isInput(variable: number): boolean {
    return this.kinds[variable] === 'input';
  }

  isNext(variable: number): boolean {
    return this.kinds[variable] === 'next';
  }

  /** The inputs and next values that a condition reads: none, if it is a set of states. */
  stepVariablesOf(condition: Bdd): number[] {
    return supportOf(this.manager, condition).filter((variable) => this.kinds[variable] !== 'bit');
  }

  /** Bits beyond those of the system, at the top of the order. The same numbers give the same bits. */
  spareBits(from: number, count: number): number[] {
    const missing = from + count - this.spare.length;
    if (missing > 0) this.spare.push(...this.addGroups(Array.from({ length: missing }, () => ['bit', 'next'])));
    return this.spare.slice(from, from + count);
  }

  /** The functions of literals over the system's latches and inputs. They are right wherever `care` holds. */
  functionsOf(session: Session, literals: readonly Literal[], care?: Bdd): Work<Bdd[]> {
    return functionsOf(
      session,
      this.system.graph,
      literals,
      (node) => session.variable(this.variableOf(2 * node)),
      care,
    );
  }

  /** The states in which each vector of latches has one of its codes. Only an error leads out of them. */
  *domain(session: Session): Work<Bdd> {
    const mark = session.mark();
    const bounds: Bdd[] = [];
    for (const { bits, size, isInput } of this.units.all) {
      // A size beyond the exact doubles may have been rounded.
      if (isInput || size >= 2 ** bits.length || !Number.isSafeInteger(size)) continue;
      let less: Bdd = 0;
      for (let place = 0; place < bits.length; place++) {
        const isClear = session.variable(this.variableOf(2 * bits[bits.length - 1 - place])) ^ 1;
        less = yield* Math.floor(size / 2 ** place) % 2 ? session.or(isClear, less) : session.and(isClear, less);
      }
      bounds.push(less);
    }
    return session.release(mark, yield* session.all(bounds));
  }

  /** A set of states of the system, as gates of its graph. */
  literalOf(states: Bdd): Literal {
    const { graph, latches } = this.system;
    const latchOf = new Map(this.bits.map((bit, i) => [bit, latches[i].now]));
    return fold(this.manager, states, FALSE_BIT, negate, (bit, low, high) =>
      graph.ite(latchOf.get(bit) as Literal, high, low),
    );
  }

  /** The walk in the system's latches and inputs. Further bits are dropped. */
  traceOf({ steps, loop }: Walk): Trace {
    const inputs = this.system.inputs.map((input) => this.variableOf(input));
    const valuesOf = (variables: readonly number[], step: Assignment): Uint8Array => {
      const values = new Uint8Array(variables.length);
      for (let i = 0; i < values.length; i++) values[i] = step[variables[i]];
      return values;
    };
    return {
      states: steps.map((step) => valuesOf(this.bits, step)),
      inputs: (loop === undefined ? steps.slice(0, -1) : steps).map((step) => valuesOf(inputs, step)),
      ...(loop !== undefined && { loop }),
    };
  }

  /** The blocks in the order that they have here, but for those to put on top. A new one stays after the one before it. */
  private rearranged(blocks: Layout['blocks'], top: readonly number[]): Layout['blocks'] {
    let level = -1;
    const placed = blocks.map((block) => {
      if (top.includes(block[0])) return { block, level: -1 };
      if (this.variables.has(block[0])) level = this.manager.levelOf[this.variableOf(2 * block[0])];
      return { block, level };
    });
    return placed.sort((a, b) => a.level - b.level).map(({ block }) => block);
  }

  /** Gives the new bits and inputs. */
  private addGroups(groups: readonly (readonly Kind[])[]): number[] {
    for (const kinds of groups) this.kinds.push(...kinds);
    const variables = this.manager.addGroups(groups.map(({ length }) => length)).flat();
    return variables.filter((variable) => !this.isNext(variable));
  }
}
