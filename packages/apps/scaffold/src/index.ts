export { builtInPlugin, standalonePlugin, type Files } from './packages';
