import { outlineOf, type Plugin } from '@tensekit/kernel';
import { join } from 'node:path';
import { ROOT, type Project } from './workspace';

export const CATALOGUE = join(ROOT, 'packages/apps/toolkit/src/catalogue.ts');

/** One entry of the toolkit's catalogue. `exported` is what the plugin's package exports. */
export function catalogueEntry({ manifest }: Project, exported: Record<string, unknown>): string {
  const factory = manifest.tensekit?.plugin ?? '';
  const points = Object.entries(outlineOf((exported[factory] as () => Plugin)())).map(
    ([point, outlines]) =>
      `      ${point}: [\n${outlines.map((o) => `        ${JSON.stringify(o)},\n`).join('')}      ],\n`,
  );
  return `  {
    name: '${manifest.name}',
    load: async () => (await import('${manifest.name}')).${factory}(),
    outline: {
${points.join('')}    },
  },
`;
}

export function catalogueText(entries: readonly string[]): string {
  return `// Written by \`npm run sync\` from the plugins themselves.
import type { LazyPlugin } from '@tensekit/kernel';

// prettier-ignore
export const catalogue: readonly LazyPlugin[] = [
${entries.join('')}];
`;
}
