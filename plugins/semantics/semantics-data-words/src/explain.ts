import { variableOf } from '@tensekit/data-words';
import type { Account, Claim, Judge, Place } from '@tensekit/kernel';
import { formatElapsed, formatTime } from '@tensekit/models';
import {
  expressionsOf,
  formatBound,
  formatRational,
  isAtom,
  subformulas,
  subtract,
  type Formula,
} from '@tensekit/syntax';
import { byDefinition, valuesIn } from '@tensekit/terms';
import { looksBack, searchOf, type Assignment, type Definition, type Ending } from './definition';
import { eventAt, roundsBefore, timeOf } from './sequence';

export interface Point {
  readonly at: number;
  readonly assignment: Assignment;
}

type Reasons = ReturnType<Judge<Point>['reasons']>;

const COLUMNS = 24;
const COLUMNS_AFTER = 8;
/** In a longer word, each column of a timeline may cost a search through millions of rows. */
const LONG_WORD = 100_000;
const COLUMNS_OF_LONG_WORD = 3;

const quoted = (value: string | undefined): string => (value === undefined ? 'missing' : JSON.stringify(value));

/** For each variable, the columns that the formula reads through it. */
function fieldsRead(formula: Formula, dataColumn: string | undefined): Map<string, Set<string>> {
  const fields = new Map<string, Set<string>>();
  const add = (variable: string, column: string): unknown =>
    fields.set(variable, (fields.get(variable) ?? new Set<string>()).add(column));
  for (const { op, variables = [], left, right, test } of subformulas(formula)) {
    if (dataColumn !== undefined && (op === 'same' || op === 'similar'))
      for (const name of variables) add(name, dataColumn);
    for (const term of test ? expressionsOf(test) : [left, right])
      if (term?.kind === 'field') add(term.variable, term.text);
  }
  return fields;
}

/** The definition as a judge. `breach` is an event known to break the formula, which is then `G φ` or `forall x. φ`. */
class Explainer implements Judge<Point> {
  private readonly fields: Map<string, Set<string>>;

  constructor(
    private readonly definition: Definition,
    private readonly root: Formula,
    private readonly breach: number | undefined,
  ) {
    this.fields = fieldsRead(root, definition.sequence.data?.name);
  }

  holds(formula: Formula, { at, assignment }: Point): boolean {
    return this.knownBreach(formula, at) === undefined && this.definition.holds(formula, at, assignment);
  }

  place({ at, assignment }: Point): Place {
    const { sequence } = this.definition;
    const time = sequence.times && at >= sequence.length && formatTime(timeOf(sequence, at), sequence.times);
    const bindings = [...assignment].flatMap(([variable, position]) => this.bindingsOf(variable, position));
    return {
      ...sequence.place(eventAt(sequence, at)),
      label: this.label(at),
      ...(time && { time }),
      ...(bindings.length && { bindings: Object.fromEntries(bindings) }),
    };
  }

  reasons(formula: Formula, point: Point): Reasons {
    const { at, assignment } = point;
    const [body] = formula.args;
    const binding = (position: number): Claim<Point>[] => [
      { formula: body, point: { at: position, assignment: new Map(assignment).set(variableOf(formula), position) } },
    ];
    if (formula.op === 'let') return { claims: binding(at) };
    if (formula.op === 'at' || formula.op === 'apply') {
      return { claims: [{ formula: body, point: { at: assignment.get(variableOf(formula)) ?? 0, assignment } }] };
    }
    if (formula.test) return { claims: [], note: valuesIn(formula, this.definition.sceneAt(at, assignment)) };
    if (formula.op === 'W' && formula.bound) return { claims: [{ formula: byDefinition(formula), point }] };
    if (searchOf(formula)) return this.reasonsOfSearch(formula, point);
    if (!formula.binds) return { claims: [], note: this.noteOnLeaf(formula, point) };
    const position = this.knownBreach(formula, at) ?? this.definition.decidingPosition(formula, assignment);
    if (position !== undefined) return { claims: binding(position) };
    return {
      claims: [],
      note: `${formula.op === 'exists' ? 'no' : 'every'} choice of ${formula.binds} makes the rest true`,
    };
  }

  /** The event that a timeline should show. */
  focus(): number {
    const { root, definition, breach } = this;
    if (breach !== undefined) return breach;
    const ending = searchOf(root) && definition.ending(root, 0, new Map());
    return ending && ending.met !== 'end' ? ending.at : 0;
  }

