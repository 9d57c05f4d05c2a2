import { didYouMean } from '@tensekit/syntax';
import { beyondLimit, MAX_EXPRESSION_NODES, MAX_NESTING } from '../limits';
import { errorAt, plainName, type Expression, type Span } from '../syntax/tree';
import { equal, noneOf } from '../terms/logic';
import { range, union } from '../terms/sets';
import { createAdvance } from '../terms/substitute';
import { FALSE, INPUT, integer, isConstant, NEXT, readsOf, truth, type Term, type Variable } from '../terms/term';
import { BOOLEAN, codeOf, describeType, INTEGER, Symbols } from '../terms/types';
import {
  arrayOf,
  elementAt,
  indicesOf,
  namesIn,
  pairsOf,
  rewritten,
  select,
  type Entity,
  type Group,
} from './entities';
import { callFunction, constantInteger, expectArity, selectBits, wordConstant } from './functions';
import { asValue, indexInto, lookUp, memberOf, symbolValue, unknownName, valueNames } from './names';
import { binary, convert, minus, negation, type Site } from './operators';
import { commonTypeOf, conversionHint, Faults, junctionOf, typeError, valueOf, type Value } from './values';

/** Refuses a term that reads the next state or an input, as `uses` says, in a place that may not. */
export function forbid(uses: number, terms: readonly Term[], place: string, span: Span): void {
  const [read] = terms.some((term) => term.uses & uses) ? readsOf(terms, uses) : [];
  if (!read) return;
  if (read.uses === NEXT) throw errorAt(span, 'misplaced-next', `${place} cannot use next(${read.variable.name})`);
  const what = read.variable.name === SELECTOR ? '"running"' : `the input "${read.variable.name}"`;
  throw errorAt(span, 'misplaced-input', `${place} cannot use ${what}, which describes a step and not a state`);
}

/** The input that says which process runs. Its name is a keyword, so that no variable has it. */
export const SELECTOR = 'process';

/** Gives expressions their meaning in a module instance: it resolves names, checks types and builds terms. */
export class Elaborator {
  readonly symbols = new Symbols();
  readonly faults = new Faults();
  readonly advance = createAdvance();
  /** Set once the file is read. In a formula given later, a comparison that can never hold is taken for a slip. */
  isForFormulas = false;
  private depth = 0;
  private nodes = 0;
  /** The variable that the expression at hand is compared with. */
  private compared?: { readonly variable: Variable; readonly operand: Expression };

  entity(expression: Expression, scope: Group): Entity {
    if (this.depth >= MAX_NESTING) throw beyondLimit(expression, 'the nesting, through definitions,', MAX_NESTING);
    if (!this.isForFormulas) this.spend(1, expression);
    this.depth++;
    try {
      const entity = this.dispatch(expression, scope);
      const isTooDeep = entity.kind === 'value' && entity.term.depth > 2 * MAX_NESTING;
      if (isTooDeep) throw beyondLimit(expression, 'the nesting, through definitions,', MAX_NESTING);
      return entity;
    } finally {
      this.depth--;
    }
  }

  /** A single value or a set. */
  value(expression: Expression, scope: Group): Value {
    return asValue(this.entity(expression, scope), expression, this.symbols);
  }

  single(expression: Expression, scope: Group): Value {
    const value = asValue(this.entity(expression, scope), expression, this.symbols);
    if (value.term.isSet) throw typeError(expression, 'expected a single value, not a set');
    return value;
  }

  condition(expression: Expression, scope: Group): Value {
    // Here `running` can only be the process's flag, even in a model with a constant of that name.
    const running =
      expression.kind === 'name' && expression.text === 'running' ? scope.members.get('running') : undefined;
    const value = running ? asValue(running.get(), expression, this.symbols) : this.single(expression, scope);
    if (value.type.kind === 'boolean') return value;
    throw typeError(
      expression,
      `expected a boolean, not ${describeType(value.type)}`,
      conversionHint(BOOLEAN, value.type),
    );
  }

  integer(expression: Expression, scope: Group): number {
    return constantInteger(this.value(expression, scope), expression);
  }

  site(span: Span): Site {
    return { span, faults: this.faults };
  }

