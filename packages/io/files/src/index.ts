export { followSource, type FollowSettings } from './follow';
export { nodeHost } from './host';
export { fileError, fileSource, loadProperties, stdinSource } from './sources';
export { importFile, loadPlugin, resolvePlugin, type PluginModule } from './plugins';
