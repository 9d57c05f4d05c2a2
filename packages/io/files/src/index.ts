export {
  followSource,
  resumableSource,
  type FollowSettings,
  type LogPlace,
  type ResumableSettings,
  type ResumableSource,
} from './follow';
export { nodeHost } from './host';
export { fileError, fileSource, loadProperties, stdinSource } from './sources';
export { importFile, loadPlugin, resolvePlugin, type PluginModule } from './plugins';
