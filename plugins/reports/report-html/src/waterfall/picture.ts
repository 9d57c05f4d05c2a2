// Traces as waterfalls in SVG: a row for each span, with a bar from its start to its end.
import type { Finding, Report } from '@tensekit/kernel';
import { formatTime } from '@tensekit/models';
import { durationOf, formatLength, isSpanBreach, isSpans, lengthOf, startOf, type Spans } from '@tensekit/spans';
import { markup, type Content, type Markup } from '../page/markup';
import { amount, clipped, titleOf } from '../text';
import { rowsOf } from './rows';

const WIDTH = 860;
const MARGIN = 12;
const LINE = 22;
const INDENT = 12;
const MAX_INDENTATION = 110;
const BARS = { left: 370, width: 390 };
/** Of the monospaced font. */
const LETTER = 7.25;
const LETTERS_IN_A_LINE = Math.floor((WIDTH - 2 * MARGIN) / LETTER);
const MAX_REASON_LINES = 3;
const MAX_PICTURES = 40;

const STYLE = `
.fall{--back:#fff;--words:#1b1f2b;--dim:#5d6578;--rule:#dfe2ea;--bar:#8891a7;font:12px ui-monospace,Menlo,Consolas,'DejaVu Sans Mono',monospace}
.fall .broken{--words:#b9202f;--bar:#b9202f;--back:#fde9ea}.fall .blamed{--words:#855400;--bar:#d08a00;--back:#fdf2d7}
@media screen and (prefers-color-scheme:dark){.fall{--back:#171a23;--words:#e4e7ef;--dim:#9aa3b8;--rule:#2d3241;--bar:#687085}
.fall .broken{--words:#ff959c;--bar:#ff959c;--back:#411d24}.fall .blamed{--words:#f2c462;--bar:#f2c462;--back:#3a2f14}}
.fall text{fill:var(--words)}.fall .dim{fill:var(--dim)}.fall .back{fill:var(--back)}.fall .bar{fill:var(--bar)}.fall line{stroke:var(--rule)}`;

/** One trace, with what to mark in it. */
export interface Waterfall {
  readonly spans: Spans;
  readonly trace: number;
  readonly title?: string;
  readonly failing: readonly number[];
  readonly blamed: readonly number[];
  readonly reason?: string;
}

/** One for each failing trace that the evidence describes. */
export function waterfallsOf({ question, evidence }: Finding): Waterfall[] {
  const spans = question?.model;
  if (!isSpans(spans) || !isSpanBreach(evidence)) return [];
  const described = evidence.traces ?? [{ failing: [evidence.span], blamed: [] }];
  return described.map((marks) => ({ ...marks, spans, trace: spans.traces.of[marks.failing[0]] }));
}

const text = (x: number, content: Content, kind = '', anchor = 'start'): Markup =>
  markup`<text x="${x}" y="15" class="${kind}" text-anchor="${anchor}">${content}</text>`;

const gap = (count: number): Markup[] =>
  count ? [text(MARGIN + 2 * INDENT, `… ${amount(count, 'span')}`, 'dim')] : [];

function wrapped(words: string): string[] {
  const lines = clipped(words, MAX_REASON_LINES * (LETTERS_IN_A_LINE - 12));
  return lines.match(new RegExp(`\\S.{0,${LETTERS_IN_A_LINE - 1}}(?=\\s|$)|\\S{${LETTERS_IN_A_LINE}}`, 'gsu')) ?? [];
}

function spanLine(
  { spans, failing, blamed }: Waterfall,
  span: number,
  indentation: number,
  xOf: (ticks: number | bigint) => number,
): Markup {
  const { times } = spans;
  const [role, sign] = failing.includes(span) ? ['broken', '✕'] : blamed.includes(span) ? ['blamed', '▸'] : ['', ''];
  const left = MARGIN + 2 * INDENT + indentation;
  const room = Math.floor((BARS.left - left - MARGIN) / LETTER);
  const [name, service] = [spans.text('name', span) ?? '(no name)', spans.text('service', span) ?? ''];
  const number = ` ${span + 1}`;
  const shown = clipped(name, room - number.length);
  const spare = room - shown.length - number.length;
  const aside = number + (service && spare > 3 ? clipped(` ${service}`, spare) : '');
  const [from, to] = [xOf(times.start[span]), xOf(times.end[span])];
  const length = formatLength(durationOf(times, span), times);
  const tip = `span ${span + 1}: ${clipped(name, 300)}${service && ` in ${clipped(service, 100)}`}, at ${formatTime(startOf(times, span), times)} for ${length}`;
  return markup`<g class="${role}"><title>${tip}</title>${role && markup`<rect class="back" width="${WIDTH}" height="${LINE}"/>`}${text(MARGIN, sign)}${text(left, [shown, markup`<tspan class="dim">${aside}</tspan>`])}<rect class="bar" x="${from.toFixed(1)}" y="6" width="${Math.max(2, to - from).toFixed(1)}" height="10" rx="2"/>${text(WIDTH - MARGIN, clipped(length, 12), role ? '' : 'dim', 'end')}</g>`;
}

