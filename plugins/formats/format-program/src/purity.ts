// Notices when the user's code asks for chance or for the time. Calling it twice would show that only now and then.

/** Whether the user's code is running, and what it has asked for. JavaScript runs one call at a time, so one will do. */
export const watch: { armed: boolean; caught?: Error } = { armed: false };

function note(source: string): void {
  if (watch.armed) watch.caught ??= new Error(`it calls ${source}`);
}

function spied<F extends object>(original: F, source: string): F {
  return new Proxy(original, {
    apply(target, self, args) {
      note(source);
      return Reflect.apply(target as () => unknown, self, args);
    },
    construct(target, args, newTarget) {
      if (!args.length) note(`new ${source}`);
      return Reflect.construct(target as () => unknown, args, newTarget);
    },
  });
}

function replace(owner: object, name: string, source: string): () => void {
  const own = Object.getOwnPropertyDescriptor(owner, name);
  const value = spied(Reflect.get(owner, name) as object, source);
  Reflect.defineProperty(owner, name, { value, configurable: true, writable: true });
  return () => void (own ? Reflect.defineProperty(owner, name, own) : Reflect.deleteProperty(owner, name));
}

/** Makes a synchronous call with the sources of chance and time under watch. They work as ever. */
export function watchingSources<T>(call: () => T): T {
  const undo = [
    replace(Math, 'random', 'Math.random()'),
    replace(Date, 'now', 'Date.now()'),
    replace(globalThis, 'Date', 'Date()'),
    replace(performance, 'now', 'performance.now()'),
  ];
  try {
    return call();
  } finally {
    watch.armed = false;
    watch.caught = undefined;
    for (const restore of undo) restore();
  }
}
