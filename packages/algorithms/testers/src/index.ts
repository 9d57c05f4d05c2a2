export { forLassos, withoutTester, withTester } from './compose';
export { testerOf, type Observer, type Tester } from './tester';
export { continued, tightened } from './traces';
