import { part } from './dom';
import { recall, remember } from './storage';

/** The colours follow the system's until the button is pressed. */
export function setUpTheme(): void {
  const { dataset } = document.documentElement;
  dataset.theme = recall('localStorage', 'theme') ?? 'system';
  part('theme').addEventListener('click', () => {
    const system = matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light';
    const next = (dataset.theme === 'system' ? system : dataset.theme) === 'dark' ? 'light' : 'dark';
    dataset.theme = next === system ? 'system' : next;
    remember('localStorage', 'theme', dataset.theme);
  });
}
