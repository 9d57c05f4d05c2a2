import { element, fill, part } from '../dom';
import type { Field } from '../protocol';
import type { Settings } from '../setup';

const CHOICE_TITLES = new Map([
  ['', 'automatic'],
  ['all', 'all, side by side'],
]);

const spaced = (id: string): string => id.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);

/** The form of options. Its fields come from the plugins, as the command's flags do. */
export class OptionsForm {
  private fields: readonly Field[] = [];
  private settings: Settings = {};

  constructor(private readonly onChange: () => void) {}

  get values(): Settings {
    return this.settings;
  }

  set values(settings: Settings) {
    this.settings = settings;
    this.draw();
  }

  offer(fields: readonly Field[]): void {
    if (this.fields.length) return;
    this.fields = fields;
    this.draw();
  }

  private draw(): void {
    const semantics = this.fields.find(({ id }) => id === 'semantics');
    const others = this.fields.filter((field) => field !== semantics);
    const group = (legend: string, reading: boolean): HTMLElement => {
      const fields = others.filter((field) => Boolean(field.reading) === reading).map((field) => this.fieldView(field));
      return element('fieldset', {}, element('legend', {}, legend), ...fields);
    };
    fill(part('semantics'), semantics && 'Semantics', semantics && this.control(semantics));
    fill(part('fields'), group('Checking', false), group('Reading the input', true));
    this.summarise();
  }

  private summarise(): void {
    const set = this.fields.filter(({ id }) => id !== 'semantics' && id in this.settings);
    const texts = set.map(({ id }) => (this.settings[id] === true ? spaced(id) : `${spaced(id)} ${this.settings[id]}`));
    fill(part('options-set'), texts.join(', '));
  }

  private fieldView(field: Field): HTMLElement {
    return element(
      'label',
      {},
      element('span', {}, spaced(field.id)),
      this.control(field),
      element('small', {}, field.title),
    );
  }

  private control({ id, value, choices }: Field): HTMLElement {
    const present = this.settings[id];
    if (!value && !choices) {
      const box = element('input', { type: 'checkbox', name: id, checked: present === true });
      box.addEventListener('change', () => this.change(id, box.checked));
      return box;
    }
    const option = (choice: string): HTMLElement =>
      element('option', { value: choice, selected: choice === present }, CHOICE_TITLES.get(choice) ?? choice);
    const control = choices
      ? element('select', { name: id }, ...['', ...choices].map(option))
      : element('input', { type: 'text', name: id, value: present, placeholder: value, spellcheck: 'false' });
    control.addEventListener('input', () => this.change(id, control.value));
    return control;
  }

  private change(id: string, value: string | boolean): void {
    const { [id]: _old, ...others } = this.settings;
    this.settings = value ? { ...others, [id]: value } : others;
    this.summarise();
    this.onChange();
  }
}
