import type {
  Analysis,
  Flag,
  Format,
  Logic,
  Notation,
  Procedure,
  Reporter,
  Semantics,
  Translation,
} from './interfaces';

/** Raised only when a plugin written for the kernel before could no longer work. */
export const PLUGIN_API = 1;

/** What plugins can add, by the field that lists it. */
export interface Extensions {
  readonly logics: Logic;
  readonly semantics: Semantics;
  readonly procedures: Procedure;
  readonly formats: Format;
  readonly translations: Translation;
  readonly analyses: Analysis;
  readonly notations: Notation;
  readonly reporters: Reporter;
  readonly flags: Flag;
}

export type ExtensionPoint = keyof Extensions;

export const EXTENSION_POINTS: readonly ExtensionPoint[] = [
  'logics',
  'semantics',
  'procedures',
  'formats',
  'translations',
  'analyses',
  'notations',
  'reporters',
  'flags',
];

type Contributions = { readonly [P in ExtensionPoint]?: readonly Extensions[P][] };

export interface Plugin extends Contributions {
  /** The package's name. Errors use it. */
  readonly name: string;
  readonly api: number;
}

const OUTLINE_FIELDS = [
  'id',
  'title',
  'rank',
  'task',
  'logics',
  'semantics',
  'models',
  'joinsLater',
  'needs',
  'extensions',
  'claim',
  'hops',
  'cost',
  'value',
  'repeats',
  'commands',
  'reading',
  'implies',
] as const;

/** The plain data of an extension: enough to list it, and to tell when it is needed. */
export type Outline<T> = T extends unknown
  ? {
      readonly [
        K in keyof T as K extends (typeof OUTLINE_FIELDS)[number]
          ? T[K] extends (...args: never[]) => unknown
            ? never
            : K
          : never
      ]: T[K];
    }
  : never;

export type PluginOutline = { readonly [P in ExtensionPoint]?: readonly Outline<Extensions[P]>[] };

/** A plugin whose code is loaded when one of its extensions is first needed. */
export interface LazyPlugin {
  readonly name: string;
  readonly outline: PluginOutline;
  load(): Plugin | Promise<Plugin>;
}

export function definePlugin(plugin: Omit<Plugin, 'api'>): Plugin {
  return { ...plugin, api: PLUGIN_API };
}

/** The outline that a `LazyPlugin` for this plugin needs. */
export function outlineOf(plugin: Plugin): PluginOutline {
  const outline = (extension: object): object =>
    Object.fromEntries(
      OUTLINE_FIELDS.map((field) => [field, (extension as Record<string, unknown>)[field]]).filter(
        ([, value]) => value !== undefined && typeof value !== 'function',
      ),
    );
  const points = EXTENSION_POINTS.filter((point) => plugin[point]?.length);
  return Object.fromEntries(points.map((point) => [point, plugin[point]?.map(outline)]));
}
