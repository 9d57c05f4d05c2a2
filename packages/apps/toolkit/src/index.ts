import { createChecker, type Checker, type CheckerSettings, type LazyPlugin } from '@tensekit/kernel';
import { catalogue } from './catalogue';

/** Every built-in plugin. The code of each is loaded when a checker first needs it. */
export const builtIns = (): LazyPlugin[] => [...catalogue];

/** A checker with every built-in plugin, and with those given. One that has a built-in's name replaces it. */
export function createToolkit(settings: Partial<CheckerSettings> = {}): Checker {
  const given = settings.plugins ?? [];
  const kept = catalogue.filter((builtIn) => !given.some(({ name }) => name === builtIn.name));
  return createChecker({ ...settings, plugins: [...kept, ...given] });
}
