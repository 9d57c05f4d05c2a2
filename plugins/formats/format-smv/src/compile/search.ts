import { and, domainSet, INPUT, isWide, NEXT, type Read, type Term } from '@tensekit/smv';
import type { Step } from '../solve/plan';
import { Choices } from './choices';
import type { Registers } from './layout';
import { Program } from './program';

/** How the generated search reports to its owner. */
export interface Listener {
  /** Takes the first `count` solutions of `batch`: each is the words of the next state, then those of the inputs. */
  take(batch: Int32Array, count: number): void;
  tick(steps: number): void;
  /** Must throw. The registers hold the values under which `fault` is true. */
  refuse(fault: Term): never;
}

export const BATCH_SIZE = 128;
const TRIES_PER_TICK = 1024;
const FUNCTION_LENGTH = 5000;
const LOOPS_PER_FUNCTION = 8;

/** A plan in the parts that are compiled differently. */
interface Shaped {
  /** The tests on the present state that it opens with. */
  readonly guard: Term;
  /** Variables that keep their value or get a constant, and so are written all at once. */
  readonly plain: readonly (Step & { kind: 'set' })[];
  readonly rest: readonly Step[];
}

/** Which bits of one word come from the present state, which are constant ones, and which the plan sets at all. */
interface WordWrite {
  readonly word: number;
  readonly kept: number;
  readonly bits: number;
  readonly written: number;
}

function shaped(steps: readonly Step[]): Shaped {
  const isGuard = ({ kind, term }: Step): boolean => kind === 'test' && !(term.uses & (INPUT | NEXT));
  const firstRefusal = steps.findIndex(({ kind }) => kind === 'refuse');
  const guards = new Set(steps.slice(0, firstRefusal < 0 ? undefined : firstRefusal).filter(isGuard));
  const isPlain = (step: Step): step is Step & { kind: 'set' } =>
    step.kind === 'set' &&
    (step.term === step.read.variable.now || (step.term.op === 'constant' && !isWide(step.read.type)));
  const withValues = (step: Step): Step =>
    step.kind === 'choose' && !step.term && isWide(step.read.type)
      ? { ...step, term: domainSet(step.read.variable) }
      : step;
  return {
    guard: and([...guards].flatMap(({ term }) => term ?? [])),
    plain: steps.filter(isPlain),
    rest: steps.filter((step) => !guards.has(step) && !isPlain(step)).map(withValues),
  };
}

class SearchWriter {
  private readonly program: Program;
  private readonly listener: string;
  /** The solutions in the batch, and the tries left until the next tick. */
  private readonly counters: string;
  private readonly batch: string;
  private readonly emit: string;

  constructor(
    private readonly plans: readonly Shaped[],
    private readonly registers: Registers,
    listener: Listener,
  ) {
    const program = new Program(
      plans.flatMap(({ guard, rest }) => [guard, ...rest.flatMap(({ term }) => term ?? [])]),
      registers,
    );
    const cells = [
      ...Array.from(registers.next, (_, i) => `next[${i}]`),
      ...Array.from(registers.input, (_, i) => `input[${i}]`),
    ];
    this.program = program;
    this.listener = program.share(listener);
    this.counters = program.share(new Int32Array(2));
    this.batch = program.share(new Int32Array(BATCH_SIZE * cells.length));
    const count = `${this.counters}[0]`;
    const occupied = [...registers.states.occupied, ...registers.inputs.occupied];
    const writes = cells.map((cell, i) => (occupied[i] ? `${this.batch}[at+${i}]=${cell};` : '')).join('');
    this.emit = program.define(
      `const at=${count}*${cells.length};${writes}if(++${count}===${BATCH_SIZE}){${this.flush()}}`,
    );
  }

  build(): () => void {
    const calls: string[] = [];
    let body = '';
    for (const plan of this.plans) {
      body += `if(${this.program.expression(plan.guard)}){${this.newChoice()}${this.plainWrites(plan)}${this.sequence(plan.rest)}}\n`;
      if (body.length < FUNCTION_LENGTH) continue;
      calls.push(this.program.define(body));
      body = '';
    }
    return this.program.build(`${this.counters}[0]=0;${calls.join(';')};${body}${this.flush()}`);
  }

  private flush(): string {
    return `${this.listener}.take(${this.batch},${this.counters}[0]);${this.counters}[0]=0;`;
  }

  private newChoice(): string {
    return this.program.remembers ? 'clock[1]++;' : '';
  }

  private plainWrites({ plain, rest }: Shaped): string {
    const { access } = this.program;
    const words = new Map<string, WordWrite>();
    const note = (read: Read, isKept: boolean, bits: number): void => {
      for (const { cell, word, mask } of access.cellsOf(read)) {
        const old = words.get(cell) ?? { kept: 0, bits: 0, written: 0 };
        words.set(cell, {
          word,
          kept: old.kept | (isKept ? mask : 0),
          bits: old.bits | bits,
          written: old.written | mask,
        });
      }
    };
    for (const { read, term } of plain) note(read, term === read.variable.now, access.patternOf(read, term)?.bits ?? 0);
    for (const step of rest) if ('read' in step) note(step.read, false, 0);
    const write = ([cell, { word, kept, bits, written }]: [string, WordWrite]): string => {
      // The variables that the plan leaves alone were given values by the caller.
      const given =
        (cell.startsWith('input') ? this.registers.inputs : this.registers.states).occupied[word] & ~written;
      return `${cell}=${kept ? `now[${word}]&${kept}|` : ''}${given ? `${cell}&${given}|` : ''}${bits};`;
    };
    return [...words].map(write).join('');
  }

  /** Built from the last step back, each wrapping those after it. */
  private sequence(steps: readonly Step[]): string {
    let code = `${this.emit};`;
    let loops = 0;
    for (let i = steps.length - 1; i >= 0; i--) {
      const step = steps[i];
      code = step.kind === 'choose' ? this.loop(step.read, step.term, code) : this.statement(step, code);
      if (step.kind === 'choose') loops++;
      if (code.length < FUNCTION_LENGTH && loops < LOOPS_PER_FUNCTION) continue;
      code = `${this.program.define(code)};`;
      loops = 0;
    }
    return code;
  }

  private statement(step: Exclude<Step, { kind: 'choose' }>, then: string): string {
    const { program } = this;
    const value = program.expression(step.term);
    if (step.kind === 'set') return program.access.store(step.read, program.access.encode(step.read, value)) + then;
    if (step.kind === 'test') return `if(${value}){${then}}`;
    return `if(${value})${this.listener}.refuse(${program.share(step.term)});${then}`;
  }

  private loop(read: Read, values: Term | undefined, then: string): string {
    const { program } = this;
    const tries = `${this.counters}[1]`;
    const body = (code: string): string =>
      `{if(--${tries}<0){${tries}=${TRIES_PER_TICK};${this.listener}.tick(${TRIES_PER_TICK})}${this.newChoice()}${program.access.store(read, code)}${then}}`;
    if (!values) return `for(let i=0;i<${read.variable.domain.size};i++)${body('i')}`;
    const choices = program.share(new Choices(read.variable));
    return `{const set=${choices}.start();${program.members(values)}for(let i=0,count=set.finish();i<count;i++)${body('set.codes[i]')}}`;
  }
}

/** A function that finds the solutions of each plan in turn, for the state in the registers. */
export function compileSearch(
  plans: readonly (readonly Step[])[],
  registers: Registers,
  listener: Listener,
): () => void {
  return new SearchWriter(plans.map(shaped), registers, listener).build();
}
