import { definePlugin, readText, type Format, type Model, type Plugin } from '@tensekit/kernel';
import { deadlockFlag } from '@tensekit/models';
import { listingOf } from './listing';
import { modelOf } from './model';
import { parseDot } from './parser';

const MAX_FILE_BYTES = 64 * 2 ** 20;

const format: Format = {
  id: 'dot',
  title: 'Kripke structures drawn in the DOT language of Graphviz, and the state graphs of TLC',
  extensions: ['.dot', '.gv'],
  recognises: (text) => (/^[ \t]*(strict\s+)?(di)?graph(\s+(\w+|"[^"\n]*"))?\s*\{/im.test(text) ? 0.9 : 0),
  async read(source, context): Promise<Model> {
    const file = { name: source.name, text: await readText(source, MAX_FILE_BYTES, context.run) };
    return modelOf(listingOf(parseDot(file, context.run), file, context));
  },
};

export const dot = (): Plugin =>
  definePlugin({ name: '@tensekit/format-dot', formats: [format], flags: [deadlockFlag] });
