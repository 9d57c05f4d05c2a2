// Why a verdict is what it is: the tree of claims, and the truth of each subformula along the input.
import type { Explanation, Place, Timeline } from '@tensekit/kernel';
import { button, element, scroller, section } from '../dom';
import type { Trail } from '../trail';
import { formulaView, truthMark } from './marks';

function placeView(place: Place, trail: Trail, visit: (spot: number) => void): HTMLElement {
  const bound = Object.entries(place.bindings ?? {}).map(([name, value]) => `${name} = ${value}`);
  const text = `at ${place.label}${bound.length ? ` with ${bound.join(', ')}` : ''}`;
  const spot = trail.spotOf(place);
  if (spot === undefined) return element('span', { class: 'place' }, text);
  return button({ class: 'place', 'data-spot': spot }, () => visit(spot), text);
}

export function explanationView(explanation: Explanation, trail: Trail, visit: (spot: number) => void): HTMLElement {
  function claimView({ formula, holds, at, note, because }: Explanation): HTMLElement {
    const remark = note && element('span', { class: 'remark' }, note);
    const words = element('div', {}, formulaView(formula), ' ', placeView(at, trail, visit), remark);
    const reasons = because.length > 0 && element('ul', {}, ...because.map(claimView));
    return element('li', {}, element('div', { class: 'claim' }, truthMark(holds), words), reasons);
  }
  return section('why', 'Why', element('ul', {}, claimView(explanation)));
}

/** A heading must be short: of `step 3 (idle)` it keeps the number, and of a date the time of day. */
const shortLabel = ({ label }: Place): string => label.replace(/^step (\d+).*/, '$1').replace(/^time (.*T)?/, '');

export function timelineView({ columns, rows }: Timeline, trail: Trail): HTMLElement {
  const spots = columns.map((place) => trail.spotOf(place));
  const headings = columns.map((place, column) =>
    element('th', { scope: 'col', title: place.label, 'data-spot': spots[column] }, shortLabel(place)),
  );
  const lines = rows.map(({ formula, values }) => {
    const cells = values.map((holds, column) => element('td', { 'data-spot': spots[column] }, truthMark(holds)));
    return element('tr', {}, element('th', { scope: 'row' }, formulaView(formula)), ...cells);
  });
  const head = element('thead', {}, element('tr', {}, element('th', { scope: 'col' }, 'subformula'), ...headings));
  return section(
    'timeline',
    'Timeline',
    scroller('Timeline', element('table', {}, head, element('tbody', {}, ...lines))),
  );
}
