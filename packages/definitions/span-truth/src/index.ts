export { blame, type Blame } from './blame';
export { SpanJudge, type SpanPoint } from './judge';
