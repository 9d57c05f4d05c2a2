import { Stop, type Run } from '@tensekit/kernel';
import { InputError } from '@tensekit/syntax';
import { CostBound } from './cost';
import { Matcher } from './matcher';
import { parsePattern } from './parser';
import { Program } from './program';
import { requiredLiteral, type Tree } from './tree';

/** A regular expression. Without a run, a match that takes more than about a second ends in a `Stop`. */
export interface Pattern {
  /** The number of each named group. */
  readonly names: ReadonlyMap<string, number>;
  /** A text that every match holds: in some letter case, if the pattern ignores case. */
  readonly literal?: string;
  test(text: string, run?: Run): boolean;
  /** The first match, and then its groups. */
  exec(text: string, run?: Run): readonly (string | undefined)[] | undefined;
}

/** The built-in engine cannot be stopped, so it gets a text only if this many steps are sure to do: some milliseconds. */
const MAX_NATIVE_STEPS = 2e7;
/** Its worst case is charged at this rate, so that the clock is still read several times a second. */
const NATIVE_STEPS_PER_TICK = 2 ** 14;
const TICKS_WITHOUT_RUN = 5e6;

function fixedBudget(source: string): Pick<Run, 'tick' | 'reserve'> {
  let left = TICKS_WITHOUT_RUN;
  const tick = (steps = 1): void => {
    if ((left -= steps) < 0) throw new Stop(`the regular expression /${source}/ takes too many steps`);
  };
  return { tick, reserve: (bytes) => tick(bytes / 256) };
}

export class SafePattern implements Pattern {
  readonly names: ReadonlyMap<string, number>;
  readonly literal?: string;
  private readonly tree: Tree;
  private readonly native: RegExp;
  private readonly program: Program;
  private readonly bound: CostBound;
  /** By the length of a text, rounded up. */
  private readonly worstCases = new Map<number, number>();

  constructor(
    private readonly source: string,
    private readonly flags: string,
  ) {
    this.tree = parsePattern(source, flags);
    this.native = new RegExp(source, flags);
    this.program = new Program(this.tree, flags);
    this.bound = new CostBound(this.tree.root, flags);
    this.names = this.tree.names;
    this.literal = requiredLiteral(this.tree.root);
  }

  test(text: string, run?: Run): boolean {
    return this.isCheap(text, run) ? this.native.test(text) : this.execSafely(text, run) !== undefined;
  }

  exec(text: string, run?: Run): readonly (string | undefined)[] | undefined {
    return this.isCheap(text, run) ? (this.native.exec(text) ?? undefined) : this.execSafely(text, run);
  }

  execSafely(text: string, run?: Run): (string | undefined)[] | undefined {
    const { literal, flags } = this;
    if (literal !== undefined && !flags.includes('i') && !text.includes(literal)) return undefined;
    const ends = new Matcher(this.program, flags, text, run ?? fixedBudget(this.source)).search();
    if (!ends) return undefined;
    return Array.from({ length: this.tree.groupCount }, (_, group) =>
      ends[2 * group] < 0 ? undefined : text.slice(ends[2 * group], ends[2 * group + 1]),
    );
  }

  private isCheap({ length }: string, run: Run | undefined): boolean {
    const rounded = length | (length < 4096 ? 7 : 4095);
    let steps = this.worstCases.get(rounded);
    if (steps === undefined) this.worstCases.set(rounded, (steps = this.bound.stepsFor(rounded)));
    const cheap = steps <= MAX_NATIVE_STEPS;
    run?.tick(cheap ? 1 + ((steps / NATIVE_STEPS_PER_TICK) | 0) : 1);
    return cheap;
  }
}

/** `flags` may hold `i`, `m`, `s` and `u`. It throws an `InputError` for a bad pattern. */
export function compilePattern(source: string, flags = ''): Pattern {
  try {
    if (/[^imsu]/.test(flags)) throw new SyntaxError('its flags may be i, m, s and u');
    return new SafePattern(source, flags);
  } catch (error) {
    if ((error as Error).name !== 'SyntaxError') throw error;
    const cause = (error as Error).message.split(': ').pop()?.toLowerCase();
    throw new InputError({ code: 'bad-regex', message: `the regular expression /${source}/ is bad: ${cause}` });
  }
}
