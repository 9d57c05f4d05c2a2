import { errorAt, locationOf, plainName, type DeclarationOf, type Moment, type Span } from '../syntax/tree';
import { caseOf, equal, not, or } from '../terms/logic';
import { fitsIn } from '../terms/sets';
import { constant, FALSE, INPUT, isRead, NEXT, type Term, type Variable } from '../terms/term';
import { areCompatible, describeType, SYMBOL } from '../terms/types';
import { forbid, type Elaborator } from './elaborate';
import { pairsOf, type Entity, type Group } from './entities';
import type { Placed } from './instantiate';
import { asValue } from './names';
import type { Assignment } from './system';
import { conversionHint, typeError } from './values';

/** One assignment as it was written, with its terms moved to the state that it describes. */
interface Written extends Assignment {
  readonly moment: Moment;
  readonly process: Group;
  readonly target: Span;
}

const spelled = (moment: Moment, { name }: Variable): string => (moment === 'always' ? name : `${moment}(${name})`);

function targetOf(entity: Entity, moment: Moment, target: Span): Variable {
  const variable = entity.kind === 'value' ? entity.variable : undefined;
  const refuse = (reason: string): Error =>
    errorAt(target, 'bad-assignment', `"${plainName(target)}" cannot be assigned: ${reason}`);
  if (!variable)
    throw refuse(
      plainName(target).endsWith(']') ? 'an index here must be a constant within the array' : 'it is not a variable',
    );
  if (variable.role === 'input') throw refuse('it is an input');
  if (variable.role === 'frozen' && moment !== 'init') throw refuse('it is frozen, so only init() can set it');
  return variable;
}

/** Refuses a value that depends on itself with no step in between. Without recursion, as chains can be long. */
function refuseCycles(assignments: readonly Written[]): void {
  const byVariable = new Map(assignments.map((assignment) => [assignment.variable, assignment]));
  const assignmentOf = (term: Term): Written | undefined => (isRead(term) ? byVariable.get(term.variable) : undefined);
  const isOpen = new Map<Term, boolean>();
  const path: { readonly term: Term; readonly rest: Term[] }[] = [];
  const enter = (term: Term): void => {
    if (isOpen.get(term)) {
      const cycle = path
        .slice(path.findIndex((entry) => entry.term === term))
        .flatMap((entry) => assignmentOf(entry.term) ?? []);
      const names = [...cycle.slice(0, 10), cycle[0]].map(({ moment, variable }) => spelled(moment, variable));
      throw errorAt(cycle[0].target, 'circular-assignment', `${names[0]} depends on itself: ${names.join(' → ')}`);
    }
    if (!(term.uses & NEXT) || isOpen.has(term)) return;
    const assignment = assignmentOf(term);
    isOpen.set(term, true);
    path.push({ term, rest: assignment ? [assignment.term, assignment.fault] : [...term.args] });
  };
  for (const { variable } of assignments) {
    for (enter(variable.next); path.length;) {
      const { term, rest } = path[path.length - 1];
      const operand = rest.pop();
      if (operand) enter(operand);
      else {
        isOpen.set(term, false);
        path.pop();
      }
    }
  }
}

/** Gathers the assignments of all instances, and holds them to the rules of single assignment and no cycles. */
export class Assignments {
  private readonly byVariable = new Map<Variable, Written[]>();

  constructor(private readonly elaborator: Elaborator) {}

  add({ declaration: { moment, target, body }, scope }: Placed<DeclarationOf<'assign'>>): void {
    const { elaborator } = this;
    const left = elaborator.entity(target, scope);
    targetOf(pairsOf(left, left, target)[0][0], moment, target);
    for (const [element, right] of pairsOf(left, elaborator.entity(body, scope), body)) {
      const variable = targetOf(element, moment, target);
      const value = asValue(right, body, elaborator.symbols);
      if (!areCompatible(variable.type, value.type)) {
        const message = `"${variable.name}" is ${describeType(variable.type)}, but this is ${describeType(value.type)}`;
        throw typeError(body, message, conversionHint(variable.type, value.type));
      }
      const parts = [value.term, value.fault];
      if (moment !== 'next') forbid(NEXT | INPUT, parts, `the assignment to ${spelled(moment, variable)}`, body);
      const [term, own] = moment === 'next' ? parts : parts.map(elaborator.advance);
      const error = {
        code: 'out-of-range',
        message: spelled(moment, variable),
        span: target,
        assigned: { term, variable },
      };
      const fault = or([own, elaborator.faults.when(not(fitsIn(term, variable)), error)]);
      this.record({ variable, term, fault, moment, target, process: scope.process ?? scope });
    }
  }

  initial(): Assignment[] {
    const assignments = this.all().filter(({ moment }) => moment !== 'next');
    refuseCycles(assignments);
    return assignments;
  }

  step(selector: Variable | undefined): Assignment[] {
    const all = this.all();
    const always = all.filter(({ moment }) => moment === 'always');
    const next = all.filter(({ moment }) => moment === 'next');
    for (const process of new Set(next.map((written) => written.process))) {
      refuseCycles([...next.filter((written) => written.process === process), ...always]);
    }
    if (!selector) return [...next, ...always];
    return [...new Set(next.map(({ variable }) => variable))]
      .map((variable) => this.interleaved(variable, selector))
      .concat(always);
  }

  private all(): Written[] {
    return [...this.byVariable.values()].flat();
  }

  private record(written: Written): void {
    const { variable, moment, process, target } = written;
    const earlier = this.byVariable.get(variable) ?? [];
    const clashes = (other: Written): boolean =>
      moment === 'always' ||
      other.moment === 'always' ||
      (other.moment === moment && (moment === 'init' || other.process === process));
    const other = earlier.find(clashes);
    if (other) {
      const hint = `${spelled(other.moment, variable)} is assigned on line ${locationOf(other.target).line}`;
      throw errorAt(target, 'double-assignment', `"${variable.name}" is assigned twice`, hint);
    }
    this.byVariable.set(variable, [...earlier, written]);
  }

  /** The running process assigns the variable, if it is one that does; otherwise the value stays. */
  private interleaved(variable: Variable, selector: Variable): Assignment {
    const writers = (this.byVariable.get(variable) ?? []).filter(({ moment }) => moment === 'next');
    const runs = writers.map(({ process }) =>
      equal(selector.now, constant(SYMBOL, this.elaborator.symbols.add(process.name || 'main'))),
    );
    const term = caseOf([...writers.flatMap((writer, i) => [runs[i], writer.term]), variable.now]);
    return { variable, term, fault: caseOf([...writers.flatMap((writer, i) => [runs[i], writer.fault]), FALSE]) };
  }
}
