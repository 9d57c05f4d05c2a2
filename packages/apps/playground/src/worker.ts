// The Web Worker: the kernel with every built-in plugin that runs in a browser, each fetched when it is first needed.
import { definePlugin, type LazyPlugin, type Plugin, type Source } from '@tensekit/kernel';
import { InputError } from '@tensekit/syntax';
import { builtIns, createToolkit } from '@tensekit/toolkit';
import { Desk } from './desk';
import type { Reply, Request } from './protocol';

/** From the build: the names of the plugins that need Node. */
declare const NODE_ONLY_PLUGINS: readonly string[];

const reply = (message: Reply): void => postMessage(message);

/** Takes the place of a built-in that needs Node. It refuses that one's files, lest they pass for text logs. */
function standIn({ name, outline }: LazyPlugin): Plugin {
  const read = (source: Source): never => {
    const message = 'the playground runs no code, so it cannot read this file';
    throw new InputError({ code: 'unknown-format', message, location: { file: source.name }, hint: 'use tense check' });
  };
  return definePlugin({ name, formats: outline.formats?.map((format) => ({ ...format, read })) });
}

const checker = createToolkit({
  plugins: builtIns()
    .filter(({ name }) => NODE_ONLY_PLUGINS.includes(name))
    .map(standIn),
});
const desk = new Desk(checker);

async function answer(request: Request): Promise<Reply> {
  if (request.type === 'check') return { type: 'ended', ending: await desk.check(request.inquiry) };
  const { ticket, reporter, index } = request;
  try {
    return { type: 'rendered', ticket, text: await desk.render(reporter, index) };
  } catch (error) {
    return { type: 'rendered', ticket, failure: (error as Error).message };
  }
}

checker.events.subscribe((event) => reply({ type: 'event', event }));
addEventListener('message', ({ data }: MessageEvent<Request>) => void answer(data).then(reply).catch(reportError));
reply({ type: 'ready', offerings: desk.offerings });
