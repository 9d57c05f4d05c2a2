export type { SymbolicBoard } from './board';
export type { Cells } from './painter';
export { solveOnBoard, type Refutation, type Setting } from './solve';
