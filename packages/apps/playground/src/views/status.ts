import type { CheckerEvent } from '@tensekit/kernel';
import { fill, grouped, part } from '../dom';

export type Phase = 'edited' | 'running' | 'done' | 'stopped' | 'refused';

/** The buttons that start and stop a check, and the line that tells how it is going. */
export class Status {
  private readonly outcome = part('outcome');
  private readonly line = part('status');
  private readonly activity = part('activity');
  private readonly bar = part<HTMLProgressElement>('progress');
  private readonly check = part<HTMLButtonElement>('check');
  private readonly stop = part<HTMLButtonElement>('stop');
  private subject = '';

  set(phase: Phase, text: string): void {
    // A button that is disabled would drop the keyboard's focus.
    if (phase !== 'running' && document.activeElement === this.stop) this.check.focus();
    this.stop.disabled = phase !== 'running';
    this.outcome.dataset.phase = phase;
    this.subject = '';
    this.bar.removeAttribute('value');
    fill(this.line, text);
    fill(this.activity);
  }

  /** Progress is kept out of the line that screen readers announce, as it changes ten times a second. */
  follow(event: CheckerEvent): void {
    if (event.type === 'start') {
      this.subject = event.name ?? event.procedure;
      this.bar.removeAttribute('value');
      fill(this.activity, this.subject);
    }
    if (event.type !== 'progress') return;
    const { phase, done, total, unit } = event;
    if (total) this.bar.value = done / total;
    fill(this.activity, this.subject && `${this.subject}: `, `${phase}, ${grouped(done)} ${unit}`);
  }
}

let noticeTimer: ReturnType<typeof setTimeout> | undefined;
const NOTICE_MS = 8000;

/** Says something in passing. */
export function notify(text: string): void {
  const notice = part('notice');
  fill(notice, text);
  clearTimeout(noticeTimer);
  noticeTimer = setTimeout(() => fill(notice), NOTICE_MS);
}
