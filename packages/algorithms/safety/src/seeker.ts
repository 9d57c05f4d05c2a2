import type { Proof } from '@tensekit/certificates';
import type { Options, Run, Work } from '@tensekit/kernel';
import { ConeSolver, networkOf } from '@tensekit/sat';
import { FALSE_BIT, type Aig, type Literal, type Trace, type TransitionSystem } from '@tensekit/symbolic';
import { noneWithin, trimmed, type Search } from './machine';
import { Reduction, type Goal } from './reduction';

/** A search, as users know it. */
export interface Method {
  readonly id: string;
  readonly search: Search;
}

/** With neither a trace nor a message, the goal is out of reach. */
export interface Sought {
  /** Made on demand, as a lasso of the whole system may be far longer than that of its cone. */
  readonly trace?: () => Trace;
  /** Why the search gave up. */
  readonly message?: string;
  /** With the system whose graph has the proof's literals. */
  readonly proof?: Omit<Proof, 'bad'> & { readonly system: TransitionSystem };
}

interface Wishes {
  /** Given for the main search, whose progress users see. */
  readonly show?: (clause: string) => void;
  readonly wantsProof?: boolean;
}

/** Looks for goals in systems by one method. */
export class Seeker {
  constructor(
    private readonly method: Method,
    private readonly options: Options,
    private readonly run: Run,
  ) {}

  *seek(system: TransitionSystem, goal: Goal, { show, wantsProof = false }: Wishes = {}): Work<Sought> {
    const { method, options, run } = this;
    const reduction = new Reduction(system, goal);
    let deepest = -1;
    const cleared = (steps: number): void => {
      run.countStates(steps);
      if (!show) return;
      if (steps > deepest) show(noneWithin((deepest = steps)));
      run.progress(method.id, deepest, 'steps');
    };
    const { machine } = reduction;
    const finding = yield* method.search(trimmed(machine), { run, options, wantsInduction: wantsProof, cleared });
    if (finding.kind === 'reached') return { trace: () => reduction.traceOf(finding, run) };
    if (finding.kind === 'unknown') return { message: finding.message };
    if (!wantsProof || !finding.induction) return {};
    return { proof: { ...reduction.proofOf(finding.induction), system: { ...system, graph: machine.graph } } };
  }
}

/** Values of the graph's variables that make the literal true, if there are any. */
export function* valuationMeeting(
  graph: Aig,
  literal: Literal,
  run: Run,
): Work<((variable: Literal) => boolean) | undefined> {
  if (literal === FALSE_BIT) return undefined;
  const network = yield* networkOf(graph, [literal], run);
  const solver = new ConeSolver(network, run);
  solver.require([network.literalOf(literal)]);
  // A variable that the literal does not read has the number of the constant, so it is false.
  return (yield* solver.solve([])) ? (variable) => solver.holds(network.literalOf(variable)) : undefined;
}
