// Real traces have flaws. Each kind gets one warning, which names the first span that has it.
import type { Diagnostic, Location } from '@tensekit/syntax';
import type { SpanCollector } from './collector';

const FLAWS = {
  'no-name': ['has no name'],
  'no-start': ['has no start', 'it is taken to start where it ends, or else where its trace starts'],
  'no-end': ['has no end', 'it is taken to end where it starts'],
  'end-before-start': ['ends before it starts', 'it is taken to end where it starts'],
  'repeated-id': ['has the id of an earlier span of its trace', 'both are kept, and the earlier one has the children'],
  'parent-cycle': ['is its own ancestor', 'it is taken to have no parent'],
} as const;

type Flaw = keyof typeof FLAWS;

export function locationOf({ files, lines }: SpanCollector, span: number): Location {
  const { name: file = 'input', first = 0, lineOf } = files.findLast((each) => each.first <= span) ?? {};
  const line = lineOf ? lineOf(span - first) : lines[span];
  return line ? { file, line } : { file };
}

export class Flaws {
  private readonly found = new Map<Flaw, { first: number; count: number }>();

  constructor(private readonly spans: SpanCollector) {}

  note(flaw: Flaw, span: number): void {
    const tally = this.found.get(flaw) ?? { first: span, count: 0 };
    tally.first = Math.min(tally.first, span);
    tally.count++;
    this.found.set(flaw, tally);
  }

  warnings(): Diagnostic[] {
    const { spans } = this;
    return [...this.found].map(([code, { first, count }]) => {
      const [fault, hint] = FLAWS[code];
      const [name, id] = [spans.names[first], spans.ids.text(first)];
      const facts = [name && JSON.stringify(spans.lexicon.text(name)), id && `id ${id}`].filter(Boolean).join(', ');
      const others = count > 1 ? `; the same goes for ${(count - 1).toLocaleString('en')} more` : '';
      const message = `span ${first + 1}${facts && ` (${facts})`} ${fault}${others}`;
      return { code, message, ...(hint && { hint }), location: locationOf(spans, first) };
    });
  }
}
