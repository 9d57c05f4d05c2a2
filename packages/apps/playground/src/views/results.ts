import type { Result } from '@tensekit/kernel';
import { fill, part } from '../dom';
import type { Offerings } from '../protocol';
import type { Focus } from '../setup';
import { Detail } from './detail';
import { verdictTable } from './verdicts';

export interface Surroundings {
  offerings(): Offerings | undefined;
  /** A picture of the result of this index, if one can be drawn. */
  picture(index: number): Node | undefined;
  pointAt(line?: number): void;
}

/** The table of verdicts, and under it the one that is chosen. */
export class Results {
  private readonly table = part('verdicts');
  private readonly panel = part('detail');
  private results: readonly Result[] = [];
  private chosen?: Result;
  private detail?: Detail;
  /** It outlasts a check that lacks this result, such as one of a half-typed formula. */
  private wanted?: Focus;

  constructor(private readonly surroundings: Surroundings) {}

  get focus(): Focus | undefined {
    const { name, semantics } = this.chosen ?? {};
    return name === undefined ? this.wanted : { name, semantics, step: this.detail?.step };
  }

  /** Empties the view, and tells which of the next results to show. */
  expect(focus: Focus | undefined): void {
    this.wanted = focus;
    this.show([]);
  }

  show(results: readonly Result[]): void {
    const hadFocus = this.table.contains(document.activeElement);
    this.results = results;
    this.table.hidden = this.panel.hidden = !results.length;
    fill(this.table, results.length > 0 && verdictTable(results, this.surroundings.offerings(), (at) => this.pick(at)));
    const { name, semantics } = this.wanted ?? {};
    const preferences = [
      (result: Result): boolean => result.name === name && result.semantics === semantics,
      (result: Result): boolean => result.name === name,
      (result: Result): boolean => result.verdict !== 'holds',
    ];
    this.open(preferences.map((fits) => results.findIndex(fits)).find((index) => index >= 0) ?? 0);
    if (hadFocus) this.table.querySelector<HTMLElement>('[aria-pressed=true]')?.focus();
  }

  private pick(index: number): void {
    const { name = '', semantics } = this.results[index];
    this.wanted = { name, semantics };
    this.open(index);
  }

  private open(index: number): void {
    for (const cell of this.table.querySelectorAll<HTMLElement>('[data-result]')) {
      cell.setAttribute('aria-pressed', String(cell.dataset.result === String(index)));
    }
    const result = this.results.at(index);
    const { picture: pictureOf, pointAt } = this.surroundings;
    const picture = pictureOf(index);
    // While further results come in, the user may already be stepping through this one.
    if (result === this.chosen && !picture) return;
    const isWanted = result?.name === this.wanted?.name;
    const step = result === this.chosen ? this.detail?.step : isWanted ? this.wanted?.step : undefined;
    this.chosen = result;
    this.detail = result && new Detail(this.panel, result, { step, picture, onLine: pointAt });
    if (!result) fill(this.panel);
  }
}
