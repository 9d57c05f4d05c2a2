import { escaped } from '../text';

/** HTML that is safe to insert as it is. */
export interface Markup {
  readonly html: string;
}

export type Content = Markup | string | number | false | undefined | readonly Content[];

function htmlOf(content: Content): string {
  if (content === undefined || content === false) return '';
  if (typeof content !== 'object') return escaped(String(content));
  return 'html' in content ? content.html : content.map(htmlOf).join('');
}

/** A template tag that escapes every text put into it. */
export const markup = (parts: TemplateStringsArray, ...contents: Content[]): Markup => ({
  html: parts.reduce((html, part, index) => html + htmlOf(contents[index - 1]) + part),
});

/** A box that scrolls, by keyboard too, where its content is too large. */
export const scroller = (label: string, content: Content): Markup =>
  markup`<div class="scroller" tabindex="0" role="group" aria-label="${label}">${content}</div>`;

export const part = (kind: string, title: string, content: Content, caption?: string): Markup =>
  markup`<section class="${kind}"><h3>${title}</h3>${caption && markup`<p class="quiet">${caption}</p>`}${content}</section>\n`;

export const table = (label: string, head: Content, rows: readonly Content[]): Markup =>
  scroller(label, markup`<table><thead><tr>${head}</tr></thead><tbody>${rows}</tbody></table>`);

export const headings = (titles: readonly (string | false)[]): Content =>
  titles.map((title) => title !== false && markup`<th scope="col">${title}</th>`);
