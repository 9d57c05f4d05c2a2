import type { Result } from '@tensekit/kernel';
import { markup, part, scroller, type Content, type Markup } from './markup';

type Curve = NonNullable<Result['robustnessCurve']>;
type Point = Curve[number];

const [WIDTH, HEIGHT] = [1080, 220];
const [LEFT, RIGHT, TOP, BOTTOM] = [72, WIDTH - 16, 12, HEIGHT - 28];
/** The infinities are drawn this far beyond the finite values. */
const BAND = 22;
/** With more points than this, only the least gets a dot. */
const MAX_DOTS = 120;

const numberOf = (value: Point['value']): number => (value === 'inf' ? Infinity : value === '-inf' ? -Infinity : value);
const shown = (value: number): string =>
  Number.isFinite(value) ? String(Number(value.toPrecision(6))) : value > 0 ? '∞' : '−∞';
const placeOf = ({ row, time }: Point): string => `row ${row}${time === undefined ? '' : `, time ${time}`}`;

/** Maps values to heights, and gives the values worth a mark on the axis. */
function scaleOf(values: readonly number[]): { y(value: number): number; marks: number[] } {
  const finite = [0, ...values.filter(Number.isFinite)];
  const [least, greatest] = [Math.min(...finite), Math.max(...finite)];
  const top = TOP + (values.includes(Infinity) ? BAND : 0);
  const bottom = BOTTOM - (values.includes(-Infinity) ? BAND : 0);
  function y(value: number): number {
    if (!Number.isFinite(value)) return value > 0 ? TOP : BOTTOM;
    return Math.round(bottom - (bottom - top) * (greatest > least ? (value - least) / (greatest - least) : 0.5));
  }
  const ends = [least, greatest].filter((value) => Math.abs(y(value) - y(0)) >= 14);
  return { y, marks: [0, ...ends, ...[Infinity, -Infinity].filter((value) => values.includes(value))] };
}

function chartOf(curve: Curve, lowest: Point, caption: string): Markup {
  const [first, last] = [curve[0], curve[curve.length - 1]];
  const x = ({ at }: Point): number =>
    Math.round(LEFT + (RIGHT - LEFT) * (last.at > first.at ? (at - first.at) / (last.at - first.at) : 0.5));
  const { y, marks } = scaleOf(curve.map(({ value }) => numberOf(value)));
  const height = (point: Point): number => y(numberOf(point.value));
  const label = (left: number, top: number, anchor: string, text: string): Markup =>
    markup`<text x="${left}" y="${top}" text-anchor="${anchor}" font-size="12" fill="var(--quiet)">${text}</text>`;
  const axis = marks.map((value) => [
    markup`<path d="M${LEFT} ${y(value)}H${RIGHT}" stroke="var(${value === 0 ? '--stroke' : '--line'})"/>`,
    label(LEFT - 10, y(value) + 4, 'end', shown(value)),
  ]);
  const dots = (curve.length > MAX_DOTS ? [lowest] : curve).map((point) => {
    const value = numberOf(point.value);
    return markup`<circle cx="${x(point)}" cy="${height(point)}" r="${point === lowest ? 5.5 : 3}" fill="var(${value < 0 ? '--fails' : '--accent'})"><title>${placeOf(point)}: ${shown(value)}</title></circle>`;
  });
  const line = curve.map((point) => `${x(point)},${height(point)}`).join(' ');
  return markup`<svg viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="${caption}" style="display:block;min-width:720px">
<rect x="${LEFT}" y="${y(0)}" width="${RIGHT - LEFT}" height="${BOTTOM - y(0)}" fill="var(--fails-wash)"/>${axis}
<polyline points="${line}" fill="none" stroke="var(--accent)" stroke-width="1.5" stroke-linejoin="round"/>${dots}
${label(LEFT, HEIGHT - 8, 'start', placeOf(first))}${label(RIGHT, HEIGHT - 8, 'end', placeOf(last))}</svg>`;
}

/** By how much the property holds, and how that margin moves along the log. */
export function robustnessView({ robustness, robustnessCurve: curve, cases }: Result): Content {
  if (robustness === undefined) return undefined;
  const title = `Robustness: ${shown(numberOf(robustness))}`;
  if (!curve?.length) return part('robustness', title, undefined);
  const lowest = curve.reduce((a, b) => (numberOf(b.value) < numberOf(a.value) ? b : a));
  const caption = `The margin at each row${cases ? ' of the worst case' : ''}; below 0, what is asked there fails. It is least at ${placeOf(lowest)}.`;
  return part('robustness', title, scroller('Robustness over time', chartOf(curve, lowest, caption)), caption);
}
