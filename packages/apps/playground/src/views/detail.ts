import type { Explanation, Result } from '@tensekit/kernel';
import { formatMethod, replayRemarks } from '@tensekit/report-text';
import { element, fill, grouped, type Child } from '../dom';
import { trailOf, type Trail } from '../trail';
import { badge, formulaView } from './marks';
import { explanationView, timelineView } from './reasons';
import { Stepper } from './stepper';

const SHOWN_CASES = 10;

function remarksOn(result: Result): string[] {
  const { message, violations, cases, notes = [], nouns, robustness } = result;
  const { count = 0, rows = [] } = violations ?? {};
  const { row = 'row', case: noun = 'case' } = nouns ?? {};
  const shown = count > rows.length ? `; the first ${rows.length} are below` : '';
  const failing = cases?.ids.slice(0, SHOWN_CASES).join(', ') + ((cases?.failing ?? 0) > SHOWN_CASES ? ', …' : '');
  return [
    message,
    robustness !== undefined && `robustness ${robustness}`,
    count > 0 && `${grouped(count)} ${count === 1 ? `${row} breaks` : `${row}s break`} it${shown}`,
    cases &&
      `failing ${noun}s: ${grouped(cases.failing)} of ${grouped(cases.total)}${failing && cases.failing ? ` (${failing})` : ''}`,
    ...notes,
    ...replayRemarks(result),
  ].filter((remark) => typeof remark === 'string');
}

function headingOf(result: Result): Child[] {
  const { name, formula, verdict, replayed } = result;
  const method = formatMethod(result) + (replayed ? '; the evidence was replayed' : '');
  const remarks = remarksOn(result).map((remark) => element('li', {}, remark));
  return [
    element('h2', {}, badge(verdict), name !== formula && element('span', {}, name)),
    formula !== undefined && element('p', { class: 'formula' }, formulaView(formula)),
    element('p', { class: 'quiet' }, method),
    remarks.length > 0 && element('ul', { class: 'remarks' }, ...remarks),
  ];
}

/** Where rows break a property, the claim above the first of them is only about the log's start. */
function fromFirstViolation(explanation: Explanation, { violations, semantics }: Result): Explanation {
  const [reason] = semantics === 'spans' ? [] : explanation.because;
  return violations?.rows.length && reason?.at.row === violations.rows[0] ? reason : explanation;
}

/** One result in full. Its track, its explanation and its timeline all mark the same present step. */
export class Detail {
  private readonly trail: Trail;
  private readonly stepper?: Stepper;

  constructor(
    private readonly node: HTMLElement,
    result: Result,
    { step = 0, picture, onLine }: { step?: number; picture?: Node; onLine(line?: number): void },
  ) {
    const { explanation, timeline } = result;
    const trail = (this.trail = trailOf(result));
    onLine(undefined);
    if (trail.length) {
      this.stepper = new Stepper(trail, explanation, ({ spot, line }) => {
        this.mark(spot);
        onLine(line);
      });
    }
    const isLeading = picture instanceof HTMLDetailsElement && picture.open;
    fill(
      node,
      element('header', {}, ...headingOf(result)),
      isLeading && picture,
      this.stepper?.node,
      explanation && explanationView(fromFirstViolation(explanation, result), trail, (spot) => this.visit(spot)),
      Boolean(timeline?.rows.length) && timeline && timelineView(timeline, trail),
      !isLeading && picture,
    );
    this.stepper?.moveTo(step);
  }

  get step(): number | undefined {
    return this.stepper?.index;
  }

  private visit(spot: number): void {
    const index = this.trail.indexOf(spot);
    if (index >= 0) this.stepper?.moveTo(index);
    else this.mark(spot);
  }

  private mark(spot: number): void {
    for (const place of this.node.querySelectorAll<HTMLElement>('[data-spot]')) {
      place.classList.toggle('current', place.dataset.spot === String(spot));
    }
    const heading = this.node.querySelector<HTMLElement>('.timeline th.current');
    const box = heading?.closest('.scroller');
    if (heading && box) box.scrollLeft = heading.offsetLeft - box.clientWidth * 0.7;
  }
}
