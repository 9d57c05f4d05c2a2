import type { Explanation, Finding } from '@tensekit/kernel';
import { breachedWord, isBreach, isWord } from '@tensekit/models';
import { claimsOf } from '../claims';
import { abridged, clipped, valueText, varyingIn } from '../text';
import { markup, part, table, type Markup } from './markup';
import { formulaView, truthOf } from './reasons';

const MAX_POINTS = 16;
const MAX_BARS = 30;

interface Bar extends Explanation {
  readonly from: number;
  readonly to: number;
}

/** The index that a point of an unrolled lasso repeats. */
const folded = (point: number, length: number, loop: number | undefined): number =>
  point < length || loop === undefined ? point : loop + ((point - loop) % (length - loop));

/** What to call each point of the track: a state's name or values, or a row. */
function pointNamer({ result, question, evidence }: Finding): (point: number) => string {
  const model = question?.model;
  if (isWord(model)) {
    const word = isBreach(evidence) ? breachedWord(model, evidence) : model;
    return (point) => `row ${word.row(folded(point, word.length, word.loop?.start))}`;
  }
  const { path = [], loop } = result.witness ?? result.example ?? {};
  const varying = [...varyingIn(path)];
  return (point) => {
    const view = path[folded(point, path.length, loop)] ?? '';
    return typeof view === 'string' ? view : varying.map((name) => valueText(view[name])).join(' ');
  };
}

/** The claims about intervals as bars under the track; nothing if the explanation has none. */
export function intervalsView(finding: Finding): Markup | undefined {
  const bars = claimsOf(finding.result.explanation)
    .flatMap((claim): Bar[] =>
      claim.at.interval ? [{ ...claim, from: claim.at.interval[0], to: claim.at.interval[1] }] : [],
    )
    .slice(0, MAX_BARS);
  if (!bars.length) return undefined;
  const ends = bars.flatMap(({ from, to }) => [from, to]);
  const length = Math.max(...ends.map((end) => end + 1), finding.result.witness?.path?.length ?? 0);
  const points = abridged(length, MAX_POINTS, ends);
  // A column is a point, or else a stretch that is left out.
  const columns = points.flatMap((point, index) =>
    index && point > points[index - 1] + 1 ? [undefined, point] : point,
  );
  const nameOf = pointNamer(finding);
  const track = columns.map((point) =>
    point === undefined
      ? markup`<th scope="col" class="gap">…</th>`
      : markup`<th scope="col" class="point" title="${clipped(nameOf(point), 200)}">${point}<small>${clipped(nameOf(point), 14)}</small></th>`,
  );
  const blank = (count: number): Markup[] => Array.from({ length: count }, () => markup`<td></td>`);
  const rows = bars.map(({ formula, holds, from, to }) => {
    const [first, last] = [columns.indexOf(from), columns.indexOf(to)];
    const bar = markup`<td colspan="${last - first + 1}" class="${truthOf(holds)}"><span class="bar">${holds ? '✓' : '✕'} [${from},${to}]</span></td>`;
    return markup`<tr><th scope="row">${formulaView(formula)}</th>${blank(first)}${bar}${blank(columns.length - 1 - last)}</tr>`;
  });
  const caption = 'The intervals of the track that the explanation names.';
  return part(
    'intervals grid',
    'Intervals',
    table('Intervals', [markup`<th scope="col">track</th>`, track], rows),
    caption,
  );
}
