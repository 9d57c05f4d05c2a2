export { judgeConnective, modalityOf, toBasic, type BasicRelation, type Side } from './basic';
export { answer, call, type Call } from './calls';
export { Elements, liesWithin, type Element } from './elements';
export { Findings } from './findings';
export { Memo } from './memo';
export { strictProcedure, type Problem } from './procedure';
export { breadthFirst, nodesOf, Search } from './search';
export { isTrackOf, structureOf, type Structure, type Track } from './structure';