  private knownBreach(formula: Formula, at: number): number | undefined {
    const { root, breach } = this;
    if (formula !== root || breach === undefined) return undefined;
    const covers = at + Number(root.strict ?? false) <= breach && this.definition.timing(root, at, breach) === 0;
    return covers || root.op === 'forall' ? breach : undefined;
  }

  private label(position: number): string {
    const { sequence } = this.definition;
    const rounds = roundsBefore(sequence, position);
    return sequence.place(eventAt(sequence, position)).label + (rounds ? `, round ${rounds + 1}` : '');
  }

  private bindingsOf(variable: string, position: number): [string, string][] {
    const { definition } = this;
    const values = [...(this.fields.get(variable) ?? [])].map((text): [string, string] => {
      const isData = text === definition.sequence.data?.name;
      const value = isData
        ? definition.dataAt(position)
        : definition.valueOf({ kind: 'name', text }, position, new Map());
      return [`${variable}.${text}`, value ?? ''];
    });
    return [[variable, this.label(position)], ...values];
  }

  private reasonsOfSearch(formula: Formula, { at, assignment }: Point): Reasons {
    const breach = this.knownBreach(formula, at);
    const ending: Ending =
      breach === undefined ? this.definition.ending(formula, at, assignment) : { met: 'goal', at: breach };
    if (ending.met === 'end' || ending.met === 'deadline')
      return { claims: [], note: this.noteOnMiss(formula, at, ending) };
    const point = { at: ending.at, assignment };
    const [first, second] = formula.args;
    const inTime = this.definition.timing(formula, at, ending.at) === 0;
    const settledBySecond = formula.op === 'W' ? ending.met === 'obstacle' : ending.met === 'goal';
    const operands = !second || !inTime ? [first] : settledBySecond ? [second] : [first, second];
    return { claims: operands.map((operand) => ({ formula: operand, point })) };
  }

  private noteOnMiss(formula: Formula, from: number, { met, at }: Ending): string {
    const { single, dual } = searchOf(formula) ?? {};
    const back = looksBack(formula);
    const bound = formula.bound && formatBound(formula.bound);
    if (single)
      return met === 'end'
        ? `nothing comes ${back ? 'before' : 'after'} it`
        : `${this.elapsed(from, at)}, outside ${bound}`;
    const outcome = dual ? 'nothing breaks it' : 'nothing fulfils it';
    if (met === 'deadline') return `${outcome} within ${bound}: at ${this.label(at)} ${this.elapsed(from, at)}`;
    if (back) return `${outcome} back to the start`;
    return this.definition.sequence.loop
      ? `${outcome} in any round of the loop`
      : `${outcome} up to the end, ${this.label(at)}`;
  }

  private elapsed(from: number, to: number): string {
    const { sequence } = this.definition;
    const amount = subtract(timeOf(sequence, to), timeOf(sequence, from));
    return `the time differs by ${sequence.times ? formatElapsed(amount, sequence.times) : formatRational(amount)}`;
  }

  private noteOnLeaf(formula: Formula, { at, assignment }: Point): string | undefined {
    const { op, variables = [], left, right } = formula;
    const { definition } = this;
    const { sequence } = definition;
    if (sequence.values && isAtom(formula)) return sequence.values(formula, eventAt(sequence, at));
    const [x, y = at] = variables.map((variable) => assignment.get(variable) ?? 0);
    if (op === 'clock') return this.elapsed(x, at);
    if (op === 'same') return `${quoted(definition.dataAt(at))} against ${quoted(definition.dataAt(x))}`;
    if (op === 'similar') return `${quoted(definition.dataAt(x))} against ${quoted(definition.dataAt(y))}`;
    const columns = [left, right].filter(
      (term) => term?.kind === 'field' || (term?.kind === 'name' && definition.sequence.column(term.text)),
    );
    return (
      columns.map((term) => quoted(term && definition.valueOf(term, at, assignment))).join(' against ') || undefined
    );
  }
}

export function accountOf(definition: Definition, formula: Formula, breach: number | undefined): Account<Point> {
  const judge = new Explainer(definition, formula, breach);
  const { length } = definition.sequence;
  const focus = judge.focus();
  const long = length > LONG_WORD;
  const end = long ? focus + 1 : Math.min(Math.max(length, focus + 1), Math.max(COLUMNS, focus + COLUMNS_AFTER));
  const count = Math.min(end, long ? COLUMNS_OF_LONG_WORD : COLUMNS);
  const pointAt = (at: number): Point => ({ at, assignment: new Map() });
  return { judge, start: pointAt(0), columns: Array.from({ length: count }, (_, i) => pointAt(end - count + i)) };
}
