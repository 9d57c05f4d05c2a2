import type { Finding, Report, Result } from '@tensekit/kernel';
import { isKripke, isPath, isWord } from '@tensekit/models';
import { firstViolation } from '../claims';
import { excerptsOf } from '../excerpts';
import { dotOf } from '../graph/dot';
import { layOut } from '../graph/layout';
import { MAX_PICTURES, pictureOf } from '../graph/pictures';
import { amount, clipped, titleOf } from '../text';
import { rowsView, stepsView } from './evidence';
import { intervalsView } from './intervals';
import { markup, part, scroller, type Content, type Markup } from './markup';
import { explanationView, timelineView } from './reasons';
import { robustnessView } from './robustness';
import { STYLE } from './style';
import { badge, diagnosticsView, summaryView } from './summary';
import { tracesView } from './traces';

/** The failing properties share these, which bounds the page's size, but each shows a few. */
const VIOLATIONS_ON_A_PAGE = 300;
const MIN_VIOLATIONS = 3;
const MAX_FORMULA = 2000;
const MAX_CASES = 20;
/** The page has no script and loads nothing, and the browser is told to allow neither. */
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";

async function graphView(report: Report, finding?: Finding): Promise<Markup> {
  const picture = pictureOf(report, finding);
  const svg = await layOut(dotOf([picture]));
  // A wide graph shrinks only while it stays legible, and then scrolls.
  const width = Number(/width="(\d+)/.exec(svg)?.[1] ?? 0);
  const size = `min-width:${Math.round(0.8 * width)}px;max-width:${Math.round(1.1 * width)}px`;
  const figure = markup`<div role="img" aria-label="${picture.caption}" style="${size}">${{ html: svg }}</div>`;
  return part('states', 'State graph', scroller('State graph', figure), picture.caption);
}

function methodOf({ logic, semantics, procedure, route, fragments, replayed, unconfirmed }: Result): string {
  const parts = [
    logic && `logic ${logic}`,
    semantics && `semantics ${semantics}`,
    procedure && `procedure ${procedure}`,
    route?.length && `via ${route.join(' → ')}`,
    fragments?.length && `fragment ${fragments.map(({ name }) => name).join(', ')}`,
    replayed !== undefined &&
      (replayed ? 'replayed by the semantics' : unconfirmed ? 'replayed in part' : 'too large to replay'),
  ];
  return parts.filter(Boolean).join(' · ');
}

function remarksOf({ verdict, message, cases, nouns, notes = [], unconfirmed = [] }: Result): string[] {
  const ids = cases && cases.ids.slice(0, MAX_CASES).join(', ') + (cases.failing > MAX_CASES ? ', …' : '');
  return [
    ...(message && verdict !== 'error' ? [message] : []),
    ...(cases?.failing
      ? [`Failing: ${cases.failing} of ${amount(cases.total, nouns?.case ?? 'case')}${ids && ` (${ids})`}`]
      : []),
    ...notes.map((note) => `Note: ${note}`),
    ...unconfirmed
      .slice(0, MAX_CASES)
      .map(({ formula, holds, at }) => `Not confirmed: ${formula} ${holds ? 'holds' : 'fails'} at ${at.label}`),
  ];
}

function findingView(finding: Finding, index: number, rows: Content, graph: Content): Markup {
  const { result } = finding;
  const { verdict, formula, explanation, timeline, witness } = result;
  const title = titleOf(result);
  const violation = firstViolation(result);
  const body = [
    formula !== undefined && formula !== title && markup`<p><code>${clipped(formula, MAX_FORMULA)}</code></p>`,
    markup`<p class="quiet">${methodOf(result)}</p>`,
    remarksOf(result).map((remark) => markup`<p>${clipped(remark, MAX_FORMULA)}</p>`),
    diagnosticsView(result.diagnostics, 'error'),
    diagnosticsView(result.warnings, 'warning'),
    robustnessView(result),
    (witness ?? result.example)?.path && stepsView(finding),
    rows,
    tracesView(finding),
    explanation &&
      explanationView(violation ?? explanation, violation && `Row ${violation.at.row} is the first to break it.`),
    intervalsView(finding),
    timeline &&
      timeline.rows.length > 0 &&
      timeline.columns.length > 1 &&
      timelineView(timeline, violation ?? explanation),
    graph,
  ];
  const isOpen = verdict !== 'holds' || result.warnings !== undefined;
  return markup`<details class="finding"${isOpen && ' open'}><summary>${badge(verdict)}<h2>${clipped(title, MAX_FORMULA)}</h2></summary><div id="property-${index + 1}">${body}</div></details>\n`;
}

/** The whole report as one HTML page. */
export async function pageOf(report: Report): Promise<string> {
  const { model, findings } = report;
  const failures = findings.filter(({ result }) => result.verdict === 'fails');
  const drawn = isKripke(model) ? failures.filter(({ evidence }) => isPath(evidence)).slice(0, MAX_PICTURES) : [];
  const share = Math.max(MIN_VIOLATIONS, Math.floor(VIOLATIONS_ON_A_PAGE / failures.length));
  const views: Markup[] = [];
  for (const [index, finding] of findings.entries()) {
    const { verdict, violations } = finding.result;
    const judged = finding.question?.model ?? model;
    const rows = verdict === 'fails' && isWord(judged) && rowsView(excerptsOf(judged, finding, share), violations);
    views.push(findingView(finding, index, rows, drawn.includes(finding) && (await graphView(report, finding))));
  }
  const overview = isKripke(model) && !drawn.length && markup`<div class="finding">${await graphView(report)}</div>`;
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<link rel="icon" href="data:,">
<title>${report.name} · Tensekit</title>
<style>${{ html: STYLE }}</style>
</head>
<body><main>
${summaryView(report)}${views}${overview}
</main></body>
</html>
`.html;
}
