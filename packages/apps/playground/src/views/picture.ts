import { element, fill, scroller } from '../dom';

/** Unless it `isOpen`, a picture is drawn only when it is asked for, as Graphviz is larger than all the rest of the page. */
export function pictureView(title: string, draw: () => Promise<string>, isOpen = false): HTMLElement {
  const body = element('div');
  const details = element('details', { class: 'picture' }, element('summary', {}, title), body);
  async function show(): Promise<void> {
    fill(body, element('p', { class: 'quiet' }, 'Drawing…'));
    try {
      // As an image, an SVG runs no script and loads nothing.
      const src = `data:image/svg+xml,${encodeURIComponent(await draw())}`;
      fill(body, scroller(title, element('img', { src, alt: title })));
    } catch (error) {
      fill(body, element('p', { class: 'quiet' }, `It cannot be drawn: ${(error as Error).message}.`));
    }
  }
  details.addEventListener('toggle', () => void show(), { once: true });
  details.open = isOpen;
  return details;
}
