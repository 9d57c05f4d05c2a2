// The code of a thread on which procedures run beside those of the command's own.
import { loadPlugin, nodeHost } from '@tensekit/files';
import { serveThread } from '@tensekit/kernel';
import { createToolkit } from '@tensekit/toolkit';
import { workerData } from 'node:worker_threads';
import type { ThreadData } from './threads';

const { port, plugins } = workerData as ThreadData;
const checker = Promise.all(plugins.map(loadPlugin)).then((loaded) => createToolkit({ plugins: loaded.flat() }));

port.on(
  'message',
  serveThread({
    host: nodeHost(),
    procedure: async (id) => (await checker).extension('procedures', id),
    send: (reply) => port.postMessage(reply),
  }),
);
