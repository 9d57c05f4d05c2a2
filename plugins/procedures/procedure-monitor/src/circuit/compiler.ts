import { allOf, anyOf, memoise, subformulas, testOf, TRUE, type Formula } from '@tensekit/syntax';
import type { Columns } from '../columns';
import { deadlinesOf, isSearch, variableOf, type Core } from '../core';
import type { Shape } from '../rows/shape';
import { spell } from '../spelling';
import type { Window } from '../timing';
import { aligned, cuesOf, linkOf, readsOnly, type Cue, type Link } from './cues';
import type { Frame, Judge, Stage } from './frame';
import { current, type Value } from './gates';
import { Guard } from './guards';
import { walkBack } from './history';
import { NO_BINDINGS, type Bindings } from './moment';
import { Recall } from './recall';
import { Searches, type Operator } from './search';
import { judgeOfTest, type Host } from './tests';
import { Filter } from './windows/filter';

function numberOf(numbers: Map<string, number>, name: string): number {
  if (!numbers.has(name)) numbers.set(name, numbers.size);
  return numbers.get(name) as number;
}

/**
 * Turns a formula of the core into judges and stages. A subformula that is only ever asked about the present row keeps
 * a state instead of a history; one under `@` or under an unguarded search into the past is compiled for `anyRow`.
 */
export class Compiler implements Host {
  /** Operands before the operators that use them. */
  readonly stages: Stage[] = [];
  /** The columns whose values a moment keeps, with their places. */
  readonly fields = new Map<string, number>();
  /** At a row where none of these holds, only time can change anything. */
  readonly alarms: Formula[] = [];
  /** The searches that walk back over old rows. */
  readonly walks = new Set<Formula>();
  /** Each empties a cache. An old gate leads to all that took its place, and would keep them alive. */
  readonly cleaners: (() => void)[] = [];
  timed = false;
  private factCount = 0;
  readonly variables = new Map<string, number>();
  private readonly judges = [new Map<Formula, Judge>(), new Map<Formula, Judge>()];
  private readonly uses = new Map<Formula, number>();
  /** The subformulas that a search judges again and again under the same bindings. */
  private readonly repeated = new Set<Formula>();
  readonly looksAhead: (core: Formula) => boolean = memoise(
    (core) => core.op === 'U' || core.args.some(this.looksAhead),
  );

  constructor(
    readonly frame: Frame,
    private readonly columns: Columns,
    readonly core: Core,
    readonly shape: Shape,
    demand: Formula,
  ) {
    for (const node of subformulas(demand).reverse()) {
      for (const arg of node.args) {
        this.uses.set(arg, (this.uses.get(arg) ?? 0) + 1);
        if (node.op === 'U' || (node.op !== 'let' && this.repeated.has(node))) this.repeated.add(arg);
      }
    }
  }

  judgeOf(node: Formula, anyRow: boolean): Judge {
    const judges = this.judges[Number(anyRow)];
    let judge = judges.get(node);
    if (judge) return judge;
    if (anyRow && !node.free.length && !this.looksAhead(node)) judge = this.recorded(node);
    else if (this.columns.accepts(node)) judge = this.column(node);
    else {
      judge = this.compile(node, anyRow);
      const repeats = node.args.length > 0 && (!node.free.length || (this.uses.get(node) ?? 2) > 1);
      if (repeats) judge = this.remembering(judge, !node.free.length);
    }
    judges.set(node, judge);
    return judge;
  }

  /** The formula of a window that is asked about at the present row. */
  filterOf(node: Formula): Filter {
    const cues = aligned(cuesOf(node, this.columns.accepts));
    const exact = readsOnly(node, cues[0]?.links ?? []);
    return new Filter(
      this.frame,
      this.judgeOf(node, !exact),
      cues.map((cue) => this.guardOf(cue)),
      exact,
    );
  }

  fieldOf(column: string): number {
    return numberOf(this.fields, column);
  }

  variableNumber(name: string): number {
    return numberOf(this.variables, name);
  }

  private column(node: Formula): Judge {
    const { frame } = this;
    const column = this.columns.of(node);
    return () => column.bytes[frame.event] === 1;
  }

  /** What is known at once is noted in each moment, for later. */
  private recorded(node: Formula): Judge {
    const { frame } = this;
    const judge = this.judgeOf(node, false);
    const place = this.factCount++;
    this.stages.push({ step: () => void ((frame.now.facts ??= [])[place] = judge(frame.now, NO_BINDINGS) === true) });
    return ({ facts }) => facts?.[place] === true;
  }

  private remembering(judge: Judge, closed: boolean): Judge {
    const { frame } = this;
    let [asked, about, under, answer]: [number, number, Bindings, Value] = [-1, -1, NO_BINDINGS, false];
    this.cleaners.push(() => ([asked, under, answer] = [-1, NO_BINDINGS, false]));
    return (moment, bindings) => {
      if (asked !== frame.now.index || about !== moment.index || (!closed && under !== bindings)) {
        answer = judge(moment, bindings);
        asked = frame.now.index;
        about = moment.index;
        under = bindings;
      }
      return current(answer);
    };
  }

