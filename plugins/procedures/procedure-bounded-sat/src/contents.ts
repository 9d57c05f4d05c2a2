import type { EventListing } from '@tensekit/models';
import {
  formatRational,
  lcm,
  parseRational,
  rational,
  subformulas,
  type Formula,
  type Relation,
  type Term,
} from '@tensekit/syntax';
import { negated, FALSE, TRUE, type Literal } from '@tensekit/sat';
import type { Circuit, Solution, Sum } from './circuit';

/** The column that `~` compares. */
export const DATA = 'data';

/** Texts that a formula names stand for numbers from here up, one in every `TEXT_GAP`. */
const FIRST_TEXT = 2 ** 40;
const TEXT_GAP = 2 ** 10;

const OPPOSITE = { '=': '!=', '!=': '=', '<': '>=', '<=': '>', '>': '<=', '>=': '<' } as const;

/** The columns that a formula names. A bare name on the right of a comparison is text, unless it is one of these. */
export function columnsOf(formula: Formula): Set<string> {
  const named = ({ op, name, left, right }: Formula): (string | undefined)[] => {
    if (op === 'same' || op === 'similar' || op === 'defined') return [name ?? DATA];
    return [left?.text, right?.kind === 'field' ? right.text : undefined];
  };
  return new Set(
    subformulas(formula)
      .flatMap(named)
      .filter((name) => name !== undefined),
  );
}

/** The labels of each cell as bits of the circuit, and its values as unknown numbers. */
export class Contents {
  readonly labels: readonly string[];
  private readonly texts: readonly string[];
  /** The columns that `defined` tests. The others always have a value. */
  private readonly optional: ReadonlySet<string | undefined>;
  private readonly scale: bigint;

  /** `fineness` is how many steps values take between two whole numbers. */
  constructor(
    formula: Formula,
    private readonly columns: ReadonlySet<string>,
    fineness: bigint,
    private readonly circuit: Circuit,
  ) {
    const nodes = subformulas(formula);
    const terms = nodes.flatMap(({ right }) => (right && !this.isColumn(right) ? right : []));
    const numbers = terms.flatMap(({ text }) => parseRational(text) ?? []);
    this.labels = nodes.flatMap(({ op, name = '' }) => (op === 'atom' ? name : [])).sort();
    this.texts = [...new Set(terms.map(({ text }) => text).filter((text) => !parseRational(text)))].sort();
    this.optional = new Set(nodes.filter(({ op }) => op === 'defined').map(({ name }) => name));
    this.scale = numbers.reduce((scale, { d }) => lcm(scale, d), 1n) * (numbers.length ? fineness : 1n);
  }

  /** That an atom or a comparison has this value at a cell. `bound` is the cell of a field's variable. */
  literal(node: Formula, value: boolean, cell: number, bound: number): Literal {
    const { circuit } = this;
    if (node.op !== 'compare') {
      const holds =
        node.op === 'atom' ? circuit.bit(`label ${cell} ${node.name}`) : this.present(node.name ?? '', cell);
      return value ? holds : negated(holds);
    }
    const { left, relation, right } = node as Required<Formula>;
    const other = right.kind === 'field' ? bound : cell;
    const present = [this.present(left.text, cell), this.isColumn(right) ? this.present(right.text, other) : TRUE];
    const compared = this.compare(
      this.value(left, cell),
      value ? relation : OPPOSITE[relation],
      this.value(right, other),
    );
    return value ? circuit.all([compared, ...present]) : circuit.any([compared, ...present.map(negated)]);
  }

  /** What a solution puts in a cell. */
  at(cell: number, solution: Solution): Omit<EventListing, 'time'> {
    const zero = solution.number('zero') ?? -Number(this.scale);
    const textOf = (column: string): string => {
      if (solution.bit(`missing ${cell} ${column}`)) return '';
      const value = (solution.number(`value ${cell} ${column}`) ?? 0) - zero;
      if (value < FIRST_TEXT - TEXT_GAP) return formatRational(rational(value, this.scale));
      const [index, beyond] = [Math.floor((value - FIRST_TEXT) / TEXT_GAP), value % TEXT_GAP];
      return (this.texts[index] ?? '') + (beyond ? `_${beyond}` : '');
    };
    const { [DATA]: data, ...fields } = Object.fromEntries(
      [...this.columns].sort().map((column) => [column, textOf(column)]),
    );
    return { labels: this.labels.filter((label) => solution.bit(`label ${cell} ${label}`)), data, fields };
  }

  private isColumn({ kind, text }: Term): boolean {
    return kind === 'field' || (kind === 'name' && this.columns.has(text));
  }

  private present(column: string, cell: number): Literal {
    return negated(this.optional.has(column) ? this.circuit.bit(`missing ${cell} ${column}`) : FALSE);
  }

  private value(term: Term, cell: number): Sum {
    if (this.isColumn(term)) return this.circuit.number(`value ${cell} ${term.text}`);
    const number = parseRational(term.text);
    return this.circuit.number(
      'zero',
      number ? Number((number.n * this.scale) / number.d) : FIRST_TEXT + TEXT_GAP * this.texts.indexOf(term.text),
    );
  }

  private compare(left: Sum, relation: Relation, right: Sum): Literal {
    const { circuit } = this;
    if (relation === '=') return circuit.all([circuit.atLeast(left, right, 0), circuit.atLeast(right, left, 0)]);
    if (relation === '!=') return circuit.any([circuit.atLeast(left, right, 1), circuit.atLeast(right, left, 1)]);
    const gap = relation.endsWith('=') ? 0 : 1;
    return relation.startsWith('>') ? circuit.atLeast(left, right, gap) : circuit.atLeast(right, left, gap);
  }
}