  private spend(nodes: number, span: Span): void {
    this.nodes += nodes;
    if (this.nodes > MAX_EXPRESSION_NODES)
      throw beyondLimit(span, 'the size of the flattened expressions', MAX_EXPRESSION_NODES);
  }

  private dispatch(expression: Expression, scope: Group): Entity {
    const { text, args } = expression;
    switch (expression.kind) {
      case 'number':
        if (!Number.isSafeInteger(Number(text))) throw beyondLimit(expression, 'this number', Number.MAX_SAFE_INTEGER);
        return valueOf(INTEGER, integer(Number(text)));
      case 'word':
        return wordConstant(expression);
      case 'boolean':
        return valueOf(BOOLEAN, truth(text === 'TRUE'));
      case 'name':
        return lookUp(expression, scope, this.symbols) ?? this.refuseName(expression, scope);
      case 'member':
        return this.member(expression, scope);
      case 'index':
        return this.element(expression, scope);
      case 'bits':
        return selectBits(
          this.single(args[0], scope),
          this.integer(args[1], scope),
          this.integer(args[2], scope),
          this.site(expression),
        );
      case 'call':
        return this.call(expression, scope);
      case 'unary': {
        const operand = this.single(args[0], scope);
        return text === '+' ? operand : (text === '!' ? negation : minus)(operand, this.site(expression));
      }
      case 'chain':
        return this.chain(expression, scope);
      case 'case':
        return this.branches(expression, scope);
      case 'set':
        return this.union(args, scope);
      case 'array':
        return this.array(expression, scope);
      case 'temporal':
        throw typeError(expression, 'a temporal formula cannot be used as a value');
    }
  }

  private refuseName(name: Expression, scope: Group): never {
    const values = this.compared?.operand === name ? valueNames(this.compared.variable, this.symbols) : [];
    const names = this.isForFormulas ? namesIn(scope) : scope.members.keys();
    throw unknownName(name, scope, values.length ? values : [...names, ...this.symbols.names]);
  }

