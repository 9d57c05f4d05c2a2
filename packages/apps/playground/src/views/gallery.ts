import { button, element, fill, part } from '../dom';
import { GALLERY, type Example, type Shelf } from '../gallery';

/** Fills the dialog of examples, and lets its button open it. */
export function setUpGallery(open: (example: Example) => void): void {
  const dialog = part<HTMLDialogElement>('gallery');

  function card(example: Example): HTMLElement {
    const choose = (): void => {
      dialog.close();
      open(example);
    };
    return button(
      { class: 'card' },
      choose,
      element('strong', {}, example.title),
      element('span', {}, example.summary),
    );
  }

  function shelfView({ title, source, examples }: Shelf): HTMLElement {
    const cards = element('div', { class: 'cards' }, ...examples.map(card));
    return element('section', {}, element('h3', {}, title), source && element('p', { class: 'quiet' }, source), cards);
  }

  fill(part('shelves'), ...GALLERY.map(shelfView));
  part('examples').addEventListener('click', () => dialog.showModal());
  // A click on the backdrop has the dialog itself as its target.
  dialog.addEventListener('click', ({ target }) => target === dialog && dialog.close());
}
