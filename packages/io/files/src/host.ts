import type { Host } from '@tensekit/kernel';
import { createRequire } from 'node:module';
import { totalmem } from 'node:os';
import type { Context, Script } from 'node:vm';
import { roomUnderCaps } from './caps';
import { oldSpaceLimit } from './heap-limit';

/** V8 gives up well before the last byte, and a growing table needs its old and its new size at once. */
const USABLE_HEAP = 0.75;
const USABLE_MEMORY = 0.75;

/** Under a cap, a heap that cannot grow kills the process. A small one may double between two looks. */
const spareFor = (heapBytes: number): number => 8 * 2 ** 20 + Math.min(heapBytes, 64 * 2 ** 20 + heapBytes / 4);

// These modules take milliseconds to load, and a quick run never needs them.
const builtIn = createRequire(process.execPath);
const v8 = (): typeof import('node:v8') => builtIn('node:v8');
const vm = (): typeof import('node:vm') => builtIn('node:vm');
const workers = (): typeof import('node:worker_threads') => builtIn('node:worker_threads');

function exposeCollector(): () => void {
  v8().setFlagsFromString('--expose-gc');
  return vm().runInNewContext('gc');
}

const LONGEST_TIMEOUT = 2 ** 31 - 1;
let caller: { readonly script: Script; readonly context: Context } | undefined;

/** Only a script can be given a time limit, so a script makes the call. */
function callWithin<T>(milliseconds: number, call: () => T): { value: T } | undefined {
  const { script, context } = (caller ??= { script: new (vm().Script)('call()'), context: vm().createContext() });
  const timeout = Math.min(Math.ceil(milliseconds), LONGEST_TIMEOUT);
  context.call = call;
  try {
    return { value: script.runInContext(context, { timeout, displayErrors: false }) };
  } catch (error) {
    if ((error as NodeJS.ErrnoException | undefined)?.code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') return undefined;
    throw error;
  } finally {
    context.call = undefined;
  }
}

/**
 * Tells a checker how much memory there is, so that a run ends in `unknown` before the process is killed.
 * Where several `threads` check at once, each counts only its own memory, and has an equal share.
 */
export function nodeHost({ threads }: { threads?: number } = {}): Host {
  let heapLimit: number | undefined;
  let collect: (() => void) | undefined;
  return {
    defaultMemory: (USABLE_MEMORY * Math.min(totalmem(), process.constrainedMemory() || Infinity)) / (threads ?? 1),
    callWithin,
    memory() {
      const heap = v8().getHeapStatistics();
      heapLimit ??= oldSpaceLimit(
        heap.heap_size_limit,
        [process.env.NODE_OPTIONS, ...process.execArgv].join(' '),
        workers().resourceLimits.maxOldGenerationSizeMb,
      );
      return {
        used: threads ? heap.total_heap_size + heap.external_memory : process.memoryUsage.rss(),
        left: roomUnderCaps() - spareFor(heap.total_heap_size),
        heapUsed: heap.used_heap_size,
        heapLeft: USABLE_HEAP * heapLimit - heap.used_heap_size,
      };
    },
    collectGarbage() {
      collect ??= exposeCollector();
      collect();
      // The buffers that one collection finds are released in the background; a second waits for that.
      collect();
    },
  };
}
