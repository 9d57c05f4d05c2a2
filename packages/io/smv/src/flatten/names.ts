import { didYouMean } from '@tensekit/syntax';
import { errorAt, plainName, type Expression, type Span } from '../syntax/tree';
import { between, equal, not, or } from '../terms/logic';
import { FALSE, integer, isConstant, constant, type Variable } from '../terms/term';
import { BOOLEAN, describeType, INTEGER, isOrdered, SYMBOL, type Symbols } from '../terms/types';
import { partOf, select, type Entity, type Group } from './entities';
import { convert, type Site } from './operators';
import { typeError, valueOf, type Value } from './values';

export function symbolValue(symbols: Symbols, name: string): Value | undefined {
  const value = symbols.find(name);
  return value === undefined ? undefined : valueOf(SYMBOL, constant(SYMBOL, value));
}

export function valueNames({ type, domain }: Variable, symbols: Symbols): string[] {
  return domain.values?.map((value) => String(symbols.show(type, value))) ?? [];
}

/** A plain name in a module instance, if it has a meaning there. */
export function lookUp(name: Expression, scope: Group, symbols: Symbols): Entity | undefined {
  const { text } = name;
  if (text === 'self') return scope;
  const symbol = symbolValue(symbols, text);
  if (text === 'running') return symbol ?? (scope.members.get(text) ?? scope.process?.members.get(text))?.get();
  const member = scope.members.get(text);
  if (!member) return symbol;
  const entity = member.get();
  if (symbol && entity.kind === 'value' && !member.isParameter) {
    const message = `"${text}" is both a symbolic constant and ${entity.variable ? 'a variable' : 'a definition'}`;
    throw errorAt(name, 'ambiguous-name', message, 'rename one of them');
  }
  return entity;
}

/** `candidates` are the names that it may be a misspelling of. */
export function unknownName(name: Expression, scope: Group, candidates: Iterable<string>): Error {
  const { text } = name;
  const subtraction = /^([^-]+)-(.+)$/.exec(text);
  let hint = didYouMean(text, candidates);
  if (subtraction && scope.members.has(subtraction[1]))
    hint = `"-" may be part of a name: write ${subtraction[1]} - ${subtraction[2]}`;
  if (/^(true|false)$/i.test(text)) hint = `did you mean ${text.toUpperCase()}?`;
  if (text === 'running') hint = 'only a model with processes has "running"';
  return errorAt(name, 'unknown-name', `${scope.name ? `"${scope.name}"` : 'the model'} has no "${text}"`, hint);
}

export function memberOf(whole: Entity, reference: Expression): Entity {
  return partOf(whole, reference, (group) => {
    const member = group.kind === 'value' ? undefined : group.members.get(reference.text);
    if (member) return member.get();
    const owner = plainName(reference.args[0]);
    if (group.kind !== 'instance')
      throw typeError(reference, `"${owner}" is not a module instance, so it has no "${reference.text}"`);
    const span = { ...reference, start: reference.end - reference.text.length };
    throw errorAt(
      span,
      'unknown-name',
      `"${owner}" has no "${reference.text}"`,
      didYouMean(reference.text, group.members.keys()),
    );
  });
}

function elementOf(array: Group, index: Value, site: Site): Entity {
  const position = convert(index.term, INTEGER);
  const fixed = isConstant(position) && index.fault === FALSE ? array.members.get(String(position.value)) : undefined;
  if (fixed) return fixed.get();
  const keys = [...array.members.keys()].map(Number).sort((a, b) => a - b);
  const [low, high] = [keys[0], keys[keys.length - 1]];
  const possible = keys.filter((key) => key >= position.low && key <= position.high);
  const picks = (possible.length ? possible : [low]).map((key) => ({ key, term: equal(position, integer(key)) }));
  const fits =
    high - low + 1 === keys.length ? between(position, integer(low), integer(high)) : or(picks.map(({ term }) => term));
  const which = isConstant(position) ? `the index ${position.value}` : 'this index';
  const error = {
    code: 'bad-index',
    message: `${which} is outside the array's range ${low}..${high}`,
    span: site.span,
  };
  const conditions = picks.map(({ term }) => valueOf(BOOLEAN, term));
  const options = picks.flatMap(({ key }) => array.members.get(String(key))?.get() ?? []);
  return select({ conditions, options, fault: or([index.fault, site.faults.when(not(fits), error)]) }, () => site.span);
}

/** `whole[index]` */
export function indexInto(whole: Entity, index: Value, site: Site): Entity {
  if (!isOrdered(index.type))
    throw typeError(site.span, `an index is an integer or a word, not ${describeType(index.type)}`);
  return partOf(whole, site.span, (array) => {
    if (array.kind === 'array') return elementOf(array, index, site);
    const isWord = array.kind === 'value' && array.type.kind === 'word';
    throw typeError(
      site.span,
      'only an array has an index',
      isWord ? 'one bit of a word is written w[3:3]' : undefined,
    );
  });
}

/** An entity where a value is needed. An instance may share its name with a symbolic constant, which is then meant. */
export function asValue(entity: Entity, span: Span, symbols: Symbols): Value {
  const value = partOf(entity, span, (whole) => {
    if (whole.kind === 'value') return whole;
    const name = whole.name ?? '';
    const symbol = symbolValue(symbols, name.slice(name.lastIndexOf('.') + 1)) ?? symbolValue(symbols, name);
    if (symbol) return symbol;
    const [key] = whole.members.keys();
    const hint =
      key && `name a part of it, such as ${plainName(span)}${whole.kind === 'array' ? `[${key}]` : `.${key}`}`;
    throw typeError(span, `expected a value, not ${whole.kind === 'array' ? 'an array' : 'a module instance'}`, hint);
  });
  return value as Value;
}
