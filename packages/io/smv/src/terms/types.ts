/**
 * A value at run time. FALSE and TRUE are 0 and 1. The symbolic constant numbered `k` is `k + 0.5`, so that it
 * equals no integer. A word is the number that it stands for, as a `bigint` if it is wider than 32 bits.
 */
export type Scalar = number | bigint;

export interface Type {
  /** `mixed` is an enumeration with both integers and symbolic constants. */
  readonly kind: 'boolean' | 'integer' | 'symbol' | 'mixed' | 'word';
  readonly width: number;
  readonly signed: boolean;
}

const plain = (kind: Type['kind']): Type => ({ kind, width: 0, signed: false });

export const BOOLEAN = plain('boolean');
export const INTEGER = plain('integer');
export const SYMBOL = plain('symbol');
export const MIXED = plain('mixed');
export const wordType = (width: number, signed = false): Type => ({ kind: 'word', width, signed });

export const isWide = (type: Type): boolean => type.width > 32;
export const isOrdered = (type: Type): boolean => type.kind === 'integer' || type.kind === 'word';
export const sameType = (a: Type, b: Type): boolean =>
  a.kind === b.kind && a.width === b.width && a.signed === b.signed;

/** The least type that holds the values of both, if there is one. */
export function commonType(a: Type, b: Type): Type | undefined {
  if (sameType(a, b)) return a;
  return [a, b].some(({ kind }) => kind === 'boolean' || kind === 'word') ? undefined : MIXED;
}

/** Whether values of the two types may be compared, or assigned one to the other. */
export function areCompatible(a: Type, b: Type): boolean {
  const common = commonType(a, b);
  return common === a || common === b;
}

export function describeType({ kind, width, signed }: Type): string {
  if (kind === 'word') return `${signed ? 'a signed' : 'an unsigned'} word[${width}]`;
  return {
    boolean: 'a boolean',
    integer: 'an integer',
    symbol: 'a symbolic constant',
    mixed: 'an integer or symbolic constant',
  }[kind];
}

/** The word of this type whose bits are the lowest of `value`. */
export function wordValue(type: Type, value: bigint): Scalar {
  const wrapped = type.signed ? BigInt.asIntN(type.width, value) : BigInt.asUintN(type.width, value);
  return isWide(type) ? wrapped : Number(wrapped);
}

/** The values of a variable. A value's code is its place among them in ascending order. */
export interface Domain {
  readonly low: Scalar;
  readonly high: Scalar;
  readonly size: number;
  /** Absent if the domain is all whole numbers from `low` to `high`. */
  readonly values?: readonly number[];
}

export const rangeDomain = (low: number, high: number): Domain => ({ low, high, size: high - low + 1 });

export function wordDomain(type: Type): Domain {
  const low = type.signed ? -(1n << BigInt(type.width - 1)) : 0n;
  return { low: wordValue(type, low), high: wordValue(type, low - 1n), size: 2 ** type.width };
}

export function listedDomain(listed: readonly number[]): Domain {
  const values = [...new Set(listed)].sort((a, b) => a - b);
  return { low: values[0], high: values[values.length - 1], size: values.length, values };
}

/** The code of a value, or -1 if the domain lacks it. */
export function codeOf({ low, high, values }: Domain, value: Scalar): Scalar {
  if (value < low || value > high) return -1;
  if (typeof value === 'bigint') return value - BigInt(low);
  if (!values) return Number.isInteger(value) ? value - Number(low) : -1;
  let from = 0;
  for (let to = values.length - 1; from < to;) {
    const middle = (from + to) >> 1;
    if (values[middle] < value) from = middle + 1;
    else to = middle;
  }
  return values[from] === value ? from : -1;
}

export function valueOfCode({ low, values }: Domain, code: Scalar): Scalar {
  if (typeof low === 'bigint') return low + BigInt(code);
  return values ? values[Number(code)] : low + Number(code);
}

/** The symbolic constants of a model. */
export class Symbols {
  readonly names: string[] = [];
  private readonly values = new Map<string, number>();

  add(name: string): number {
    const value = this.values.get(name) ?? this.names.push(name) - 0.5;
    this.values.set(name, value);
    return value;
  }

  find(name: string): number | undefined {
    return this.values.get(name);
  }

  /** A value as users read it. A word too large for a number is a constant in SMV's own spelling. */
  show(type: Type, value: Scalar): string | number | boolean {
    if (type.kind === 'boolean') return value === 1;
    if (typeof value === 'number') return Number.isInteger(value) ? value : this.names[value - 0.5];
    if (Number.isSafeInteger(Number(value))) return Number(value);
    return `${value < 0n ? '-' : ''}0${type.signed ? 's' : 'u'}d${type.width}_${value < 0n ? -value : value}`;
  }
}
