import type { Location } from '@tensekit/syntax';
import { button, element, fill, part } from '../dom';
import type { Problem } from '../editor';

const MAX_LISTED = 20;

function problemView(
  { severity, message, hint, location, details = [] }: Problem,
  reveal: (at: Location) => void,
): Node {
  const { file, line, column } = location ?? {};
  const place = [file, line, column].filter(Boolean).join(':');
  return element(
    'li',
    { class: severity },
    element('strong', {}, severity),
    location && button({ class: 'place' }, () => reveal(location), place),
    element('span', {}, message),
    ...[hint, ...details].map((text) => text && element('span', { class: 'remark' }, text)),
  );
}

/** Lists errors and warnings. Each leads to its place in an editor. */
export function showProblems(problems: readonly Problem[], reveal: (location: Location) => void): void {
  const list = part('problems');
  const more = problems.length > MAX_LISTED && element('li', {}, `… and ${problems.length - MAX_LISTED} more`);
  list.hidden = !problems.length;
  fill(list, ...problems.slice(0, MAX_LISTED).map((problem) => problemView(problem, reveal)), more);
}
