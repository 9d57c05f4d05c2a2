// The code of a worker thread.
import { loadPlugin, nodeHost } from '@tensekit/files';
import { ofType, type Host, type Result } from '@tensekit/kernel';
import { createToolkit } from '@tensekit/toolkit';
import { parentPort } from 'node:worker_threads';
import { Performer } from './performer';
import type { Group, Task } from './tasks';
import type { Order, Sign, ThreadSettings } from './thread';

const ALIVE_INTERVAL_MS = 200;

const send = (sign: Sign): void => parentPort?.postMessage(sign);

/** A run looks at its memory as long as it counts its steps, so each look is a sign of life. */
function signalling(host: Host): Host {
  let lastSign = 0;
  return {
    ...host,
    memory() {
      if (Date.now() - lastSign > ALIVE_INTERVAL_MS) {
        lastSign = Date.now();
        send({ type: 'alive' });
      }
      return host.memory?.() ?? { used: 0 };
    },
  };
}

async function createPerformer({ plugins = [], threads = 1 }: ThreadSettings): Promise<Performer> {
  const loaded = await Promise.all(plugins.map(loadPlugin));
  const checker = createToolkit({ plugins: loaded.flat(), host: signalling(nodeHost({ threads })) });
  checker.events.pipe(ofType('progress')).subscribe(send);
  return new Performer(checker, () => send({ type: 'loaded' }));
}

let performer: Performer | undefined;
let group: Group | undefined;

/** An order with settings and no task only starts the thread. */
export async function obey(order: Order): Promise<Result | undefined> {
  performer ??= await createPerformer(order.settings ?? {});
  group = order.group ?? group;
  if (!order.task) return undefined;
  const task: Task = order.grouped ? { ...order.task, group } : order.task;
  // A plugin's result may hold what cannot cross to another thread; a result line is JSON anyway.
  const result = await performer.perform(task);
  return result && JSON.parse(JSON.stringify(result));
}
