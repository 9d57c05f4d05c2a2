import type { Finding } from '@tensekit/kernel';
import { amount } from '../text';
import { svgOf, waterfallsOf } from '../waterfall/picture';
import { markup, part, scroller, type Content } from './markup';

const OPEN_TRACES = 3;

/** A waterfall for each failing trace, as far as the evidence describes them. */
export function tracesView(finding: Finding): Content {
  const views = waterfallsOf(finding).map((waterfall) => scroller('Waterfall', svgOf([waterfall])));
  const { violations: { count = 0 } = {}, cases: { failing = 0 } = {} } = finding.result;
  const hidden = views.slice(OPEN_TRACES);
  const rest =
    hidden.length > 0 && markup`<details><summary>${amount(hidden.length, 'more trace')}</summary>${hidden}</details>`;
  const shown = views.length < failing ? `; the first ${views.length} traces are shown` : '';
  const caption = `${amount(count, 'span')} ${count === 1 ? 'breaks' : 'break'} the property${shown}.`;
  return views.length > 0 && part('traces', 'Traces', [views.slice(0, OPEN_TRACES), rest], caption);
}
