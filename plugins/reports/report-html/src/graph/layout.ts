import type { Viz } from '@viz-js/viz';

let graphviz: Promise<Viz> | undefined;

/** The graph as SVG. Graphviz is large, so it is loaded at the first call. */
export async function layOut(dot: string): Promise<string> {
  graphviz ??= import('@viz-js/viz').then(({ instance }) => instance());
  const svg = (await graphviz).renderString(dot, { format: 'svg' });
  // The titles and comments hold only the nodes' numbers, and a page with several graphs must not repeat an id.
  return svg
    .slice(svg.indexOf('<svg'))
    .replace(/<title>[^<]*<\/title>\n?|<!--[^>]*-->\n?/g, '')
    .replace(/<g id="[^"]*"/g, '<g');
}
