export * from './dfa';
export * from './graphs';
export * from './omega';
