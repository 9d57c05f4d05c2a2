export type { RowBlock, RowFault } from './block';
export type { Columns } from './columns';
export { Dictionary } from './dictionary';
export { decodeBytes, isUtf8 } from './encoding';
export { logFlags } from './flags';
export type { Layout } from './plain/reader';
export { logReaders, type RowScanner, type ScanContext } from './reader';
export { logOfRows, writeRecord } from './records';
