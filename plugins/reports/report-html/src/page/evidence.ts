// What the input itself shows: the steps of a counterexample, and the rows of a log.
import type { Finding, StateView, Violations } from '@tensekit/kernel';
import { isKripke, isPath } from '@tensekit/models';
import { checkedVariables } from '../checked';
import { citedSteps, failingStep } from '../claims';
import type { Excerpt, ExcerptRow } from '../excerpts';
import { abridged, amount, clipped, linesOf, valueText, varyingIn } from '../text';
import { headings, markup, part, table, type Content, type Markup } from './markup';

const MAX_STEPS = 60;
const MAX_VARIABLES = 40;
const MAX_TEXT = 300;
/** A row wraps, and is cut only where it would fill the screen. */
const MAX_ROW = 4000;
const OPEN_EXCERPTS = 3;

const omission = (count: number, noun: string, width: number): Content =>
  count > 0 && markup`<tr class="gap"><td colspan="${width}">… ${amount(count, noun)}</td></tr>`;

function stateCells(state: StateView, before: StateView | undefined, variables: readonly string[]): Content {
  if (typeof state === 'string') return markup`<td>${clipped(state, MAX_TEXT)}</td>`;
  return variables.map((name) => {
    const isKept = typeof before === 'object' && before[name] === state[name];
    return markup`<td class="${isKept ? 'kept' : 'changed'}">${clipped(valueText(state[name] ?? ''), MAX_TEXT)}</td>`;
  });
}

/** The variables that the property reads, at these steps of its counterexample. */
function checkedAt({ question, evidence }: Finding, steps: readonly number[]): string[] {
  if (!question || !isKripke(question.model) || !isPath(evidence)) return [];
  const states = steps.flatMap((step) => evidence.states[step] ?? []);
  return checkedVariables(question.model, [question.formula], states);
}

export function stepsView(finding: Finding): Markup {
  const { result } = finding;
  const { path = [], loop, inputs } = result.witness ?? result.example ?? {};
  const end = result.witness?.end;
  const [cited, failing] = [citedSteps(result.explanation), result.witness && failingStep(result)];
  const steps = abridged(path.length, MAX_STEPS, [loop, failing, cited.at(-1)]);
  const checked = checkedAt(finding, steps);
  const wanted = new Set([...checked, ...varyingIn(steps.map((step) => path[step]))]);
  const variables = typeof path[0] === 'object' ? [...wanted].slice(0, MAX_VARIABLES) : [];
  const choices = steps.map((step) => clipped(linesOf(inputs?.[step] ?? {}).join(', '), MAX_TEXT));
  const hasChoices = choices.some(Boolean);
  const titles = ['step', ...(variables.length ? variables : ['state']), ...(hasChoices ? ['then'] : [])];
  const head = titles.map((title, column) => {
    const isChecked = column > 0 && column <= Math.min(checked.length, variables.length);
    return markup`<th scope="col"${isChecked && markup` class="checked"`}>${title}</th>`;
  });
  const rows = steps.map((step, index) => {
    const roles = [
      loop !== undefined && step >= loop && 'loop',
      step === failing ? 'broken' : cited.includes(step) && 'cited',
    ];
    const mark = step === failing && markup` <b>✕ fails</b>`;
    return [
      omission(index && step - steps[index - 1] - 1, 'step', titles.length),
      markup`<tr class="${roles.filter(Boolean).join(' ')}"><th scope="row">${step}${step === loop && ' ↻'}${mark}</th>${stateCells(path[step], path[step - 1], variables)}${hasChoices && markup`<td class="kept">${choices[index]}</td>`}</tr>`,
    ];
  });
  const constants = typeof path[0] === 'object' ? linesOf(path[0], (name) => !wanted.has(name)) : [];
  const caption = [
    end !== undefined ? `The interval [0,${end}] fails.` : failing !== undefined && `It fails at step ${failing}.`,
    loop !== undefined && `The steps from ${loop} on repeat for ever.`,
    checked.length > 0 && variables.length > checked.length && 'The variables that the property reads come first.',
    cited.some((step) => step !== failing) && 'The explanation names the shaded steps.',
    constants.length > 0 && `Throughout: ${clipped(constants.join(', '), MAX_TEXT)}.`,
    wanted.size > MAX_VARIABLES && `--json has the other ${amount(wanted.size - MAX_VARIABLES, 'variable')}.`,
  ];
  const title = result.witness ? 'Counterexample' : 'Example';
  return part('steps listing', title, table(title, head, rows), caption.filter(Boolean).join(' '));
}

function rowView({ row, file, line, text = '', role, skipped, bindings, openAtEnd }: ExcerptRow): Content {
  const remarks = [
    role === 'broken' && (openAtEnd ? 'still open at the end' : 'breaks it'),
    role === 'cited' && 'in the explanation',
    ...linesOf(bindings ?? {}),
  ];
  const remark = clipped(remarks.filter(Boolean).join(', '), MAX_TEXT);
  return [
    omission(skipped, 'row', 4),
    markup`<tr class="${role}"><th scope="row">${row}</th><td class="kept">${file !== undefined && `${file}:`}${line}</td><td class="text">${clipped(text, MAX_ROW)}</td><td class="remarks">${remark}</td></tr>`,
  ];
}

function excerptView(rows: Excerpt): Markup {
  const id = rows[0].case;
  const head = headings(['row', 'line', id === undefined ? 'text' : `case ${clipped(id, 80)}`, 'remark']);
  return table('Rows', head, rows.map(rowView));
}

export function rowsView(excerpts: readonly Excerpt[], violations: Violations | undefined): Markup {
  const views = excerpts.map(excerptView);
  const brokenIn = (some: readonly Excerpt[]): number => some.flat().filter(({ role }) => role === 'broken').length;
  const hidden = amount(brokenIn(excerpts.slice(OPEN_EXCERPTS)), 'more violation');
  const rest =
    views.length > OPEN_EXCERPTS &&
    markup`<details><summary>${hidden}</summary>${views.slice(OPEN_EXCERPTS)}</details>`;
  const count = violations?.count ?? 0;
  const shown = brokenIn(excerpts);
  const caption = count
    ? `${amount(count, 'row')} ${count === 1 ? 'breaks' : 'break'} the property${shown < count ? `; ${shown} are shown` : ''}.`
    : undefined;
  return part('rows listing', 'Rows', [views.slice(0, OPEN_EXCERPTS), rest], caption);
}
