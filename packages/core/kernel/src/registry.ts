import { didYouMean, InputError } from '@tensekit/syntax';
import { inject, injectable, type DependencyContainer } from './injection';
import {
  EXTENSION_POINTS,
  PLUGIN_API,
  type ExtensionPoint,
  type Extensions,
  type LazyPlugin,
  type Outline,
  type Plugin,
} from './plugin';
import { settle, type Work } from './work';

export const CONTAINER = Symbol.for('tensekit.container');
const tokenOf = (point: ExtensionPoint): symbol => Symbol.for(`tensekit.${point}`);

/** One extension of one plugin, which may not be loaded yet. */
export interface Entry<P extends ExtensionPoint> {
  readonly plugin: string;
  readonly outline: Outline<Extensions[P]> & { readonly id: string };
  load(): Work<Extensions[P]>;
}

const SINGULAR: Record<ExtensionPoint, string> = {
  logics: 'logic',
  semantics: 'semantics',
  procedures: 'procedure',
  formats: 'format',
  translations: 'translation',
  analyses: 'analysis',
  notations: 'notation',
  reporters: 'reporter',
  flags: 'flag',
};

export const causeOf = (error: unknown): string => String((error as Error | undefined)?.message ?? error);

function badPlugin(name: string, fault: string): InputError {
  return new InputError({ code: 'bad-plugin', message: `the plugin ${name} ${fault}` });
}

function vetted(plugin: Plugin): Plugin {
  if (plugin.api === PLUGIN_API) return plugin;
  const kernel = `this kernel offers version ${PLUGIN_API}`;
  throw badPlugin(plugin.name, `was written for version ${plugin.api} of the kernel's plugin API, and ${kernel}`);
}

function loaderOf(plugin: Plugin | LazyPlugin): () => Work<Plugin> {
  let loaded = 'outline' in plugin ? undefined : vetted(plugin);
  return function* () {
    if (loaded) return loaded;
    let candidate: Plugin;
    try {
      candidate = yield* settle((plugin as LazyPlugin).load());
    } catch (error) {
      throw badPlugin(plugin.name, `could not be loaded: ${causeOf(error)}`);
    }
    return (loaded = vetted(candidate));
  };
}

/** The names under which an extension is found. Semantics of different logics may share an id; so may a procedure for `sat` and one for models. */
function keysOf(point: ExtensionPoint, outline: { readonly id: string; logics?: unknown; task?: unknown }): string[] {
  if (point === 'flags') return [];
  const name = `the ${SINGULAR[point]} "${outline.id}"`;
  if (point === 'procedures' && outline.task === 'sat') return [`${name} for sat`];
  return point === 'semantics' ? (outline.logics as string[]).map((logic) => `${name} of ${logic}`) : [name];
}

/** The extensions of one checker, kept in its own container. */
@injectable()
export class Registry {
  private readonly owners = new Map<string, string>();
  private readonly lists = new Map<ExtensionPoint, readonly unknown[]>();

  constructor(@inject(CONTAINER) private readonly container: DependencyContainer) {}

  install(plugin: Plugin | LazyPlugin): void {
    const loadPlugin = loaderOf(plugin);
    for (const point of EXTENSION_POINTS) {
      const outlines = ('outline' in plugin ? plugin.outline : plugin)[point] ?? [];
      if (!Array.isArray(outlines)) throw badPlugin(plugin.name, `must give its ${point} as a list`);
      outlines.forEach((outline: { id: string }, index) => {
        if (typeof outline?.id !== 'string') throw badPlugin(plugin.name, `has a ${SINGULAR[point]} without an id`);
        for (const key of keysOf(point, outline)) this.claim(key, plugin.name);
        function* load(): Work<unknown> {
          const extension = (yield* loadPlugin())[point]?.[index];
          if (extension?.id !== outline.id) throw badPlugin(plugin.name, 'does not match its outline');
          return extension;
        }
        this.container.register(tokenOf(point), { useValue: { plugin: plugin.name, outline, load } });
      });
    }
    this.lists.clear();
  }

  all<P extends ExtensionPoint>(point: P): readonly Entry<P>[] {
    const token = tokenOf(point);
    if (!this.lists.has(point))
      this.lists.set(point, this.container.isRegistered(token) ? this.container.resolveAll(token) : []);
    return this.lists.get(point) as readonly Entry<P>[];
  }

  /** The extension that a user names, or an error that offers the nearest. */
  named<P extends ExtensionPoint>(point: P, id: string): Entry<P> {
    const entry = this.all(point).find(({ outline }) => outline.id === id);
    if (entry) return entry;
    throw new InputError({
      code: `unknown-${SINGULAR[point]}`,
      message: `no installed ${SINGULAR[point]} is called ${JSON.stringify(id)}`,
      hint: didYouMean(
        id,
        this.all(point).map(({ outline }) => outline.id),
      ),
    });
  }

  *loadAll<P extends ExtensionPoint>(point: P): Work<Extensions[P][]> {
    const extensions: Extensions[P][] = [];
    for (const entry of this.all(point)) extensions.push(yield* entry.load());
    return extensions;
  }

  private claim(key: string, plugin: string): void {
    const owner = this.owners.get(key);
    if (owner !== undefined) throw badPlugin(plugin, `adds ${key}, which the plugin ${owner} adds already`);
    this.owners.set(key, plugin);
  }
}
