// Biere, "The AIGER And-Inverter Graph (AIG) Format", and Biere, Heljanko and Wieringa, "AIGER 1.9 and Beyond".
import type { Run } from '@tensekit/kernel';
import type { Circuit, Section, Wire } from './circuit';
import { Cursor } from './cursor';
import { Numbering, type Mention } from './numbering';

/** So that a literal fits 31 bits. */
const MAX_VARIABLE = 2 ** 30 - 1;
/** Binary inputs take no room in the file, so its size does not bound them. */
const MAX_INPUTS = 2 ** 20;
const HEAP_BYTES_PER_LINE = 200;

const NOUNS: Readonly<Record<Section, string>> = {
  i: 'input',
  l: 'latch',
  o: 'output',
  b: 'bad-state property',
  c: 'constraint',
  j: 'justice property',
  f: 'fairness condition',
};

type Header = Readonly<Record<Section | 'variables' | 'gates', number>> & { readonly isBinary: boolean };

function readHeader(cursor: Cursor): Header {
  const [magic, ...fields] = cursor.nextLine().split(/\s+/);
  const form = 'it has the form "aag M I L O A", perhaps with "B C J F" after it';
  if (magic !== 'aag' && magic !== 'aig') throw cursor.fault('the header must start with "aag" or "aig"', form);
  if (!cursor.isWhole) throw cursor.cut('within its header');
  if (fields.length < 5 || fields.length > 9 || !fields.every((field) => /^\d+$/.test(field)))
    throw cursor.fault('the header must have five to nine numbers', form);
  const [variables, i, l, o, gates, b = 0, c = 0, j = 0, f = 0] = fields.map(Number);
  const isBinary = magic === 'aig';
  if (variables > MAX_VARIABLE || i > MAX_INPUTS)
    throw cursor.fault(`the limits are ${MAX_VARIABLE} variables and ${MAX_INPUTS} inputs`);
  if (isBinary ? variables !== i + l + gates : variables < i + l + gates)
    throw cursor.fault(`the header has ${variables} variables, but ${i + l + gates} inputs, latches and gates`);
  return { isBinary, variables, gates, i, l, o, b, c, j, f };
}

class Parser {
  private readonly header: Header;
  private readonly numbering?: Numbering;

  constructor(
    private readonly cursor: Cursor,
    private readonly run: Run,
  ) {
    this.header = readHeader(cursor);
    const { isBinary, gates, i, l } = this.header;
    run.reserveHeap(HEAP_BYTES_PER_LINE * (i + Math.min(cursor.left, l + (isBinary ? 0 : gates))));
    if (!isBinary) this.numbering = new Numbering(cursor, run);
  }

  parse(): Circuit {
    const { header, numbering } = this;
    if (numbering) this.each(header.i, NOUNS.i, (what) => numbering.declare(this.mention(what).literal));
    const latches = this.each(header.l, NOUNS.l, (what, index) => this.latch(what, index));
    const mentions = (count: number, noun: string): Mention[] => this.each(count, noun, (what) => this.mention(what));
    const [outputs, bad, constraints] = (['o', 'b', 'c'] as const).map((key) => mentions(header[key], NOUNS[key]));
    const sizes = this.each(header.j, `the size of ${NOUNS.j}`, (what) => this.numbers(what, 1, 1, Infinity)[0]);
    const justice = sizes.map((size, index) => mentions(size, `${NOUNS.j} ${index + 1}, literal`));
    const fairness = mentions(header.f, NOUNS.f);
    const gates = numbering ? this.asciiGates(numbering) : this.binaryGates();
    const wireOf = (mention: Mention): Wire => numbering?.wireOf(mention) ?? mention.literal;
    return {
      inputs: header.i,
      latches: latches.map(({ next, reset }) => ({ next: wireOf(next), reset })),
      gates,
      outputs: outputs.map(wireOf),
      bad: bad.map(wireOf),
      constraints: constraints.map(wireOf),
      justice: justice.map((literals) => literals.map(wireOf)),
      fairness: fairness.map(wireOf),
      ...this.symbols(),
    };
  }

  /** The list grows as lines are read, as a header may promise far more than there are. */
  private each<T>(count: number, noun: string, read: (what: string, index: number) => T): T[] {
    const items: T[] = [];
    for (let index = 0; index < count; index++) items.push(read(`${noun} ${index + 1} of ${count}`, index));
    return items;
  }

