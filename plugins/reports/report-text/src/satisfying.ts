import type { StateView } from '@tensekit/kernel';
import { printable } from '@tensekit/syntax';
import { indented } from './style';
import { changes } from './witness';

interface Satisfying {
  readonly count: number | string;
  readonly reachable: number | string;
  readonly states: readonly StateView[];
}

export function satisfyingLines({ count, reachable, states }: Satisfying): string[] {
  const grouped = (figure: bigint | number | string): string => BigInt(figure).toLocaleString('en');
  const more = BigInt(count) - BigInt(states.length);
  return [
    `it holds in ${grouped(count)} of ${grouped(reachable)} reachable state${reachable === 1 ? '' : 's'}${count ? ':' : ''}`,
    ...indented([
      ...states.map((state) => printable(changes(state))),
      ...(more > 0 ? [`… and ${grouped(more)} more; --max-satisfying lists more`] : []),
    ]),
  ];
}
