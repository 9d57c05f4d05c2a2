// Joins the parts of the page, and keeps its address in step with what it shows.
import { Checks } from './checks';
import { part } from './dom';
import { download, editableText, onFiles } from './files';
import { exampleNamed, GALLERY, setupOf, type Example } from './gallery';
import { packSetup, unpackSetup } from './link';
import { parseSetup, type Setup } from './setup';
import { Sources } from './sources';
import { recall, remember } from './storage';
import { setUpTheme } from './theme';
import { setUpGallery } from './views/gallery';
import { notify } from './views/status';

/** From the build: the texts of the gallery's files. */
declare const EXAMPLE_TEXTS: Readonly<Record<string, string>>;

const sources = new Sources(() => {
  keepDraft();
  checks.schedule();
});
const checks = new Checks(sources);
/** The example in the editors, for as long as nothing of it is changed. */
let untouched: Example | undefined;

const setFragment = (fragment: string): void =>
  history.replaceState(null, '', location.pathname + location.search + fragment);

/** After an edit the address no longer tells what the page holds, so a reload takes it from the tab's storage. */
function keepDraft(): void {
  untouched = undefined;
  remember('sessionStorage', 'draft', JSON.stringify(sources.setup));
  if (location.hash) setFragment('');
}

function load(setup: Setup, attached?: File): void {
  untouched = undefined;
  sources.load(setup, attached);
  checks.view.expect(setup.focus);
  checks.start();
}

function openExample(example: Example): void {
  load(setupOf(example, EXAMPLE_TEXTS));
  untouched = example;
  setFragment(`#example=${example.id}`);
}

async function openFiles(files: readonly File[]): Promise<void> {
  const isProperties = ({ name }: File): boolean => /\.tense$/i.test(name);
  const input = files.find((file) => !isProperties(file));
  const text = input && (await editableText(input));
  const written = await files.find(isProperties)?.text();
  // An example's properties and options would make no sense on the user's own file.
  const kept = untouched && input ? { ...sources.setup, properties: '', options: {} } : sources.setup;
  const setup = { ...kept, properties: written ?? kept.properties };
  if (input) load({ ...setup, name: input.name, input: text ?? '' }, text === undefined ? input : undefined);
  else load(setup, sources.attached);
  keepDraft();
}

async function openAddress(): Promise<void> {
  const fragment = new URLSearchParams(location.hash.slice(1));
  const [packed, id, draft] = [fragment.get('setup'), fragment.get('example'), recall('sessionStorage', 'draft')];
  const example = id === null ? undefined : exampleNamed(id);
  try {
    if (packed !== null) return load(await unpackSetup(packed));
    if (id === null && draft) return load(parseSetup(draft));
  } catch {
    notify('This link is damaged or cut short, so here is an example instead.');
  }
  if (id !== null && !example) notify(`There is no example “${id}”, so here is another.`);
  openExample(example ?? GALLERY[0].examples[0]);
}

async function share(): Promise<void> {
  const packed = await packSetup({ ...sources.setup, focus: checks.view.focus });
  if (!packed) return notify('This is too much text for a link.');
  setFragment(`#setup=${packed}`);
  const holds = sources.attached
    ? 'It holds the properties and options, but not the file.'
    : 'It holds all the text in the editors.';
  try {
    await navigator.clipboard.writeText(location.href);
    notify(`The link is copied. ${holds}`);
  } catch {
    notify(`The link is in the address bar. ${holds}`);
  }
}

const orElse = (failure: string) => (error: Error) => notify(`${failure}: ${error.message}`);

setUpTheme();
setUpGallery(openExample);
onFiles((files) => void openFiles(files).catch(orElse('The file cannot be read')));
part('check').addEventListener('click', () => checks.start());
part('stop').addEventListener('click', () => checks.stop());
part('share').addEventListener('click', () => void share());
part('report').addEventListener('click', () => {
  checks.engine.render('html').then((html) => download('report.html', html), orElse('The report cannot be written'));
});
addEventListener('keydown', ({ key, ctrlKey, metaKey }) => {
  if (key === 'Enter' && (ctrlKey || metaKey)) checks.start();
  if (key === 'Escape' && !part<HTMLDialogElement>('gallery').open) checks.stop();
});
addEventListener('hashchange', () => void openAddress());
void openAddress();
