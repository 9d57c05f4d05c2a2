import { badOption, choiceOption, flagOption, type Flag, type Options } from '@tensekit/kernel';
import { inInputUnit, type TimeScale } from '@tensekit/models';
import { InputError, parseRational, SECONDS_PER_UNIT, type Rational, type TimeUnit } from '@tensekit/syntax';

export const monitorFlags: readonly Flag[] = [
  {
    id: 'clock',
    value: 'CLOCK',
    title: 'what makes time pass: "rows" (the default), or also the "wall" clock, which notices silence',
    commands: ['monitor'],
  },
  {
    id: 'lateness',
    value: 'TIME',
    title: 'wait so long for rows that come out of order, such as 2s',
    commands: ['monitor'],
  },
];

export interface Settings {
  readonly wallClock: boolean;
  /** In the input's unit. */
  readonly lateness?: Rational;
  readonly openEnd: boolean;
  readonly skipsBadRows: boolean;
  readonly explains: boolean;
  readonly robustness: boolean;
}

function latenessOf(given: unknown, scale: TimeScale): Rational {
  const [, digits = '', unit = ''] = /^(\d*\.?\d+)\s*([a-z]*)$/.exec(String(given).trim()) ?? [];
  const value = parseRational(digits);
  if (!value || (unit && !Object.hasOwn(SECONDS_PER_UNIT, unit)))
    throw badOption('lateness', 'a duration such as 2s', given);
  return inInputUnit({ value, unit: (unit as TimeUnit) || undefined }, scale);
}

export function settingsOf(options: Options, scale: TimeScale | undefined): Settings {
  const wallClock = choiceOption(options, 'clock', ['rows', 'wall']) === 'wall';
  const lateness = options.lateness ?? undefined;
  if (!scale && (wallClock || lateness !== undefined)) {
    const message = `${wallClock ? '--clock wall' : '--lateness'} needs times, and the input has none`;
    throw new InputError({ code: 'no-times', message, hint: 'name the column of times with --time COL' });
  }
  return {
    wallClock,
    lateness: scale && lateness !== undefined ? latenessOf(lateness, scale) : undefined,
    openEnd: flagOption(options, 'openEnd'),
    skipsBadRows: flagOption(options, 'skipBadRows'),
    explains: flagOption(options, 'explain'),
    robustness: flagOption(options, 'robustness'),
  };
}
