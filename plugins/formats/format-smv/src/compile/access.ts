import {
  codeOf,
  INPUT,
  isConstant,
  isRead,
  isWide,
  NEXT,
  type Domain,
  type Read,
  type Scalar,
  type Term,
} from '@tensekit/smv';
import type { Field, Registers } from './layout';

export const literal = (value: Scalar): string => `(${value}${typeof value === 'bigint' ? 'n' : ''})`;

/** Some bits of one word of a register, and what they are to be. */
export interface Pattern {
  readonly cell: string;
  readonly mask: number;
  readonly bits: number;
}

const DENSE_SPAN = 1 << 16;
const isConsecutive = ({ values, low }: Domain): boolean =>
  !values || values.every((value, code) => value === Number(low) + code);

/** Writes the code that unpacks and packs variables. `share` gives a name under which that code can use a value. */
export class Access {
  private readonly tables = new Map<
    Domain,
    { readonly decode: string; readonly encode: (value: string) => string } | undefined
  >();

  constructor(
    private readonly registers: Registers,
    private readonly share: (value: unknown) => string,
  ) {}

  cellsOf({ uses, variable }: Read): (Field & { readonly cell: string })[] {
    const register = uses === INPUT ? 'input' : uses === NEXT ? 'next' : 'now';
    const layout = uses === INPUT ? this.registers.inputs : this.registers.states;
    return layout.fieldsOf(variable).map((field) => ({ ...field, cell: `${register}[${field.word}]` }));
  }

  /** The bits that say that a variable has a constant value. */
  patternOf(read: Term, value: Term): Pattern | undefined {
    if (!isRead(read) || !isConstant(value) || isWide(read.type)) return undefined;
    const code = Number(codeOf(read.variable.domain, value.value));
    const [{ cell, mask, shift }] = this.cellsOf(read);
    return code < 0 ? undefined : { cell, mask, bits: code << shift };
  }

  value(read: Read): string {
    const { domain } = read.variable;
    const parts = this.cellsOf(read).map(({ cell, mask, shift }) => `((${cell}&${mask})>>>${shift})`);
    const code = isWide(read.type) ? `(${parts.map((part, i) => `BigInt${part}<<${32 * i}n`).join('|')})` : parts[0];
    const table = this.tableFor(domain);
    if (table) return `${table.decode}[${code}]`;
    return domain.low ? `(${code}+${literal(domain.low)})` : code;
  }

  /** The code of a value, which must be in the variable's domain. */
  encode({ type, variable: { domain } }: Read, value: string): string {
    if (type.kind === 'boolean') return `(${value}?1:0)`;
    return this.tableFor(domain)?.encode(value) ?? (domain.low ? `(${value}-${literal(domain.low)})` : value);
  }

  /** A statement that stores a code. */
  store(read: Read, code: string): string {
    const cells = this.cellsOf(read);
    const part = (i: number): string => (isWide(read.type) ? `Number(BigInt.asIntN(32,code>>${32 * i}n))` : code);
    const writes = cells.map(({ cell, mask, shift }, i) => `${cell}=${cell}&${~mask}|${part(i)}<<${shift};`).join('');
    return isWide(read.type) ? `{const code=${code};${writes}}` : writes;
  }

  private tableFor(
    domain: Domain,
  ): { readonly decode: string; readonly encode: (value: string) => string } | undefined {
    if (!this.tables.has(domain)) {
      const values = domain.values ?? [];
      this.tables.set(
        domain,
        isConsecutive(domain)
          ? undefined
          : { decode: this.share(Float64Array.from(values)), encode: this.encoder(domain) },
      );
    }
    return this.tables.get(domain);
  }

  private encoder(domain: Domain): (value: string) => string {
    const [low, high] = [Number(domain.low), Number(domain.high)];
    if (high - low > DENSE_SPAN) {
      const search = this.share((value: number) => codeOf(domain, value));
      return (value) => `${search}(${value})`;
    }
    // Symbolic constants lie halfway between the integers, so twice a value is an index.
    const codes = new Int32Array(2 * (high - low) + 1);
    domain.values?.forEach((value, code) => (codes[2 * (value - low)] = code));
    const table = this.share(codes);
    return (value) => `${table}[2*(${value}-${literal(low)})|0]`;
  }
}
