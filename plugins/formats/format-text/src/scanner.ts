import type { Layout, RowBlock, RowScanner, ScanContext } from '@tensekit/logs';
import { endOfWholeLines, LINE_FEED, RETURN } from './lines';
import { GivenPattern } from './pattern';
import { readingOf, type Reading } from './preparation';
import { Splitter } from './splitter';

/** The layout is told from so much of a file. A start without any time may be a banner, so it gets more. */
const SAMPLE_BYTES = 16 * 1024;
const LONGEST_BANNER = 256 * 1024;
const MAX_STREAM_BANNER = 4096;

/** Finds the records of a text log. */
export class TextScanner implements RowScanner {
  line = 1;
  private readonly pattern?: GivenPattern;
  private reading?: Reading;
  private hurried = false;
  private splitter?: Splitter;
  /** Whether its lines end in carriage returns alone. */
  private endsInReturns?: boolean;

  constructor(private readonly context: ScanContext) {
    this.pattern = GivenPattern.of(context.options, context.run);
    this.reading = context.resumed as Reading | undefined;
  }

  state(): Reading | undefined {
    return this.reading;
  }

  layout(): Layout | undefined {
    return this.endsInReturns ? undefined : this.splitter?.layout;
  }

  holdsRows(): boolean {
    return this.splitter?.holdsParts ?? false;
  }

  hurry(): void {
    this.hurried = true;
  }

  scan(block: RowBlock, from: number, last: boolean, quiet = false): number {
    this.mendLineEnds(block, from, last);
    const end = last ? block.inputEnd : endOfWholeLines(block, from);
    this.reading ??= this.detect(block, from, end, last || this.hurried, quiet);
    if (!this.reading) return from;
    const splitter = (this.splitter ??= new Splitter(this.context, this.reading, this.pattern));
    splitter.line = this.line;
    const at = splitter.split(block, from, end, last || quiet);
    if (last && at === end) splitter.finish(block);
    this.line = splitter.line;
    return at;
  }

  private mendLineEnds({ bytes, inputEnd }: RowBlock, from: number, last: boolean): void {
    if (this.endsInReturns === false) return;
    const input = bytes.subarray(from, inputEnd);
    if (this.endsInReturns === undefined && input.includes(LINE_FEED)) this.endsInReturns = false;
    else if (input.includes(RETURN) && (last || input.length > SAMPLE_BYTES)) this.endsInReturns = true;
    for (let at = 0; this.endsInReturns && at < input.length; at++) if (input[at] === RETURN) input[at] = LINE_FEED;
  }

  /** Nothing while more lines should be awaited. */
  private detect(block: RowBlock, from: number, end: number, last: boolean, quiet: boolean): Reading | undefined {
    const { context } = this;
    if (end === from || (!last && !context.streaming && end - from < SAMPLE_BYTES)) return undefined;
    const readingUpTo = (length: number): Reading => {
      const cut = from + length < end ? block.bytes.indexOf(LINE_FEED, from + length) : end;
      return readingOf(block.decode(from, cut), context);
    };
    const reading = readingUpTo(SAMPLE_BYTES);
    if (reading.name !== 'lines' || this.pattern?.hasTime) return reading;
    const patience = context.streaming && !context.needsTimes ? (quiet ? 0 : MAX_STREAM_BANNER) : LONGEST_BANNER;
    if (!last && end - from < patience) return undefined;
    return end - from > SAMPLE_BYTES ? readingUpTo(LONGEST_BANNER) : reading;
  }
}