  private compile(node: Formula, anyRow: boolean): Judge {
    if (isSearch(node)) return node.op === 'U' ? this.until(node, anyRow) : this.since(node, anyRow);
    if (node.op === 'and' || node.op === 'or') return this.junction(node, anyRow);
    const link = node.op === 'absent' ? undefined : linkOf(node);
    if (link) return this.equality(link);
    if (testOf(node)) return judgeOfTest(this, node, anyRow);
    if (!node.args.length) return this.leaf(node);
    const { circuit } = this.frame;
    const operand = this.judgeOf(node.args[0], anyRow || node.op === 'at');
    if (node.op === 'not') return (moment, bindings) => circuit.not(operand(moment, bindings));
    const variable = this.variableNumber(node.binds ?? variableOf(node));
    if (node.op === 'at') return (_, bindings) => operand(bindings[variable], bindings);
    return (moment, bindings) => {
      if (variable === 0 && bindings.length < 2) return operand(moment, [moment]);
      const extended = bindings.slice();
      extended[variable] = moment;
      return operand(moment, extended);
    };
  }

  /** The operands that start no search come first, as they may spare the others. */
  private junction({ op, args }: Formula, anyRow: boolean): Judge {
    const { circuit } = this.frame;
    const { accepts } = this.columns;
    const decisive = op === 'or';
    const others = args.filter((arg) => !accepts(arg));
    const cheap = others.length < args.length ? [(decisive ? anyOf : allOf)(args.filter(accepts))] : [];
    const ordered = others.toSorted((a, b) => Number(this.looksAhead(a)) - Number(this.looksAhead(b)));
    const operands: Judge[] = [];
    for (const arg of [...cheap, ...ordered]) operands.push(this.judgeOf(arg, anyRow));
    return (moment, bindings) => {
      let sum: Value = !decisive;
      for (let place = 0; place < operands.length && sum !== decisive; place++) {
        const value = operands[place](moment, bindings);
        sum = decisive ? circuit.or(sum, value) : circuit.and(sum, value);
      }
      return sum;
    };
  }

  private leaf(node: Formula): Judge {
    const { frame } = this;
    const { op, relation = '=', name = '' } = node;
    const variable = this.variableNumber(variableOf(node));
    if (op === 'here') return (moment, bindings) => moment.index === bindings[variable].index;
    if (op === 'absent') {
      const field = this.fieldOf(name);
      return (_, bindings) => bindings[variable].texts[field] === undefined;
    }
    const window = this.windowOfClock(node);
    const unlimited = relation[0] === '<';
    return (moment, bindings) => {
      const time = frame.elapsed(bindings[variable], moment);
      return (unlimited || time >= window.first) && time <= window.last;
    };
  }

  /** `=` on ordinary columns, the commonest comparison by far, needs only their texts. */
  private equality({ variable, field, column = '' }: Link): Judge {
    const [here, named, there] = [this.fieldOf(column), this.variableNumber(variable), this.fieldOf(field)];
    return ({ texts }, bindings) => texts[here] !== undefined && texts[here] === bindings[named].texts[there];
  }

  /** For an upper limit, only the window's end means something. */
  private windowOfClock({ relation = '=', duration }: Formula): Window {
    const open = relation === '<' || relation === '>';
    const upper = relation[0] === '>' ? undefined : duration;
    return this.frame.timing.windowOf(duration && { lower: duration, lowerOpen: open, upper, upperOpen: open });
  }

  private until(node: Formula, anyRow: boolean): Judge {
    const goal = node.args[1];
    const operator = this.operatorOf(node, cuesOf(goal, this.columns.accepts), anyRow, anyRow);
    const deadlines = deadlinesOf(goal).map((clock) => ({
      variable: this.variableNumber(variableOf(clock)),
      window: this.windowOfClock(clock),
    }));
    this.frame.linksForward ||= anyRow;
    this.timed ||= deadlines.length > 0 || node.bound?.upper !== undefined;
    const searches = new Searches(
      spell(node),
      this.frame,
      operator,
      deadlines,
      anyRow ? undefined : this.sharingOf(node),
    );
    this.stages.push(searches);
    return searches.judge;
  }

  private sharingOf(node: Formula): ((bindings: Bindings) => Bindings) | undefined {
    if (node.bound) return undefined;
    if (!node.free.length) return () => NO_BINDINGS;
    return this.repeated.has(node) ? (bindings) => bindings : undefined;
  }

  private since(node: Formula, anyRow: boolean): Judge {
    const [keep, goal] = node.args;
    const cues = aligned(cuesOf(goal, this.columns.accepts));
    const key = cues[0]?.links ?? [];
    if (anyRow || !readsOnly(keep, key)) {
      this.walks.add(node);
      return walkBack(this.frame, this.operatorOf(node, [{ when: TRUE, links: [] }], true, true));
    }
    const exact = readsOnly(goal, key);
    const recall = new Recall(spell(node), this.frame, this.operatorOf(node, cues, false, !exact), exact);
    this.stages.push(recall);
    return recall.judge;
  }

  private operatorOf(node: Formula, goalCues: readonly Cue[], keepAnyRow: boolean, goalAnyRow: boolean): Operator {
    const [keep, goal] = node.args;
    return {
      keep: this.judgeOf(keep, keepAnyRow),
      goal: this.judgeOf(goal, goalAnyRow),
      strict: node.strict === true,
      window: node.bound && this.frame.timing.windowOf(node.bound),
      goalGuards: goalCues.map((cue) => this.guardOf(cue)),
      keepGuards: cuesOf(this.core.negate(keep), this.columns.accepts).map((cue) => this.guardOf(cue)),
    };
  }

  private guardOf({ when, links }: Cue): Guard {
    this.alarms.push(when);
    const probes = links.map(({ variable, field, column }) => ({
      variable: this.variableNumber(variable),
      field: this.fieldOf(field),
      column: column === undefined ? -1 : this.fieldOf(column),
    }));
    return new Guard(this.columns.of(when), probes);
  }
}
