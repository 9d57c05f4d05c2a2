// Files that come into the page and leave it. None is sent anywhere.
import { element, part } from './dom';

/** A larger file stays out of the editor, and the worker reads it piece by piece. */
const MAX_EDITED_BYTES = 512 * 1024;

/** A file's text, if it is short and in UTF-8. Any other file is for the checker's own readers to decode. */
export async function editableText(file: File): Promise<string | undefined> {
  if (file.size > MAX_EDITED_BYTES) return undefined;
  const bytes = new Uint8Array(await file.arrayBuffer());
  const text = new TextDecoder().decode(bytes);
  return bytes.includes(0) || text.includes('\ufffd') ? undefined : text;
}

/** Hands over the files that are dropped anywhere on the page, or chosen with the button. */
export function onFiles(receive: (files: readonly File[]) => void): void {
  const chooser = part<HTMLInputElement>('chooser');
  const zone = part('drop-zone');
  const carriesFiles = (event: DragEvent): boolean => event.dataTransfer?.types.includes('Files') ?? false;
  part('open').addEventListener('click', () => chooser.click());
  chooser.addEventListener('change', () => {
    receive([...(chooser.files ?? [])]);
    chooser.value = '';
  });
  addEventListener('dragover', (event) => {
    if (!carriesFiles(event)) return;
    event.preventDefault();
    zone.hidden = false;
  });
  zone.addEventListener('dragleave', () => (zone.hidden = true));
  addEventListener('drop', (event) => {
    if (!carriesFiles(event)) return;
    event.preventDefault();
    zone.hidden = true;
    receive([...(event.dataTransfer?.files ?? [])]);
  });
}

export function download(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: 'application/octet-stream' }));
  element('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
