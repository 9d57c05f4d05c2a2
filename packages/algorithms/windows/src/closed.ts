import type { Run } from '@tensekit/kernel';
import { compileTest, type Bits, type TermSource, type Word } from '@tensekit/models';
import type { Formula } from '@tensekit/syntax';
import { selectionOf } from './selection';
import { windowSource } from './sliding';

const ROWS_BETWEEN_TICKS = 4096;

/**
 * Visits each event of a finite word, in order, with what `compile` makes of a test that reads no variable.
 * `operands` holds the truth of the test's operands.
 */
export function sweepTest(
  { word, node, operands, run }: { word: Word; node: Formula; operands: readonly Bits[]; run: Run },
  compile: (source: TermSource<number>) => (event: number) => void,
): void {
  const offsets = word.cases?.offsets ?? [0, word.length];
  let first = 0;
  const visit = compile(
    windowSource(node, {
      word,
      run,
      firstOfCase: () => first,
      select: (operand) => selectionOf(operands[operand], word.length),
    }),
  );
  for (let index = 1; index < offsets.length; index++) {
    first = offsets[index - 1];
    for (let event = first, end = offsets[index]; event < end; event++) {
      visit(event);
      if (event % ROWS_BETWEEN_TICKS === 0) run.tick(ROWS_BETWEEN_TICKS);
    }
  }
}

/** Where a test with windows, which reads no variable, holds. */
export function bitsOfTest(word: Word, node: Formula, operands: readonly Bits[], run: Run): Bits {
  const bits = new Int32Array((word.length + 31) >>> 5);
  sweepTest({ word, node, operands, run }, (source) => {
    const test = compileTest(node, source);
    return (event) => {
      if (test(event)) bits[event >>> 5] |= 1 << event;
    };
  });
  return bits;
}
