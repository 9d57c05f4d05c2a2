import type { StateView, Witness } from '@tensekit/kernel';
import { printable } from '@tensekit/syntax';
import type { Style } from './style';

/** A longer witness is cut in the middle; `--json` has all of it. */
const MAX_STEPS = 200;

interface Moment {
  readonly labels?: readonly string[];
  readonly time?: string | number;
  readonly interval?: string;
  readonly data?: string;
  readonly fields?: Readonly<Record<string, string>>;
}

/** A state's name, or those of its values that differ from the state before. */
export function changes(state: StateView, before?: StateView): string {
  if (typeof state === 'string') return state;
  const changed = Object.entries(state).filter(([name, value]) => typeof before !== 'object' || before[name] !== value);
  const spelled = (value: unknown): unknown => (typeof value === 'boolean' ? String(value).toUpperCase() : value);
  return changed.map(([name, value]) => `${name} = ${spelled(value)}`).join(', ');
}

function numbered(steps: readonly string[], loop: number | undefined, style: Style): string[] {
  const width = String(steps.length - 1).length;
  const last = steps.length - 1;
  const margin = (index: number): string => {
    if (loop === undefined) return '';
    if (index < loop) return '   ';
    return index === loop ? (loop === last ? '↻  ' : '┌▶ ') : index === last ? '└─ ' : '│  ';
  };
  const lines: string[] = [];
  let skipped = 0;
  steps.forEach((text, index) => {
    if (index >= MAX_STEPS / 2 && index <= last - MAX_STEPS / 2 && index !== loop) return void skipped++;
    if (skipped) lines.push(style.dim(`… ${skipped} steps; --json has them all`));
    skipped = 0;
    lines.push(`${style.yellow(margin(index))}${style.dim(String(index).padStart(width))}  ${text}`);
  });
  return lines;
}

function pathLines({ path = [], loop, end, inputs }: Witness, style: Style): string[] {
  const steps = path.map((state, index) => {
    const choice = inputs?.[index] === undefined ? '' : printable(changes(inputs[index]));
    return (
      (printable(changes(state, path[index - 1])) || style.dim('no change')) + (choice && style.dim(`  then ${choice}`))
    );
  });
  const remarks = [
    loop !== undefined && `, looping back to step ${loop}`,
    end !== undefined && `; the interval [0,${end}] fails`,
  ];
  return [`counterexample${remarks.filter(Boolean).join('')}:`, ...numbered(steps, loop, style)];
}

function exampleLines(witness: Witness, style: Style): string[] {
  const { kind, events, segments, loop } = witness as {
    kind?: string;
    events?: Moment[];
    segments?: Moment[];
    loop?: unknown;
  };
  const { start, period } = (loop ?? {}) as { start?: number; period?: string };
  const steps = (events ?? segments)?.map(({ labels = [], time, interval, data, fields = {} }) => {
    const parts = [
      interval ?? (time !== undefined && `at ${time}`),
      `{${labels.join(', ')}}`,
      data !== undefined && `data ${data}`,
      changes(fields),
    ];
    return printable(parts.filter(Boolean).join('  '));
  });
  if (!steps) return [printable(JSON.stringify(witness))];
  const repeat =
    start === undefined
      ? ''
      : `, looping back to ${start}${period === undefined ? '' : `, each round ${period} later`}`;
  return [`${kind}${repeat}:`, ...numbered(steps, start, style)];
}

export function witnessLines(witness: Witness, style: Style): string[] {
  return witness.path ? pathLines(witness, style) : exampleLines(witness, style);
}