  private numbers(what: string, least: number, most: number, limit = 2 * this.header.variables + 1): number[] {
    const { cursor } = this;
    this.run.tick(8);
    if (!cursor.left) throw cursor.cut(`before ${what}`);
    const fields = cursor.nextLine().split(/\s+/);
    const numbers = fields.map(Number);
    const last = numbers[numbers.length - 1];
    // A last line without its end is whole only if nothing could have followed.
    if (!cursor.isWhole && (fields.length < most || (last > 0 && 10 * last <= limit)))
      throw cursor.fault(`the file ends within ${what}`, 'it may have been cut short; if not, end the line');
    if (fields.length < least || fields.length > most || !fields.every((field) => /^\d+$/.test(field))) {
      const count = least < most ? `${least} or ${most} numbers` : most > 1 ? `${most} numbers` : 'one number';
      throw cursor.fault(`expected ${count} for ${what}`);
    }
    const beyond = numbers.find((number) => number > limit);
    if (beyond !== undefined) throw cursor.fault(`the literal ${beyond} is beyond ${limit}, the header's greatest`);
    return numbers;
  }

  private mention(what: string): Mention {
    return { literal: this.numbers(what, 1, 1)[0], line: this.cursor.line };
  }

  private latch(what: string, index: number): { next: Mention; reset?: 0 | 1 } {
    const { cursor, numbering } = this;
    const [own, literal, reset = 0] = numbering
      ? this.numbers(what, 2, 3)
      : [2 * (1 + this.header.i + index), ...this.numbers(what, 1, 2)];
    numbering?.declare(own);
    const next = { literal, line: cursor.line };
    if (reset === 0 || reset === 1) return { next, reset };
    if (reset !== own) throw cursor.fault(`a latch's reset must be 0, 1 or its own literal ${own}, not ${reset}`);
    return { next };
  }

  private asciiGates(numbering: Numbering): Int32Array {
    this.each(this.header.gates, 'gate', (what) => {
      const [own, ...operands] = this.numbers(what, 3, 3);
      numbering.declareGate(
        own,
        operands.map((literal) => ({ literal, line: this.cursor.line })),
      );
    });
    numbering.orderGates();
    return Int32Array.from(numbering.gates);
  }

  /** Each gate is two differences: from its own literal to its first operand, and from that to its second. */
  private binaryGates(): Int32Array {
    const { cursor } = this;
    const { gates: count, i, l } = this.header;
    const length = Math.min(2 * count, cursor.left);
    this.run.reserve(4 * length);
    const gates = new Int32Array(length);
    for (let at = 0; at < 2 * count; at++) {
      this.run.tick();
      const own = 2 * (1 + i + l + (at >> 1));
      const difference = cursor.binaryNumber();
      const operand = (at & 1 ? gates[at - 1] : own) - difference;
      if (difference < 0) throw cursor.cut(`within gate ${(at >> 1) + 1} of ${count}`);
      if (operand < 0 || operand === own)
        throw cursor.fault(`gate ${(at >> 1) + 1} of ${count} has an operand that is not defined before it`);
      gates[at] = operand;
    }
    return gates;
  }

  private symbols(): Pick<Circuit, 'symbols' | 'comment'> {
    const { cursor, header } = this;
    const symbols = new Map<string, string>();
    while (cursor.left) {
      this.run.tick(8);
      const line = cursor.nextLine();
      // ABC writes its own binary sections straight after the letter.
      if (/^c(?!\d)/.test(line)) return { symbols, comment: line.slice(1) + cursor.rest() };
      if (!line) continue;
      if (!cursor.isWhole)
        throw cursor.fault('the file ends within a symbol', 'it may have been cut short; if not, end the line');
      const [, letter, digits, name] = /^([ilobcjf])(\d+)\s+(.+)$/s.exec(line) ?? [];
      if (!name) {
        const hint = /^[\d\s]+$/.test(line) ? 'the header may count too few lines' : undefined;
        throw cursor.fault('expected a symbol such as "i0 name", or "c" before a comment', hint);
      }
      const [section, key] = [letter as Section, letter + Number(digits)];
      if (Number(digits) >= header[section]) throw cursor.fault(`there is no ${NOUNS[section]} ${key} to name`);
      if (symbols.has(key)) throw cursor.fault(`the ${NOUNS[section]} ${key} is named twice`);
      symbols.set(key, name);
    }
    return { symbols, comment: '' };
  }
}

export const parseAiger = (name: string, bytes: Uint8Array, run: Run): Circuit =>
  new Parser(new Cursor(name, bytes), run).parse();
