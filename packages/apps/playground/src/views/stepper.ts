import type { Explanation } from '@tensekit/kernel';
import { button, element, fill, grouped, section } from '../dom';
import { claimsIn, type Fact, type Step, type Trail } from '../trail';
import { formulaView, truthMark } from './marks';

/** A longer trail is drawn only around the present step. */
const DRAWN_STEPS = 80;
const MAX_BARS = 8;
const MAX_LINES = 4;

const factView = ({ name, value, changed }: Fact): HTMLElement =>
  element('div', { class: changed ? 'changed' : undefined }, element('dt', {}, name), element('dd', {}, value));

/** A trail as a track with one present step, and under it a bar for each interval that the explanation names. */
export class Stepper {
  readonly node: HTMLElement;
  index = 0;
  private readonly track = element('div', { class: 'track' });
  private readonly window = element('div', { class: 'scroller', tabindex: -1 }, this.track);
  private readonly caption = element('span', { class: 'caption' });
  private readonly facts = element('dl', { class: 'facts' });
  private readonly slider: HTMLInputElement;
  private readonly intervals: readonly Explanation[];

  constructor(
    private readonly trail: Trail,
    explanation: Explanation | undefined,
    private readonly onMove: (step: Step) => void,
  ) {
    const onTrack = ({ at }: Explanation): boolean => trail.kind === 'path' && !at.states && at.interval !== undefined;
    this.intervals = claimsIn(explanation).filter(onTrack).slice(0, MAX_BARS);
    this.slider = element('input', { type: 'range', min: 0, max: trail.length - 1, value: 0, 'aria-label': 'Step' });
    this.slider.addEventListener('input', () => this.moveTo(this.slider.valueAsNumber));
    const controls = element(
      'div',
      { class: 'controls' },
      button({ 'aria-label': 'Previous step' }, () => this.moveTo(this.index - 1), '←'),
      button({ 'aria-label': 'Next step' }, () => this.advance(), '→'),
      this.slider,
    );
    const present = element('div', { class: 'present', 'aria-live': 'polite' }, this.caption, this.facts);
    const title = trail.kind === 'path' ? 'Counterexample' : 'Violations';
    this.node = section('stepper', title, trail.length > 1 && controls, trail.length > 1 && this.window, present);
  }

  moveTo(index: number): void {
    this.index = Math.max(0, Math.min(index, this.trail.length - 1));
    const step = this.trail.step(this.index);
    this.slider.valueAsNumber = this.index;
    this.slider.setAttribute('aria-valuetext', `${this.index}: ${step.lines.join(', ')}`);
    fill(this.caption, this.describe(step));
    fill(this.facts, ...step.facts.map(factView));
    this.draw();
    this.onMove(step);
  }

  private advance(): void {
    const { length, loop } = this.trail;
    this.moveTo(this.index + 1 < length ? this.index + 1 : (loop ?? this.index));
  }

  private describe({ lines: [label] }: Step): string {
    const { kind, length, loop } = this.trail;
    if (kind === 'rows') return length === 1 ? `At ${label}` : `${this.index + 1} of ${length}: ${label}`;
    const onward = loop !== undefined && this.index === length - 1 ? `, then step ${loop} again` : '';
    return `Step ${grouped(this.index)} of ${grouped(length - 1)}${onward}`;
  }

  private draw(): void {
    const { length, loop } = this.trail;
    const first = Math.max(0, Math.min(this.index - DRAWN_STEPS / 2, length - DRAWN_STEPS));
    const last = Math.min(length, first + DRAWN_STEPS) - 1;
    const bar = (from: number, to: number, node: HTMLElement): HTMLElement[] => {
      if (to < first || from > last) return [];
      node.style.gridColumn = `${Math.max(from, first) - first + 1} / ${Math.min(to, last) - first + 2}`;
      return [node];
    };
    const stops = Array.from({ length: last - first + 1 }, (_, offset) => this.stop(first + offset));
    const loopLabel = element('div', { class: 'bar loop' }, element('span', {}, '↻ for ever'));
    const bars = [
      ...(loop === undefined ? [] : bar(loop, length - 1, loopLabel)),
      ...this.intervals.flatMap(({ formula, holds, at: { interval: [from, to] = [0, 0] } }) => {
        const label = element('span', {}, truthMark(holds), formulaView(formula));
        return bar(from, to, element('div', { class: `bar ${holds ? 'holds' : 'fails'}` }, label));
      }),
    ];
    bars.forEach((node, row) => (node.style.gridRow = String(row + 2)));
    fill(this.track, ...stops, ...bars);
    const present = stops[this.index - first];
    this.window.scrollLeft = present.offsetLeft - (this.window.clientWidth - present.offsetWidth) / 2;
  }

  /** The slider is the keyboard's way along the track, so these are no tab stops. */
  private stop(index: number): HTMLElement {
    const { lines } = this.trail.step(index);
    const shown = lines.length > MAX_LINES ? [...lines.slice(0, MAX_LINES - 1), '…'] : lines;
    const number = this.trail.kind === 'path' && element('small', {}, String(index));
    const attributes = {
      class: 'stop',
      tabindex: -1,
      title: lines.join(', '),
      'aria-current': index === this.index && 'step',
    };
    const go = (): void => {
      this.moveTo(index);
      this.slider.focus({ preventScroll: true });
    };
    return button(attributes, go, number, ...shown.map((line) => element('span', {}, line)));
  }
}
