import type { Location } from '@tensekit/syntax';
import { fill, grouped, part } from './dom';
import { Editor, type Problem } from './editor';
import { PROPERTIES_FILE, type Inquiry } from './protocol';
import type { Setup } from './setup';
import { PROPERTIES, rulesFor } from './tokens';
import { OptionsForm } from './views/options';

const PROPERTIES_HINT = 'name: G (request -> F reply)\nWithout any, the specs inside the model are checked.';

/** All that the user writes: the input, the properties and the options. */
export class Sources {
  readonly options: OptionsForm;
  private readonly name = part<HTMLInputElement>('name');
  private readonly input: Editor;
  private readonly properties: Editor;
  /** An input that is too large for the editor, or no text. */
  attached?: File;

  constructor(onEdit: () => void) {
    const hint = 'Paste a model (SMV, JSON, DOT) or a log (CSV, JSON Lines, XES, text), or drop a file here.';
    this.input = new Editor(part('input'), { label: 'Model or log', hint, onEdit });
    this.properties = new Editor(part('properties'), { label: 'Properties', hint: PROPERTIES_HINT, onEdit });
    this.properties.highlightBy(PROPERTIES);
    this.options = new OptionsForm(onEdit);
    this.name.addEventListener('input', () => {
      this.input.highlightBy(rulesFor(this.name.value));
      onEdit();
    });
    part('detach').addEventListener('click', () => {
      this.attach(undefined);
      part('open').focus();
      onEdit();
    });
  }

  get setup(): Setup {
    const { name, input, properties, options } = this;
    return { name: name.value, input: input.text, properties: properties.text, options: options.values };
  }

  get inquiry(): Inquiry {
    const { setup } = this;
    const name = setup.name === PROPERTIES_FILE || !setup.name ? 'input' : setup.name;
    return { ...setup, name, input: this.attached ?? setup.input };
  }

  load({ name, input, properties, options }: Setup, attached?: File): void {
    this.attach(attached);
    this.name.value = name;
    this.input.text = input;
    this.input.highlightBy(rulesFor(name));
    this.properties.text = properties;
    this.options.values = options;
  }

  underline(problems: readonly Problem[]): void {
    for (const editor of [this.input, this.properties]) {
      editor.underline(problems.filter(({ location }) => location && this.editorOf(location) === editor));
    }
  }

  reveal(location: Location): void {
    this.editorOf(location)?.select(location);
  }

  pointAt(line?: number): void {
    this.input.point(line);
  }

  private editorOf({ file }: Location): Editor | undefined {
    if (file === PROPERTIES_FILE) return this.properties;
    return this.attached ? undefined : this.input;
  }

  private attach(file: File | undefined): void {
    this.attached = file;
    part('input').hidden = file !== undefined;
    part('attachment').hidden = file === undefined;
    fill(part('attachment-name'), file && `${file.name}, ${grouped(file.size)} bytes`);
  }
}
