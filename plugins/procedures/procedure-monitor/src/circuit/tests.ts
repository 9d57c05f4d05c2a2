import { Amount, compileExpression, compileIdentity, compileTest, type TermSource } from '@tensekit/models';
import { aggregatesOf, partsOfExpression, type Aggregate, type Formula } from '@tensekit/syntax';
import type { Core } from '../core';
import type { Shape } from '../rows/shape';
import { spell } from '../spelling';
import type { Window } from '../timing';
import type { Frame, Judge, Stage } from './frame';
import { current } from './gates';
import { NO_BINDINGS, type Bindings, type Moment } from './moment';
import type { Filter } from './windows/filter';
import { ListedWindow, walkWindow, type Lister } from './windows/listed';
import { PendingTests, type Member, type Scene } from './windows/pending';
import { RunningWindow } from './windows/running';
import { itemOf, Total, type Item } from './windows/total';

/** What a test needs of the compiler of the whole formula. */
export interface Host {
  readonly frame: Frame;
  readonly core: Core;
  readonly shape: Shape;
  readonly stages: Stage[];
  readonly walks: Set<Formula>;
  judgeOf(node: Formula, anyRow: boolean): Judge;
  filterOf(node: Formula): Filter;
  looksAhead(node: Formula): boolean;
  fieldOf(column: string): number;
  variableNumber(name: string): number;
}

type Gatherer = (row: Moment, bindings: Bindings) => Member[];

const NO_WINDOWS: Scene['windows'] = [];

/** The terms that are judged in one scene: those of a test, or that of an aggregate. */
class Terms implements TermSource<Scene> {
  readonly scale: TermSource<Scene>['scale'];
  readonly run: Frame['run'];
  private readonly gatherers: Gatherer[] = [];

  /** Unless `anyRow`, its scenes are at the present row. */
  constructor(
    private readonly host: Host,
    private readonly node: Formula,
    private readonly anyRow: boolean,
  ) {
    this.scale = host.shape.scale;
    this.run = host.frame.run;
  }

  windowsAt(row: Moment, bindings: Bindings): Scene['windows'] {
    return this.gatherers.length ? this.gatherers.map((gather) => gather(row, bindings)) : NO_WINDOWS;
  }

  readonly columnNamed = (name: string): string | undefined => this.host.shape.columns.get(name)?.column;

  text(column: string, variable?: string): (scene: Scene) => string | undefined {
    const field = this.host.fieldOf(column);
    if (variable === undefined) return ({ row }) => row.texts[field];
    const number = this.host.variableNumber(variable);
    return ({ bindings }) => bindings[number].texts[field];
  }

  measured(column: string, variable?: string): ((scene: Scene) => Amount) | undefined {
    const { timing } = this.host.frame;
    const type = this.host.shape.columns.get(column)?.type;
    const number = variable === undefined ? -1 : this.host.variableNumber(variable);
    const out = new Amount();
    return (
      type &&
      (({ row, bindings }): Amount => timing.load(timing.tickOf(number < 0 ? row : bindings[number]), type, out))
    );
  }

  aggregate(aggregate: Aggregate): (scene: Scene) => Amount {
    const { host, node } = this;
    const { frame, core } = host;
    const window = frame.timing.windowOf(aggregate.bound && core.plainBound(aggregate.bound));
    const formula = node.args[aggregate.filter];
    if (this.anyRow) {
      host.walks.add(node);
      return this.listed(aggregate, walkWindow(frame, window, host.judgeOf(formula, true)));
    }
    const filter = host.filterOf(formula);
    if (filter.exact && !host.looksAhead(node) && this.hasClosedValue(aggregate))
      return this.running(aggregate, window, filter);
    const listed = new ListedWindow(spell(node), frame, window, filter);
    host.stages.push(listed);
    return this.listed(aggregate, listed.list);
  }

  private hasClosedValue({ value }: Aggregate): boolean {
    return (value ? partsOfExpression(value) : []).every(
      (part) => part.kind !== 'field' && (part.kind !== 'aggregate' || !this.node.args[part.filter].free.length),
    );
  }

  private itemsOf({ fn, value }: Aggregate): (scene: Scene) => Item | undefined {
    if (!value) return () => 1;
    if (fn === 'distinct') return compileIdentity(value, this);
    const amount = compileExpression(value, this);
    return (scene) => itemOf(amount(scene));
  }

  private running(aggregate: Aggregate, window: Window, filter: Filter): (scene: Scene) => Amount {
    const { host, node } = this;
    const { frame } = host;
    const inner = new Terms(host, node, false);
    const itemAt = inner.itemsOf(aggregate);
    const itemHere = (): Item | undefined =>
      itemAt({ row: frame.now, bindings: NO_BINDINGS, windows: inner.windowsAt(frame.now, NO_BINDINGS) });
    const running = new RunningWindow(spell(node), frame, aggregate.fn, window, filter, itemHere);
    host.stages.push(running);
    return ({ bindings }) => running.result(bindings);
  }

  private listed(aggregate: Aggregate, list: Lister): (scene: Scene) => Amount {
    const inner = new Terms(this.host, this.node, true);
    const itemAt = inner.itemsOf(aggregate);
    const place = this.gatherers.length;
    const out = new Amount();
    this.gatherers.push((moment, bindings) =>
      list(moment, bindings).map(({ row, value }) => ({
        row,
        value,
        bindings,
        windows: inner.windowsAt(row, bindings),
      })),
    );
    return ({ windows }) => {
      const total = new Total(aggregate.fn, true);
      for (const member of windows[place]) {
        const item = current(member.value) === true ? itemAt(member) : undefined;
        if (item !== undefined) total.add(item);
      }
      return total.result(out);
    };
  }
}

/** Judges a comparison or a text test that reads a variable or has windows. */
export function judgeOfTest(host: Host, node: Formula, anyRow: boolean): Judge {
  const terms = new Terms(host, node, anyRow);
  const test = compileTest(node, terms);
  const sceneAt = (row: Moment, bindings: Bindings): Scene => ({
    row,
    bindings,
    windows: terms.windowsAt(row, bindings),
  });
  if (!aggregatesOf(node.test).length || !host.looksAhead(node)) return (row, bindings) => test(sceneAt(row, bindings));
  const pending = new PendingTests(spell(node), host.frame, test);
  host.stages.push(pending);
  return (row, bindings) => pending.judge(sceneAt(row, bindings));
}
