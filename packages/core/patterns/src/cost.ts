/** An upper bound on the steps of a plain backtracking engine, from the pattern and the length of the text alone. */
import { stepsOf, type Node, type Repeat } from './tree';

/** From one place: the steps to go through all ways of matching, and how many of them what follows must try. */
interface Cost {
  readonly steps: number;
  readonly ways: number;
}

let everyUnit: string | undefined;

function allCodeUnits(): string {
  const blocks = Array.from({ length: 256 }, (_, high) =>
    String.fromCharCode(...Array.from({ length: 256 }, (__, low) => high * 256 + low)),
  );
  return blocks.join('');
}

/** The character that a node must start with. */
function firstOf(node: Node | undefined): Extract<Node, { kind: 'character' }> | undefined {
  const [first] = node ? stepsOf(node) : [];
  if (first?.kind === 'repeat') return first.min > 0 ? firstOf(first.body) : undefined;
  return first?.kind === 'character' ? first : undefined;
}

export class CostBound {
  private readonly stopping = new Map<Node, boolean>();

  constructor(
    private readonly root: Node,
    private readonly flags: string,
  ) {}

  stepsFor(length: number): number {
    const [first] = stepsOf(this.root);
    const anchored = first?.kind === 'anchor' && first.source === '^' && !this.flags.includes('m');
    return length + (anchored ? 1 : length + 1) * this.of(this.root, length, true).steps;
  }

  /** Inside a look-behind the engine goes backwards, and nothing is assumed of the order. */
  private of(node: Node, length: number, forward: boolean): Cost {
    switch (node.kind) {
      case 'sequence':
        return this.ofSequence(stepsOf(node), length, forward);
      case 'choice': {
        const costs = node.parts.map((part) => this.of(part, length, forward));
        return costs.reduce((a, b) => ({ steps: a.steps + b.steps, ways: a.ways + b.ways }));
      }
      case 'group':
        return this.of(node.body, length, forward);
      case 'look':
        return { steps: this.of(node.body, length, !node.behind).steps, ways: 1 };
      case 'repeat':
        return this.ofRepeat(node, length, forward);
      default:
        return { steps: node.kind === 'reference' ? length + 1 : 1, ways: 1 };
    }
  }

  private ofSequence(parts: readonly Node[], length: number, forward: boolean): Cost {
    let [steps, ways] = [1, 1];
    (forward ? parts : parts.toReversed()).forEach((part, index) => {
      const cost = this.of(part, length, forward);
      const stops = forward && this.stopsAt(part, parts[index + 1]);
      steps += ways * (cost.steps + (stops ? cost.ways : 0));
      if (!stops) ways *= cost.ways;
    });
    return { steps, ways };
  }

  private ofRepeat({ min, max, body }: Repeat, length: number, forward: boolean): Cost {
    const { steps, ways } = this.of(body, length, forward);
    const rounds = Math.min(max, min + length);
    if (ways === 1) return { steps: (rounds + 1) * steps, ways: rounds - min + 1 };
    const paths = 2 * ways ** rounds;
    return { steps: paths * steps, ways: paths };
  }

  /** Whether the node repeats one character that the next cannot start with, so that only its longest match goes on. */
  private stopsAt(node: Node, next: Node | undefined): boolean {
    if (node.kind !== 'repeat' || node.body.kind !== 'character') return false;
    if (!this.stopping.has(node)) this.stopping.set(node, this.excludes(node.body.source, firstOf(next)));
    return this.stopping.get(node) === true;
  }

  private excludes(source: string, next: ReturnType<typeof firstOf>): boolean {
    if (!next) return false;
    if (next.literal !== undefined) return !new RegExp(source, this.flags).test(next.literal);
    if (this.flags.includes('u')) return false;
    return !new RegExp(`(?=${source})${next.source}`, this.flags).test((everyUnit ??= allCodeUnits()));
  }
}
