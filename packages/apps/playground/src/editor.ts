import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { bracketMatching, StreamLanguage, syntaxHighlighting } from '@codemirror/language';
import { setDiagnostics } from '@codemirror/lint';
import { Compartment, StateEffect, StateField, type Extension, type Text } from '@codemirror/state';
import {
  Decoration,
  EditorView,
  highlightSpecialChars,
  keymap,
  lineNumbers,
  placeholder,
  type DecorationSet,
} from '@codemirror/view';
import { classHighlighter } from '@lezer/highlight';
import type { Diagnostic, Location } from '@tensekit/syntax';
import { tokenAt, type Rules } from './tokens';

export interface Problem extends Diagnostic {
  readonly severity: 'error' | 'warning';
}

function languageOf(rules: Rules): Extension {
  return StreamLanguage.define({
    token(stream) {
      const { kind = null, end } = tokenAt(rules, stream.string, stream.pos);
      stream.pos = end;
      return kind;
    },
  });
}

/** Without a column it is the whole line. */
function rangeOf(text: Text, { line = 1, column, length = 1 }: Location): { from: number; to: number } {
  const { from, to } = text.line(Math.max(1, Math.min(line, text.lines)));
  if (column === undefined) return { from, to };
  const start = Math.min(from + column - 1, to);
  return { from: start, to: Math.min(start + length, to) };
}

const pointAt = StateEffect.define<number | undefined>();

/** The line that a violation is on. */
const pointedLine = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(marks, { effects, docChanged }) {
    const effect = effects.find((candidate) => candidate.is(pointAt));
    if (!effect) return docChanged ? Decoration.none : marks;
    return Decoration.set(effect.value === undefined ? [] : Decoration.line({ class: 'pointed' }).range(effect.value));
  },
  provide: (field) => EditorView.decorations.from(field),
});

export class Editor {
  private readonly view: EditorView;
  private readonly language = new Compartment();
  private replacing = false;

  /** `onEdit` hears of what the user types, not of what `text` is set to. */
  constructor(parent: HTMLElement, { label, hint, onEdit }: { label: string; hint: string; onEdit(): void }) {
    const extensions = [
      lineNumbers(),
      history(),
      bracketMatching(),
      highlightSpecialChars(),
      placeholder(hint),
      pointedLine,
      this.language.of([]),
      syntaxHighlighting(classHighlighter),
      // Tab is left to move the focus, and Mod-Enter to the page.
      keymap.of([{ key: 'Mod-Enter', run: () => true }, ...defaultKeymap, ...historyKeymap]),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ 'aria-label': label }),
      // A dropped file is opened by the page, not pasted.
      EditorView.domEventHandlers({ drop: (event) => Boolean(event.dataTransfer?.files.length) }),
      EditorView.updateListener.of(({ docChanged }) => docChanged && !this.replacing && onEdit()),
    ];
    this.view = new EditorView({ parent, extensions });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Undo brings the earlier text back. */
  set text(insert: string) {
    this.replacing = true;
    this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert }, selection: { anchor: 0 } });
    this.replacing = false;
    this.view.scrollDOM.scrollTop = 0;
  }

  highlightBy(rules: Rules): void {
    this.view.dispatch({ effects: this.language.reconfigure(languageOf(rules)) });
  }

  /** Underlines the problems that have a line. */
  underline(problems: readonly Problem[]): void {
    const { state } = this.view;
    const marks = problems.flatMap(({ location, severity, message, hint }) =>
      location?.line
        ? { ...rangeOf(state.doc, location), severity, message: hint ? `${message}; ${hint}` : message }
        : [],
    );
    this.view.dispatch(setDiagnostics(state, marks));
  }

  select(location: Location): void {
    const { from, to } = rangeOf(this.view.state.doc, location);
    this.view.dispatch({ selection: { anchor: from, head: to }, scrollIntoView: true });
    this.view.focus();
  }

  /** Marks a line, or none, and scrolls the editor but not the page to it, unless the user is typing there. */
  point(line: number | undefined): void {
    const { state, scrollDOM } = this.view;
    const start = line !== undefined && line <= state.doc.lines ? state.doc.line(line).from : undefined;
    this.view.dispatch({ effects: pointAt.of(start) });
    if (start !== undefined && !this.view.hasFocus)
      scrollDOM.scrollTop = this.view.lineBlockAt(start).top - scrollDOM.clientHeight / 2;
  }
}
