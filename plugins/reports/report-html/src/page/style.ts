export const STYLE = `
:root {
  color-scheme: light dark;
  --page: #f3f4f8; --panel: #fff; --raised: #f7f8fb; --line: #dfe2ea; --stroke: #8891a7;
  --text: #1b1f2b; --quiet: #5d6578; --accent: #4f46e5; --accent-wash: #ecebfe;
  --holds: #11703c; --holds-wash: #d7f1e0; --fails: #b9202f; --fails-wash: #fde9ea;
  --unknown: #855400; --unknown-wash: #fdf2d7;
  --mono: ui-monospace, 'SF Mono', Menlo, Consolas, 'DejaVu Sans Mono', monospace;
}
@media screen and (prefers-color-scheme: dark) {
  :root {
    --page: #0e1016; --panel: #171a23; --raised: #1e222e; --line: #2d3241; --stroke: #687085;
    --text: #e4e7ef; --quiet: #9aa3b8; --accent: #a5a8ff; --accent-wash: #292b52;
    --holds: #6cdb9a; --holds-wash: #17402b; --fails: #ff959c; --fails-wash: #411d24;
    --unknown: #f2c462; --unknown-wash: #3a2f14;
  }
}
* { box-sizing: border-box; scrollbar-width: thin; }
body { margin: 0; background: var(--page); color: var(--text); font: 14px/1.5 -apple-system, 'Segoe UI', Roboto, 'Liberation Sans', sans-serif; }
main { max-width: 1160px; margin: 0 auto; padding: 32px 24px 64px; overflow-wrap: anywhere; }
h1, h2, h3, p, ul, pre { margin: 0; padding: 0; }
h1 { font-size: 24px; line-height: 1.3; }
h2 { font: 600 14px/1.5 var(--mono); }
h3 { font-size: 15px; }
code, pre { font: 12.5px/1.6 var(--mono); font-variant-ligatures: none; }
a { color: var(--accent); text-decoration: none; }
a:hover { text-decoration: underline; }
summary { cursor: pointer; }
:focus-visible { outline: 2px solid var(--accent); outline-offset: 1px; }
.quiet { color: var(--quiet); font-size: 13px; }
.brand { color: var(--accent); font-size: 12px; font-weight: 700; letter-spacing: 0.06em; text-transform: uppercase; }
.holds { --ink: var(--holds); --wash: var(--holds-wash); --sign: '✓'; }
.fails, .error { --ink: var(--fails); --wash: var(--fails-wash); --sign: '✕'; }
.unknown, .warning { --ink: var(--unknown); --wash: var(--unknown-wash); --sign: '?'; }
.badge { flex: none; padding: 2px 10px; border-radius: 99px; background: var(--wash); color: var(--ink); font-size: 12.5px; font-weight: 600; white-space: nowrap; }
.badge::before { content: var(--sign) ' '; }
.tally { display: flex; flex-wrap: wrap; gap: 8px; margin: 12px 0 20px; }
pre { margin: 10px 0; padding: 8px 12px; overflow-x: auto; border-left: 3px solid var(--ink); border-radius: 4px; background: var(--wash); }

.scroller { margin-top: 8px; overflow: auto; border: 1px solid var(--line); border-radius: 8px; background: var(--panel); }
table { width: 100%; border-collapse: separate; border-spacing: 0; overflow-wrap: normal; }
th, td { padding: 4px 12px; font-weight: 400; text-align: left; }
thead th { border-bottom: 1px solid var(--line); background: var(--raised); color: var(--quiet); font-size: 12px; white-space: nowrap; }
.summary .scroller { border-radius: 12px; }
.summary th, .summary td { padding: 8px 16px; }
.summary tr + tr > * { border-top: 1px solid var(--line); }
.summary td:first-child { width: 1%; }
.summary a { font: 13px var(--mono); overflow-wrap: anywhere; }

.finding { margin-top: 16px; border: 1px solid var(--line); border-radius: 12px; background: var(--panel); }
.finding > summary { display: flex; align-items: baseline; gap: 12px; padding: 12px 20px; border-radius: 12px; list-style: none; }
.finding > summary::-webkit-details-marker { display: none; }
.finding > summary::after { content: '▸'; margin-left: auto; color: var(--quiet); }
.finding[open] > summary::after { content: '▾'; }
.finding > div { padding: 0 20px 20px; scroll-margin-top: 64px; }
.finding > div > p + p { margin-top: 2px; }
.finding > section { margin: 16px 20px 20px; }
section { margin-top: 22px; }

.why ul { list-style: none; }
.why > ul { margin-top: 6px; overflow-x: auto; }
.why li ul { margin-left: 8px; padding-left: 14px; border-left: 1px solid var(--line); }
.claim { position: relative; min-width: 180px; padding: 3px 0 3px 24px; }
.claim::before { content: var(--sign); position: absolute; top: 5px; left: 0; width: 17px; border-radius: 50%; background: var(--wash); color: var(--ink); font-size: 11px; line-height: 17px; text-align: center; }
.claim b { margin-left: 4px; color: var(--ink); font-size: 13px; }
.remark { display: block; font-size: 13px; font-style: italic; }

.traces .scroller svg { display: block; }
.traces .scroller, .grid .scroller { width: fit-content; max-width: 100%; }
.grid table { width: auto; }
.grid tr > :first-child { position: sticky; left: 0; z-index: 1; border-right: 1px solid var(--line); }
.grid tbody th { background: var(--panel); }
.grid tbody code { display: block; width: max-content; max-width: min(380px, 36vw); overflow-wrap: anywhere; }
.grid thead th + th { width: 84px; padding: 4px 6px; color: var(--text); text-align: center; vertical-align: top; }
.grid small { display: block; color: var(--quiet); font-size: 11px; }
.grid td { padding: 3px 1px; color: var(--ink); font-size: 11px; text-align: center; }
.grid td span { display: block; min-width: 24px; border-radius: 4px; line-height: 22px; white-space: nowrap; }
.timeline td.holds span { background: var(--wash); }
.timeline td.fails:not(.cited) span { background: var(--raised); color: var(--quiet); }
.timeline td.cited span { background: var(--wash); box-shadow: inset 0 0 0 2px var(--ink); font-weight: 700; }
.intervals .point::after { content: ''; display: block; height: 10px; margin: 3px -6px 0; background: radial-gradient(circle, var(--accent) 4px, transparent 4.5px), linear-gradient(var(--stroke), var(--stroke)) center / 100% 1px no-repeat; }
.intervals td { padding: 4px 6px; }
.intervals td .bar { padding: 0 6px; border: 1px solid var(--ink); border-radius: 11px; background: var(--wash); font-weight: 600; line-height: 20px; }

.listing tbody { font: 12.5px/1.5 var(--mono); }
.listing tbody th { width: 1%; border-left: 3px solid transparent; color: var(--quiet); white-space: nowrap; }
.listing td { white-space: pre; }
.steps th, .steps td { padding-block: 2px; }
.steps td:not(:last-child) { width: 1%; }
.listing .kept, .listing .gap { color: var(--quiet); }
.listing .changed { font-weight: 700; }
.steps thead .checked { color: var(--accent); font-weight: 700; }
.steps .loop th, .rows .cited th { border-color: var(--accent); color: var(--accent); }
.rows td.kept { width: 1%; }
.listing .cited { background: var(--accent-wash); }
.rows td, .rows tbody th { vertical-align: top; }
.rows td.text { min-width: 16ch; white-space: pre-wrap; overflow-wrap: anywhere; }
.rows td.remarks { width: 16%; white-space: normal; }
.listing .broken { background: var(--fails-wash); }
.listing .broken th, .rows .broken .remarks { border-color: var(--fails); color: var(--fails); }
.rows .remarks, .rows thead th:last-child { font-size: 12px; text-align: right; }
.rows details { margin-top: 10px; }
.rows summary { color: var(--accent); }

.states .scroller { padding: 8px; }
.states .scroller > div { margin: auto; }
.states svg { display: block; width: 100%; height: auto; }
.states .graph > polygon { fill: none; }
.states text { fill: var(--text); font-family: Helvetica, Arial, 'Liberation Sans', sans-serif; }
.states text[font-size^='10'], .states .faint text { fill: var(--quiet); }
.states path { stroke: var(--stroke); }
.states .node:not(.faint) path { fill: var(--raised); }
.states .edge polygon, .states ellipse { fill: var(--stroke); stroke: var(--stroke); }
.states .marked path { stroke: var(--fails); }
.states .node.marked path { fill: var(--fails-wash); }
.states .edge.marked polygon { fill: var(--fails); stroke: var(--fails); }
.states .edge.marked text { fill: var(--fails); }

@media (max-width: 640px) {
  main { padding: 20px 10px 40px; }
  h1 { font-size: 19px; }
  .summary tr > :nth-child(3) { display: none; }
  .summary th, .summary td { padding: 8px; }
  .finding > summary, .finding > div { padding-inline: 12px; }
  .why li ul { margin-left: 3px; padding-left: 6px; }
}
@media print {
  body { background: none; print-color-adjust: exact; }
  section { break-inside: avoid; }
}
`;