function linesOf(waterfall: Waterfall): Markup[] {
  const { spans, trace, title, failing, blamed, reason } = waterfall;
  const { times, traces } = spans;
  const { rows, skippedBelow } = rowsOf(spans, trace, [...failing.slice(0, 1), ...blamed.slice(0, 20), ...failing]);
  const first = rows.map(({ span }) => span).reduce((a, b) => (times.start[b] < times.start[a] ? b : a));
  const origin = BigInt(times.start[first]);
  const extent = rows.map(({ span }) => BigInt(times.end[span]) - origin).reduce((a, b) => (b > a ? b : a));
  const xOf = (ticks: number | bigint): number =>
    BARS.left + (extent ? (BARS.width * Number(((BigInt(ticks) - origin) * 10_000n) / extent)) / 10_000 : 0);
  const depths = [...new Set(rows.map(({ depth }) => depth))].sort((a, b) => a - b);
  const indent = Math.min(INDENT, MAX_INDENTATION / depths.length);
  const heading = [
    traces.id(trace) && `trace ${clipped(traces.id(trace), 60)}`,
    `from ${formatTime(startOf(times, first), times)}`,
  ];
  const legend = [failing.length > 0 && '✕ breaks it', blamed.length > 0 && '▸ to blame'].filter(Boolean).join(', ');
  return [
    ...(title ? [markup`<g font-weight="700">${text(MARGIN, clipped(title, LETTERS_IN_A_LINE))}</g>`] : []),
    text(MARGIN, heading.filter(Boolean).join(', ')),
    ...wrapped(reason ? `span ${failing[0] + 1}: ${reason}` : '').map(
      (line) => markup`<g class="broken">${text(MARGIN, line)}</g>`,
    ),
    markup`${text(MARGIN, legend, 'dim')}${text(BARS.left, '0', 'dim')}${text(BARS.left + BARS.width, formatLength(lengthOf(times, extent), times), 'dim', 'end')}<line x1="${BARS.left}" x2="${BARS.left + BARS.width}" y1="20" y2="20"/>`,
    ...rows.flatMap((row) => [
      ...gap(row.skipped),
      spanLine(waterfall, row.span, Math.round(indent * depths.indexOf(row.depth)), xOf),
    ]),
    ...gap(skippedBelow),
  ];
}

export function svgOf(waterfalls: readonly Waterfall[]): Markup {
  const rule = markup`<line x2="${WIDTH}" y1="11" y2="11"/>`;
  const lines = waterfalls.flatMap((waterfall, index) => [...(index ? [rule] : []), ...linesOf(waterfall)]);
  const height = LINE * lines.length + MARGIN;
  const placed = lines.map(
    (line, index) => markup`<g transform="translate(0 ${MARGIN / 2 + LINE * index})">${line}</g>\n`,
  );
  return markup`<svg xmlns="http://www.w3.org/2000/svg" class="fall" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}"><style>${{ html: STYLE }}</style><rect class="back" width="${WIDTH}" height="${height}"/>\n${placed}</svg>\n`;
}

/** The failing traces of a report on spans or, if none fails, its first trace. Nothing for another input. */
export function waterfallPicture({ model, findings }: Report): string | undefined {
  if (!isSpans(model)) return undefined;
  const failures = findings.flatMap((finding) =>
    waterfallsOf(finding).map((waterfall, index) =>
      index || findings.length === 1 ? waterfall : { ...waterfall, title: `fails: ${titleOf(finding.result)}` },
    ),
  );
  return svgOf(
    failures.length ? failures.slice(0, MAX_PICTURES) : [{ spans: model, trace: 0, failing: [], blamed: [] }],
  ).html;
}
