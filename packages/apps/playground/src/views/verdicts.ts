import type { Result } from '@tensekit/kernel';
import { button, element, scroller } from '../dom';
import type { Offerings } from '../protocol';
import { badge, formulaView } from './marks';

/** The results of each property. With all semantics asked for, they follow one another. */
function byProperty(results: readonly Result[]): Result[][] {
  const rows: Result[][] = [];
  for (const result of results) {
    const row = rows.at(-1);
    if (row?.every(({ name, semantics }) => name === result.name && semantics !== result.semantics)) row.push(result);
    else rows.push([result]);
  }
  return rows;
}

function propertyCell({ name, formula }: Result): HTMLElement {
  const title = name !== formula && element('span', { class: 'name' }, name);
  return element('th', { scope: 'row' }, title, formula !== undefined && formulaView(formula));
}

function semanticsHeading(id: string, results: readonly Result[], offerings?: Offerings): HTMLElement {
  const logic = results.find(({ semantics }) => semantics === id)?.logic ?? '';
  const title = offerings?.semantics.find((one) => one.id === id && one.logics.includes(logic))?.title;
  return element('th', { scope: 'col', title }, id);
}

/** A row for each property, and a column for each semantics if some property has several. */
export function verdictTable(
  results: readonly Result[],
  offerings: Offerings | undefined,
  choose: (index: number) => void,
): HTMLElement {
  const rows = byProperty(results);
  const sideBySide = rows.length < results.length;
  const columns = [...new Set(results.map(({ semantics = '' }) => semantics))];

  function verdictCell(result: Result | undefined): HTMLElement {
    if (!result) return element('td', { class: 'quiet' }, '–');
    const index = results.indexOf(result);
    const label = `${[result.name, result.semantics].filter(Boolean).join(', ')}: ${result.verdict}`;
    return element(
      'td',
      {},
      button({ 'data-result': index, 'aria-label': label }, () => choose(index), badge(result.verdict)),
    );
  }

  function rowView(row: readonly Result[]): HTMLElement {
    const cells = sideBySide
      ? columns.map((column) => verdictCell(row.find(({ semantics = '' }) => semantics === column)))
      : [element('td', { class: 'quiet' }, row[0].logic), verdictCell(row[0])];
    const title = propertyCell(row[0]);
    title.addEventListener('click', () =>
      choose(results.indexOf(row.find(({ verdict }) => verdict !== 'holds') ?? row[0])),
    );
    return element('tr', {}, title, ...cells);
  }

  const headings = sideBySide
    ? columns.map((column) => semanticsHeading(column, results, offerings))
    : ['logic', 'verdict'].map((title) => element('th', { scope: 'col' }, title));
  const head = element('thead', {}, element('tr', {}, element('th', { scope: 'col' }, 'property'), ...headings));
  return scroller('Verdicts', element('table', {}, head, element('tbody', {}, ...rows.map(rowView))));
}
