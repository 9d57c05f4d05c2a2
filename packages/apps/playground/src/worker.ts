// The Web Worker: the kernel with every built-in plugin that runs in a browser, each fetched when it is first needed.
import { definePlugin } from '@tensekit/kernel';
import { createToolkit } from '@tensekit/toolkit';
import { Desk } from './desk';
import type { Reply, Request } from './protocol';

/** From the build: the names of the plugins that need Node. */
declare const NODE_ONLY_PLUGINS: readonly string[];

const reply = (message: Reply): void => postMessage(message);

// An empty plugin takes the place of the built-in that has its name.
const checker = createToolkit({ plugins: NODE_ONLY_PLUGINS.map((name) => definePlugin({ name })) });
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
