import type { CommandSpec } from '../command';
import { batch, worker } from './batch';
import { check } from './check';
import { equiv, sat, translate } from './formulas';
import { inspect } from './inspect';
import { monitor } from './monitor';
import { newPlugin } from './new-plugin';
import { playground } from './playground';
import { plugins } from './plugins';

export const COMMANDS: readonly CommandSpec[] = [
  check,
  monitor,
  inspect,
  sat,
  equiv,
  translate,
  batch,
  worker,
  playground,
  plugins,
  newPlugin,
];