  private member(reference: Expression, scope: Group): Entity {
    const dotted = plainName(reference);
    const symbol = scope.members.has(dotted.split(/[.[]/, 1)[0]) ? undefined : symbolValue(this.symbols, dotted);
    return symbol ?? memberOf(this.entity(reference.args[0], scope), reference);
  }

  private element(reference: Expression, scope: Group): Entity {
    const array = this.entity(reference.args[0], scope);
    const index = this.single(reference.args[1], scope);
    if (!isConstant(index.term) && !this.isForFormulas) this.spend(indicesOf(array)?.length ?? 0, reference);
    return indexInto(array, index, this.site(reference));
  }

  private array(expression: Expression, scope: Group): Entity {
    const elements = expression.args.map((arg) => this.entity(arg, scope));
    const odd = elements.findIndex((element) => indicesOf(element)?.length !== indicesOf(elements[0])?.length);
    if (odd >= 0) throw typeError(expression.args[odd], 'the rows of an array must have the same length');
    return arrayOf(
      elements.map((_, i) => String(i)),
      expression,
      (_, i) => elements[i],
    );
  }

  private call(call: Expression, scope: Group): Entity {
    if (call.text === 'READ' || call.text === 'WRITE') {
      expectArity(call, call.text === 'READ' ? 2 : 3);
      return call.text === 'READ' ? this.element(call, scope) : this.written(call, scope);
    }
    if (call.text !== 'next') return callFunction(call, (arg) => this.single(arg, scope), this.site(call));
    expectArity(call, 1);
    return rewritten(this.entity(call.args[0], scope), (term) => {
      forbid(NEXT | INPUT, [term], 'next()', call);
      return this.advance(term);
    });
  }

  /** `WRITE(array, index, value)` */
  private written(call: Expression, scope: Group): Entity {
    const [array, index, value] = [
      this.entity(call.args[0], scope),
      this.single(call.args[1], scope),
      this.entity(call.args[2], scope),
    ];
    const old = indexInto(array, index, this.site(call));
    return arrayOf(indicesOf(array) ?? [], call, (key) => {
      const isHere = equal(convert(index.term, INTEGER), integer(Number(key)));
      const conditions = [isHere, truth(true)].map((term) => valueOf(BOOLEAN, term));
      return select(
        { conditions, options: [value, elementAt(array, key, call)], fault: 'fault' in old ? old.fault : FALSE },
        () => call,
      );
    });
  }

  private branches(expression: Expression, scope: Group): Entity {
    const { args } = expression;
    const conditions: Value[] = [];
    const options: Entity[] = [];
    for (let i = 0; i < args.length; i += 2) {
      conditions.push(this.condition(args[i], scope));
      const option = this.entity(args[i + 1], scope);
      options.push(indicesOf(option) ? option : asValue(option, args[i + 1], this.symbols));
    }
    const error = { code: 'no-true-branch', message: 'no branch of this case is true', span: expression };
    const fault = this.faults.when(noneOf(conditions.map((condition) => condition.term)), error);
    return select({ conditions, options, fault }, (i) => args[2 * i + 1]);
  }

  private union(args: readonly Expression[], scope: Group): Value {
    const members = args.map((arg) => this.value(arg, scope));
    const type = commonTypeOf(members, (i) => args[i]);
    return valueOf(
      type,
      union(
        type,
        members.map(({ term }) => term),
      ),
      members.map(({ fault }) => fault),
    );
  }

  /** The ends of `low .. high`. */
  ends(low: Expression, high: Expression, scope: Group): [number, number] {
    const ends: [number, number] = [this.integer(low, scope), this.integer(high, scope)];
    if (ends[0] > ends[1]) throw typeError({ ...low, end: high.end }, `the range ${ends.join('..')} is empty`);
    return ends;
  }

  private chain(chain: Expression, scope: Group): Value {
    const { args, operators = [] } = chain;
    if (operators[0] === 'union') return this.union(args, scope);
    if (operators[0] === '..') {
      if (args.length > 2) throw errorAt(chain, 'syntax', 'a range has two ends');
      const [low, high] = this.ends(args[0], args[1], scope);
      return valueOf(INTEGER, range(integer(low), integer(high)));
    }
    const first = this.entity(args[0], scope);
    if (args.length === 2 && (operators[0] === '=' || operators[0] === '!=')) return this.equality(chain, first, scope);
    const operands = [asValue(first, args[0], this.symbols)];
    for (let i = 1; i < args.length; i++) operands.push(this.value(args[i], scope));
    return this.applyInTurn(chain, operands);
  }

  private applyInTurn(chain: Expression, operands: readonly Value[]): Value {
    const { args, operators = [], source, start } = chain;
    const [operator] = operators;
    const areConditions = operands.every(({ type, term }) => type.kind === 'boolean' && !term.isSet);
    if (areConditions && (operator === '&' || operator === '|') && operators.every((other) => other === operator)) {
      return junctionOf(operator, operands);
    }
    return operands.reduce((left, right, i) => {
      const end = i === operators.length ? chain.end : args[i].end;
      return binary(operators[i - 1], left, right, this.site({ source, start, end }));
    });
  }

  private equality(chain: Expression, left: Entity, scope: Group): Value {
    const { args, operators = [] } = chain;
    const variable = left.kind === 'value' ? left.variable : undefined;
    this.compared = variable && { variable, operand: args[1] };
    const right = this.entity(args[1], scope);
    if (this.isForFormulas) {
      this.refuseStranger(left, right, args[1]);
      this.refuseStranger(right, left, args[0]);
    }
    const site = this.site(chain);
    const compare = ([a, b]: Entity[]): Value =>
      binary(operators[0], asValue(a, args[0], this.symbols), asValue(b, args[1], this.symbols), site);
    return junctionOf(operators[0] === '=' ? '&' : '|', pairsOf(left, right, chain).map(compare));
  }

  private refuseStranger(subject: Entity, other: Entity, span: Span): void {
    if (subject.kind !== 'value' || !subject.variable?.domain.values || other.kind !== 'value') return;
    if (
      !isConstant(other.term) ||
      other.type.kind === 'boolean' ||
      codeOf(subject.variable.domain, other.term.value) >= 0
    )
      return;
    const [name, shown] = [subject.variable.name, String(this.symbols.show(other.type, other.term.value))];
    throw errorAt(
      span,
      'unknown-value',
      `"${shown}" is not a value of "${name}"`,
      didYouMean(shown, valueNames(subject.variable, this.symbols)),
    );
  }
}
