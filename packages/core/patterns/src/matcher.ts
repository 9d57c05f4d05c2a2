/**
 * A backtracking matcher that follows the ECMAScript specification, and remembers the forks that it has tried at each
 * position. A second visit can only fail as the first did, so the work is the program's size times the text's length.
 */
import type { Run } from '@tensekit/kernel';
import type { Instruction, Program } from './program';

const STEPS_PER_TICK = 16;
const LARGE_STACK = 2 ** 20;

const isPair = (text: string, at: number): boolean => (text.codePointAt(at) ?? 0) > 0xffff;
const escaped = (text: string): string => text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');

export class Matcher {
  private readonly registers: Int32Array;
  private readonly tried?: Uint8Array;
  private readonly unicode: boolean;
  /** Pairs: a place in the program and a position to go back to, or a register (inverted) and its earlier value. */
  private stack = new Int32Array(16);
  private top = 0;
  private steps = 0;

  constructor(
    private readonly program: Program,
    private readonly flags: string,
    private readonly text: string,
    private readonly run: Pick<Run, 'tick' | 'reserve'>,
  ) {
    const bytes = program.memos * ((text.length >>> 3) + 1);
    run.reserve(bytes);
    run.tick(bytes >>> 8);
    this.tried = bytes ? new Uint8Array(bytes) : undefined;
    this.registers = new Int32Array(program.registers).fill(-1);
    this.unicode = flags.includes('u');
  }

  /** The ends of the groups in the first match. */
  search(): Int32Array | undefined {
    const { text } = this;
    for (let at = 0; at <= text.length; at += this.unicode && isPair(text, at) ? 2 : 1)
      if (this.attempt(0, at)) return this.registers;
    return undefined;
  }

  /** If it fails, the registers are as before. If not, the stack holds what would undo it. */
  private attempt(start: number, from: number): boolean {
    const { code } = this.program;
    const base = this.top;
    for (let pc = start, at = from; ;) {
      if (++this.steps % STEPS_PER_TICK === 0) this.run.tick();
      const instruction = code[pc];
      const { op } = instruction;
      if (op === 'accept') return true;
      if (op === 'fork' && !this.wasTried(instruction, at)) this.push(instruction.b, at);
      else at = this.step(instruction, pc, at);
      pc = op === 'fork' || op === 'jump' || op === 'look' ? instruction.a : pc + 1;
      while (at < 0) {
        if (this.top === base) return false;
        const value = this.stack[--this.top];
        pc = this.stack[--this.top];
        if (pc < 0) this.registers[~pc] = value;
        else at = value;
      }
    }
  }

  /** The position after an instruction, or -1 if it fails. */
  private step(instruction: Instruction, pc: number, at: number): number {
    const { op, a, b } = instruction;
    const { registers } = this;
    switch (op) {
      case 'take':
        return this.take(instruction, at);
      case 'anchor':
        return instruction.probe?.holdsAt(this.text, at) ? at : -1;
      case 'mark':
        this.set(a, at);
        return at;
      case 'moved':
        return registers[a] === at ? -1 : at;
      case 'close':
        this.set(2 * b, Math.min(registers[a], at));
        this.set(2 * b + 1, Math.max(registers[a], at));
        return at;
      case 'clear':
        for (let group = a; group < b; group++) this.set(2 * group, -1);
        return at;
      case 'look':
        return this.look(pc, at) === !instruction.negated ? at : -1;
      case 'again':
        return this.again(instruction, at);
      default:
        return op === 'jump' ? at : -1;
    }
  }

  private take({ probe, backward }: Instruction, at: number): number {
    const { text, unicode } = this;
    if (!backward) return at < text.length && probe?.takes(text, at) ? at + (unicode && isPair(text, at) ? 2 : 1) : -1;
    const start = at - (unicode && isPair(text, at - 2) ? 2 : 1);
    return start >= 0 && probe?.takes(text, start) ? start : -1;
  }

  /** A look-around is never resumed, so of its part of the stack only the registers' earlier values stay. */
  private look(pc: number, at: number): boolean {
    let kept = this.top;
    if (!this.attempt(pc + 1, at)) return false;
    const { stack } = this;
    for (let entry = kept; entry < this.top; entry += 2) {
      if (stack[entry] >= 0) continue;
      stack[kept++] = stack[entry];
      stack[kept++] = stack[entry + 1];
    }
    this.top = kept;
    return true;
  }

  private again({ a, backward }: Instruction, at: number): number {
    const { text, registers, flags } = this;
    if (registers[2 * a] < 0) return at;
    const wanted = text.slice(registers[2 * a], registers[2 * a + 1]);
    const start = backward ? at - wanted.length : at;
    const end = start + wanted.length;
    if (start < 0 || end > text.length || (this.unicode && isPair(text, (backward ? start : end) - 1))) return -1;
    this.run.tick(wanted.length >>> 4);
    const same = text.startsWith(wanted, start) || (flags.includes('i') && this.equalsInAnyCase(wanted, start));
    return same ? (backward ? start : end) : -1;
  }

  private equalsInAnyCase(wanted: string, start: number): boolean {
    for (const character of wanted) {
      const other = this.text.slice(start, (start += character.length));
      this.run.tick();
      if (other !== character && !new RegExp(escaped(character), this.flags).test(other)) return false;
    }
    return true;
  }

  private wasTried({ memo, pending }: Instruction, at: number): boolean {
    const { tried } = this;
    if (!tried || memo === undefined || (pending !== undefined && this.registers[pending] === at)) return false;
    const byte = (at >>> 3) * this.program.memos + memo;
    const before = tried[byte];
    tried[byte] |= 1 << (at & 7);
    return tried[byte] === before;
  }

  private set(register: number, value: number): void {
    this.push(~register, this.registers[register]);
    this.registers[register] = value;
  }

  private push(first: number, second: number): void {
    if (this.top === this.stack.length) {
      if (this.top >= LARGE_STACK) this.run.reserve(8 * this.top);
      const larger = new Int32Array(4 * this.top);
      larger.set(this.stack);
      this.stack = larger;
    }
    this.stack[this.top++] = first;
    this.stack[this.top++] = second;
  }
}
