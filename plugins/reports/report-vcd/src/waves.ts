import type { StateView, Value, Witness } from '@tensekit/kernel';

/** One variable along a path. */
export interface Wave {
  readonly name: string;
  readonly type: 'wire' | 'integer' | 'string';
  readonly width: number;
  /** Such as `[3:0]`. */
  readonly range?: string;
  /** For each step: binary digits, `x` where there is no value, or a text. */
  readonly values: readonly string[];
}

type Column = readonly (Value | undefined)[];

/** SMV's spelling of a word that is too large for a number, as in `-0sd64_9007199254740993`. */
const WORD = /^(-?)0[us]d(\d+)_(\d+)$/;
const BIT = /^(.+)\[(\d+)\]$/;

const binary = (value: bigint, width: number): string => BigInt.asUintN(width, value).toString(2).padStart(width, '0');

function columnsOf(views: readonly StateView[], length: number, plainName: string): Map<string, Column> {
  const columns = new Map<string, (Value | undefined)[]>();
  views.forEach((view, step) => {
    for (const [name, value] of Object.entries(typeof view === 'string' ? { [plainName]: view } : view)) {
      const column = columns.get(name) ?? new Array<Value | undefined>(length).fill(undefined);
      column[step] = value;
      columns.set(name, column);
    }
  });
  return columns;
}

function waveOf(name: string, column: Column): Wave {
  const given = column.filter((value) => value !== undefined);
  const spelled = (spell: (value: Value) => string): string[] =>
    column.map((value) => (value === undefined ? 'x' : spell(value)));
  if (given.every((value) => typeof value === 'boolean'))
    return { name, type: 'wire', width: 1, values: spelled((value) => String(Number(value))) };
  if (!given.every((value) => Number.isSafeInteger(value) || WORD.test(String(value))))
    return { name, type: 'string', width: 1, values: spelled(String) };
  const widthOf = (value: Value): number =>
    Number(WORD.exec(String(value))?.[2] ?? (value === (Number(value) | 0) ? 32 : 64));
  const width = given.reduce((most: number, value) => Math.max(most, widthOf(value)), 0);
  const values = spelled((value) => binary(BigInt(String(value).replace(WORD, '$1$3')), width));
  return { name, type: width === 32 ? 'integer' : 'wire', width, values };
}

/** Makes one vector of single bits whose indices have no gap. */
function withVectors(waves: readonly Wave[]): Wave[] {
  const groups = new Map<string | Wave, Wave[]>();
  for (const wave of waves) {
    const key = (wave.type === 'wire' && wave.width === 1 ? BIT.exec(wave.name)?.[1] : undefined) ?? wave;
    const group = groups.get(key) ?? [];
    group.push(wave);
    groups.set(key, group);
  }
  const indexOf = ({ name }: Wave): number => Number(BIT.exec(name)?.[2]);
  return [...groups].flatMap(([name, bits]) => {
    if (typeof name !== 'string') return bits;
    const [high] = bits.sort((a, b) => indexOf(b) - indexOf(a)).map(indexOf);
    if (bits.length < 2 || bits.some((bit, i) => indexOf(bit) !== high - i)) return bits;
    const values = bits[0].values.map((_, step) => bits.map((bit) => bit.values[step]).join(''));
    return { name, type: 'wire' as const, width: bits.length, range: `[${high}:${high - bits.length + 1}]`, values };
  });
}

export function wavesOf({ path = [], inputs = [], loop }: Witness): Wave[] {
  const columns = [...columnsOf(path, path.length, 'state'), ...columnsOf(inputs, path.length, 'action')];
  if (loop !== undefined) columns.push(['tense_loop', path.map((_, step) => step >= loop)]);
  return withVectors(columns.map(([name, column]) => waveOf(name, column)));
}
