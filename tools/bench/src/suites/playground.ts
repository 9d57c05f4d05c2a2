// What a first visit to the playground downloads before it shows a verdict, as Chromium asks for it.
import { launchBrowser, startPlayground } from '@tensekit/e2e';
import { gzipSync } from 'node:zlib';
import type { Browser } from 'playwright-core';
import type { Bench } from '../bench';

const VISITS = [
  ['the first page (CSV, MTL)', ''],
  ['a model (SMV, HS)', '#example=vending'],
];

/** The page's own log of requests would miss those of its worker, so they are taken on their way out. */
async function filesForVerdict(browser: Browser, url: string): Promise<string[]> {
  const context = await browser.newContext();
  const asked: string[] = [];
  await context.route('**/*', (route) => {
    asked.push(route.request().url());
    return route.continue();
  });
  const page = await context.newPage();
  await page.goto(url);
  await page.waitForSelector('#outcome[data-phase=done] .badge.fails');
  await context.close();
  if (!asked.some((file) => file.includes('/part-'))) throw new Error("the worker's requests were not seen");
  return asked;
}

async function compressedSize(url: string): Promise<number> {
  return gzipSync(await (await fetch(url)).arrayBuffer()).length;
}

export async function run(bench: Bench): Promise<void> {
  const browser = await launchBrowser();
  const { server, url } = await startPlayground();
  try {
    for (const [name, fragment] of VISITS) {
      const sizes = await Promise.all((await filesForVerdict(browser, url + fragment)).map(compressedSize));
      const value = sizes.reduce((sum, size) => sum + size) / 1000;
      const detail = `${sizes.length} files, with gzip`;
      bench.record({ name: `loaded for the first verdict: ${name}`, value, unit: 'kB', atMost: 1000, detail });
    }
  } finally {
    await Promise.all([server.stop(), browser.close()]);
  }
}
