import { mayBeEmpty, type Node, type Repeat, type Tree } from './tree';

const MAX_INSTRUCTIONS = 200_000;

/** Tells a character or an anchor by the built-in engine, and keeps the answers for the first characters. */
export class Probe {
  private readonly pattern: RegExp;
  private readonly known = new Int8Array(0x800);

  constructor(source: string, flags: string) {
    this.pattern = new RegExp(source, `${flags}y`);
  }

  holdsAt(text: string, at: number): boolean {
    this.pattern.lastIndex = at;
    return this.pattern.test(text);
  }

  takes(text: string, at: number): boolean {
    const code = text.charCodeAt(at);
    if (code >= this.known.length) return this.holdsAt(text, at);
    return (this.known[code] ||= this.holdsAt(text, at) ? 1 : -1) > 0;
  }
}

/** Registers hold positions: first the two ends of each group, then the marks. */
export interface Instruction {
  /**
   * `fork` goes on at `a`, and at `b` if that fails; `mark` puts the position in the register `a`; `moved` fails if it
   * is still that; `close` sets the group `b` from the mark `a` to here; `clear` unsets the groups from `a` up to `b`;
   * `look` runs what follows up to its `accept`, and goes on at `a`; `again` reads the text of the group `a`.
   */
  readonly op: 'take' | 'anchor' | 'fork' | 'jump' | 'mark' | 'moved' | 'close' | 'clear' | 'look' | 'again' | 'accept';
  a: number;
  b: number;
  readonly probe?: Probe;
  readonly backward?: boolean;
  readonly negated?: boolean;
  /** Of a fork whose fate depends on the position alone: its number among those. */
  readonly memo?: number;
  /** The mark of the nearest repeat around a fork whose round must not be empty. Until that has moved, it matters too. */
  readonly pending?: number;
}

export class Program {
  readonly code: Instruction[] = [];
  registers: number;
  memos = 0;
  private readonly probes = new Map<string, Probe>();
  private readonly marks = new Map<Node, number>();
  private backward = false;
  private looking = false;
  private pending?: number;

  constructor(
    private readonly tree: Tree,
    private readonly flags: string,
  ) {
    this.registers = 2 * tree.groupCount;
    this.add({ kind: 'group', index: 0, body: tree.root });
    this.emit('accept');
    if (this.code.some(({ op }) => op === 'again')) this.memos = 0;
  }

  private emit(op: Instruction['op'], a = 0, b = 0, more: Partial<Instruction> = {}): Instruction {
    if (this.code.length >= MAX_INSTRUCTIONS) throw new SyntaxError('its counted repeats are too large');
    const { probe, negated, memo, pending } = more;
    const instruction = { op, a, b, probe, backward: this.backward, negated, memo, pending };
    this.code.push(instruction);
    return instruction;
  }

  private fork(): Instruction {
    const memo = this.looking ? undefined : this.memos++;
    return this.emit('fork', this.code.length + 1, this.code.length + 1, { memo, pending: this.pending });
  }

  private markOf(node: Node): number {
    if (!this.marks.has(node)) this.marks.set(node, this.registers++);
    return this.marks.get(node) as number;
  }

  private add(node: Node): void {
    switch (node.kind) {
      case 'character':
      case 'anchor': {
        const probe = this.probes.get(node.source) ?? new Probe(node.source, this.flags);
        this.probes.set(node.source, probe);
        return void this.emit(node.kind === 'anchor' ? 'anchor' : 'take', 0, 0, { probe });
      }
      case 'sequence':
        return (this.backward ? node.parts.toReversed() : node.parts).forEach((part) => this.add(part));
      case 'choice':
        return this.addChoice(node.parts);
      case 'group':
        this.emit('mark', this.markOf(node));
        this.add(node.body);
        return void this.emit('close', this.markOf(node), node.index);
      case 'look':
        return this.addLook(node);
      case 'reference':
        return void this.emit('again', typeof node.group === 'number' ? node.group : this.tree.names.get(node.group));
      case 'repeat':
        return this.addRepeat(node);
    }
  }

  private addChoice(parts: readonly Node[]): void {
    const exits = parts.slice(0, -1).map((part) => {
      const fork = this.fork();
      this.add(part);
      const exit = this.emit('jump');
      fork.b = this.code.length;
      return exit;
    });
    this.add(parts[parts.length - 1]);
    for (const exit of exits) exit.a = this.code.length;
  }

  private addLook({ behind, negated, body }: Extract<Node, { kind: 'look' }>): void {
    const { backward, looking } = this;
    const look = this.emit('look', 0, 0, { negated });
    [this.backward, this.looking] = [behind, true];
    this.add(body);
    this.emit('accept');
    [this.backward, this.looking] = [backward, looking];
    look.a = this.code.length;
  }

  private addRepeat(node: Repeat): void {
    const { min, max, lazy } = node;
    for (let round = 0; round < min; round++) this.addRound(node, false);
    const forks: Instruction[] = [];
    const start = this.code.length;
    for (let round = min; round < (max === Infinity ? min + 1 : max); round++) {
      forks.push(this.fork());
      this.addRound(node, mayBeEmpty(node.body));
    }
    if (max === Infinity) this.emit('jump', start);
    for (const fork of forks) fork[lazy ? 'a' : 'b'] = this.code.length;
  }

  private addRound(node: Repeat, mustMove: boolean): void {
    const { pending, code } = this;
    const start = code.length;
    if (node.groups[0] < node.groups[1]) this.emit('clear', ...node.groups);
    if (mustMove) this.emit('mark', (this.pending = this.markOf(node)));
    this.add(node.body);
    if (mustMove) this.emit('moved', this.markOf(node));
    // An empty round still counts toward the limit on size.
    if (code.length === start) this.emit('jump', start + 1);
    this.pending = pending;
  }
}
