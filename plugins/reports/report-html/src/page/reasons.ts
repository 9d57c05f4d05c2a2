// The explanation as a tree, and the timeline.
import type { Explanation, Place, Timeline } from '@tensekit/kernel';
import { claimsOf } from '../claims';
import { clipped, linesOf } from '../text';
import { markup, part, table, type Markup } from './markup';

const MAX_FORMULA = 240;
const MAX_PLACE = 300;

export const formulaView = (formula: string): Markup => markup`<code>${clipped(formula, MAX_FORMULA)}</code>`;

export const truthOf = (holds: boolean): string => (holds ? 'holds' : 'fails');

/** A binding is shown where it is made, not again below. */
function claimView({ formula, holds, at, note, because }: Explanation, outer?: Place): Markup {
  const bound = linesOf(at.bindings ?? {}, (name) => at.bindings?.[name] !== outer?.bindings?.[name]).join(', ');
  const place = clipped(`at ${at.label}${bound && ` with ${bound}`}`, MAX_PLACE);
  const remark = note && markup`<span class="remark">${clipped(note, MAX_PLACE)}</span>`;
  return markup`<li><p class="claim ${truthOf(holds)}">${formulaView(formula)} <b>${truthOf(holds)}</b> <span class="quiet">${place}</span>${remark}</p>${because.length > 0 && markup`<ul>${because.map((reason) => claimView(reason, at))}</ul>`}</li>`;
}

export const explanationView = (explanation: Explanation, caption?: string): Markup =>
  part('why', 'Why', markup`<ul>${claimView(explanation)}</ul>`, caption);

const dateOf = ({ time }: Place): string | undefined => time?.match(/^(.+)T/)?.[1];

/** A column's heading in short lines: `step 3 (idle)` gives `3` and `idle`. A date is shown where it changes. */
function columnView(place: Place, before: Place | undefined): Markup {
  const { label, time, row, interval } = place;
  const clock = time?.replace(/^.*T|Z$/g, '');
  const name = /\((.*)\)/.exec(label)?.[1];
  const [main, detail] = {
    interval: [`[${interval?.join()}]`],
    time: [clock],
    row: [row, clock],
    step: [place.position ?? /\d+/.exec(label)?.[0] ?? label, name],
  }[unitOf(place)];
  const lines = [detail, before && dateOf(before) === dateOf(place) ? undefined : dateOf(place)];
  const small = lines.map((line) => line !== undefined && markup`<small>${clipped(String(line), 14)}</small>`);
  return markup`<th scope="col" title="${clipped(label, MAX_PLACE)}">${main}${small}</th>`;
}

function unitOf({ interval, position, row, time }: Place): 'interval' | 'time' | 'row' | 'step' {
  if (interval) return 'interval';
  if (position === undefined && time !== undefined) return 'time';
  return row === undefined ? 'step' : 'row';
}

export function timelineView({ columns, rows }: Timeline, explanation: Explanation | undefined): Markup {
  const cited = new Set(claimsOf(explanation).map(({ formula, at }) => `${at.label}\n${formula}`));
  const lines = rows.map(({ formula, values }) => {
    const cells = values.map((holds, column) => {
      const isCited = cited.has(`${columns[column].label}\n${formula}`);
      return markup`<td class="${truthOf(holds)}${isCited && ' cited'}"><span>${holds ? '✓' : '✕'}</span></td>`;
    });
    return markup`<tr><th scope="row">${formulaView(formula)}</th>${cells}</tr>`;
  });
  const head = [
    markup`<th scope="col">${unitOf(columns[0])}</th>`,
    columns.map((place, index) => columnView(place, columns[index - 1])),
  ];
  const caption = 'Where each subformula holds. The explanation rests on the cells with a ring.';
  return part('timeline grid', 'Timeline', table('Timeline', head, lines), caption);
}
