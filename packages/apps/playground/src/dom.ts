// The page is built from nodes and never from markup, so that names and log text stay text.
import { printable } from '@tensekit/syntax';

export type Child = Node | string | false | undefined;
type Attributes = Readonly<Record<string, string | number | boolean | undefined>>;

/** Replaces an element's content. Control characters in texts are spelled out. */
export function fill(parent: Element, ...children: Child[]): void {
  const shown = children.filter((child): child is Node | string => Boolean(child));
  parent.replaceChildren(...shown.map((child) => (typeof child === 'string' ? printable(child) : child)));
}

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined && value !== false) node.setAttribute(name, value === true ? '' : String(value));
  }
  fill(node, ...children);
  return node;
}

export function button(attributes: Attributes, action: () => void, ...children: Child[]): HTMLButtonElement {
  const node = element('button', { type: 'button', ...attributes }, ...children);
  node.addEventListener('click', action);
  return node;
}

/** A titled part of a result. */
export const section = (name: string, title: string, ...children: Child[]): HTMLElement =>
  element('section', { class: name }, element('h3', {}, title), ...children);

/** A box whose content may be wider than the page, and which the keyboard can scroll. */
export const scroller = (label: string, content: Node): HTMLElement =>
  element('div', { class: 'scroller', tabindex: 0, role: 'group', 'aria-label': label }, content);

/** An element of index.html. */
export function part<T extends HTMLElement = HTMLElement>(id: string): T {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the page has no #${id}`);
  return found as T;
}

export const grouped = (count: number): string => count.toLocaleString('en');
