import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { extname, join } from 'node:path';
import { deflateSync, gzipSync } from 'node:zlib';
import { launchBrowser } from '../src/browser';
import { startPlayground } from '../src/playground';
import { scratchFolder, tense } from '../src/tense';

let browser, server, url, context, page, faults;

beforeAll(async () => {
  ({ server, url } = await startPlayground());
  browser = await launchBrowser();
});
afterAll(() => Promise.all([browser?.close(), server?.stop()]));

beforeEach(async () => {
  context = await browser.newContext({ permissions: ['clipboard-read', 'clipboard-write'] });
  context.setDefaultTimeout(60_000);
  faults = [];
  context.on('weberror', (fault) => faults.push(fault.error().message));
  context.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  page = await context.newPage();
});
afterEach(async () => {
  await context.close();
  expect(faults).toEqual([]);
});

const phase = (name) => page.waitForSelector(`#outcome[data-phase=${name}]`);
const press = (name) => page.getByRole('button', { name, exact: true }).click();
const editor = (name) => page.getByRole('textbox', { name, exact: true });
const verdicts = () => page.$$eval('#verdicts button', (all) => all.map((one) => one.ariaLabel));
const present = async () => (await page.innerText('.present')).replace(/\s+/g, ' ');
const linkTo = (setup) =>
  `${url}#setup=${deflateSync(JSON.stringify({ properties: '', ...setup })).toString('base64url')}`;

async function visit(address) {
  await page.goto(address);
  await phase('done');
}

async function write(name, text, ending = 'done') {
  await editor(name).click();
  await page.keyboard.press('ControlOrMeta+a');
  await page.keyboard.insertText(text);
  await page.waitForSelector('#outcome.stale');
  await phase(ending);
}

async function drop(name, text) {
  const dataTransfer = await page.evaluateHandle(
    ([name, text]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], name));
      return transfer;
    },
    [name, text],
  );
  await page.dispatchEvent('body', 'dragover', { dataTransfer });
  expect(await page.isVisible('#drop-zone')).toBe(true);
  await page.dispatchEvent('#drop-zone', 'drop', { dataTransfer });
  await page.locator('#status', { hasText: name }).waitFor();
}

test('the first page is a short log with plain rules, and its hint mends the one that fails', async () => {
  await visit(url);
  expect(await verdicts()).toEqual([
    'ships_in_time, pointwise: fails',
    'paid_first, finite: holds',
    'cancel_is_final, finite: holds',
  ]);
  expect(await page.innerText('.why')).toContain('the deadline passed');
  const rules = readFileSync(join(__dirname, '../../../examples/playground/shop.tense'), 'utf8');
  await write('Properties', rules.replace('2d]', '4d]'));
  expect(await verdicts()).toContain('ships_in_time, pointwise: holds');
});

test('the vending machine has the three HS semantics side by side, and the verdicts of the command', async () => {
  await visit(`${url}#example=vending`);
  const args = ['check', 'examples/hs/vending.smv', '-p', 'examples/hs/vending.tense', '--semantics', 'all', '--json'];
  const { results } = JSON.parse(tense(args).stdout);
  expect(await page.locator('#verdicts thead th').allInnerTexts()).toEqual([
    'property',
    'state-based',
    'computation-tree',
    'trace-based',
  ]);
  expect(await verdicts()).toEqual(results.map(({ name, semantics, verdict }) => `${name}, ${semantics}: ${verdict}`));
  expect(await page.locator('.bar.fails').allInnerTexts()).toContainEqual(expect.stringContaining('<A><E>operative'));
  expect(await page.locator('#input .tok-keyword').first().innerText()).toBe('init');
  expect(await page.$eval('h1 img', (image) => image.naturalWidth)).toBeGreaterThan(0);
});

test('an edit of an example changes its verdict, and outlasts a reload', async () => {
  await visit(`${url}#example=vending`);
  await press('Examples');
  await page.getByRole('button', { name: /^Printer/ }).click();
  await page.getByRole('button', { name: 'jobs_finish, infinite: fails' }).waitFor();
  const model = readFileSync(join(__dirname, '../../../examples/paths/printer.json'), 'utf8');
  await write('Model or log', model.replace(/"next": \[[^\]]*"jammed"[^\]]*\]/g, '"next": ["done"]'));
  expect(await verdicts()).toContain('jobs_finish, infinite: holds');
  await page.reload();
  await phase('done');
  expect(await verdicts()).toContain('jobs_finish, infinite: holds');
});

test('errors are underlined where they are, and leave no verdict standing', async () => {
  await visit(`${url}#example=vending`);
  await write('Properties', 'typo: G (watr -> F candy)', 'refused');
  expect(await page.locator('#properties .cm-lintRange-error').allInnerTexts()).toEqual(['watr']);
  expect(await page.innerText('#problems')).toContain('did you mean "water"');
  expect(await verdicts()).toEqual([]);
  await write('Properties', 'fine: G true');
  expect(await page.locator('.cm-lintRange-error').count()).toBe(0);
  await write('Model or log', 'MODULE main\nVAR x : boolean;\nASSIGN init(x) := nope;', 'refused');
  expect(await page.locator('#input .cm-lintRange-error').allInnerTexts()).toEqual(['nope']);
});

test('the keyboard alone reaches a counterexample, and steps through it and round its loop', async () => {
  await visit(`${url}#example=printer`);
  const focused = () => page.evaluate(() => document.activeElement.ariaLabel);
  for (let tabs = 0; tabs < 30 && (await focused()) !== 'Next step'; tabs++) await page.keyboard.press('Tab');
  const steps = [await present()];
  for (let step = 0; step < 4; step++) {
    await page.keyboard.press('Enter');
    steps.push(await present());
  }
  expect(steps).toEqual([
    'Step 0 of 3 state idle',
    'Step 1 of 3 state queued',
    'Step 2 of 3 state printing',
    'Step 3 of 3, then step 2 again state jammed',
    'Step 2 of 3 state printing',
  ]);
  await page.keyboard.press('Tab');
  await page.keyboard.press('ArrowLeft');
  expect(await present()).toBe('Step 1 of 3 state queued');
  expect(await page.innerText('.timeline th.current')).toBe('1');
  await page
    .getByRole('button', { name: /^at step 0/ })
    .first()
    .click();
  expect(await present()).toBe('Step 0 of 3 state idle');
});

test('a long run shows its progress, stops, and leaves the page working', async () => {
  await page.goto(`${url}#example=counters`);
  await page.locator('#activity', { hasText: /parity_is_kept: .* [\d,]+ states/ }).waitFor();
  const [worker] = page.workers();
  await Promise.all([worker.waitForEvent('close'), press('Stop')]);
  expect(await page.innerText('#status')).toContain('Stopped');
  expect(await verdicts()).toEqual(['stays_near_zero, reachable: fails']);
  await write('Properties', 'small [reachable, invariant-search]: G {a < 300}');
  expect(await verdicts()).toEqual(['small, reachable: holds']);
});

test('a dropped log is checked, and its text stays text', async () => {
  const markup = '</script><img src=x onerror=alert(1)>';
  await visit(`${url}#example=vending`);
  await drop('<b>.csv', `time,event,user\n1,paid,${markup}\n2,paid,\u001b[31m\n9,shipped,bob\n`);
  await write('Properties', `"${markup}": G (paid -> F[0,2] shipped)`);
  expect(await page.innerText('#detail h2')).toContain(markup);
  expect(await present()).toContain(markup);
  expect(await page.innerText('.pointed')).toContain(markup);
  await press('Next step');
  expect(await present()).toMatch(/row 2.*\\\w+\[31m/);
  expect(await page.locator('#outcome :is(img, b, script)').count()).toBe(0);
});

test.each([
  ['large.csv', (text) => Buffer.from(text)],
  ['packed.csv.gz', (text) => gzipSync(text)],
])('%s stays out of the editor, and is checked', async (name, encode) => {
  const rows = Array.from({ length: 200_000 }, (_, row) => `${row + 1},${row === 150_000 ? 'crash' : 'tick'}\n`);
  await visit(`${url}#example=vending`);
  await page.setInputFiles('#chooser', [
    { name, mimeType: 'text/csv', buffer: encode(`time,event\n${rows.join('')}`) },
    { name: 'rules.tense', mimeType: 'text/plain', buffer: Buffer.from('calm: G !crash') },
  ]);
  await page.locator('#status', { hasText: '200,000 events' }).waitFor();
  expect(await page.isVisible('#input')).toBe(false);
  expect(await present()).toContain('row 150001');
});

test('a module is never run, whatever brings it', async () => {
  await visit(`${url}#example=vending`);
  await page.fill('#name', 'model.mjs');
  await write('Model or log', 'console.error("it ran"); export default {};', 'refused');
  expect(await page.innerText('#problems')).toContain('model.mjs');
});

// Code that ran would log an error, which fails any test here.
test.each([
  ['a formula', { name: 'a.smv', input: 'MODULE main VAR a : boolean;', properties: 'p: G {a; console.error(1)}' }],
  ['a module', { name: 'a.js', input: 'console.error(1)', options: { format: 'module', plugin: './a.js' } }],
])('a link with code in %s is refused', async (_, setup) => {
  await page.goto(linkTo(setup));
  await phase('refused');
  expect(await page.innerText('#input')).toContain(setup.input);
});

test('code in the names of a compiled model stays text', async () => {
  await visit(linkTo({ name: 'a.smv', input: 'MODULE main VAR a : {"+console.error(1)+", b}; INVARSPEC a = b' }));
  expect(await present()).toContain('+console.error(1)+');
});

test('a link restores the texts, the options, the result and the step', async () => {
  await visit(`${url}#example=arbiter`);
  await write('Properties', 'fine: true\nboth: [E] !(e0 & e1) # “née”');
  await press('Next step');
  const shown = () =>
    Promise.all([page.innerText('#properties'), page.innerText('#options-set'), verdicts(), present()]);
  const before = await shown();
  await press('Copy link');
  await page.locator('#notice', { hasText: 'copied' }).waitFor();
  const link = await page.evaluate(() => navigator.clipboard.readText());
  page = await context.newPage();
  await visit(link);
  expect(await shown()).toEqual(before);
  expect([before[1], before[3]]).toEqual(['strict', expect.stringContaining('Step 1 of')]);

  page = await context.newPage();
  await visit(link.slice(0, -9));
  expect(await page.innerText('#notice')).toContain('damaged');
});

test('the state graph is drawn on demand, and the report can be saved', async () => {
  await visit(`${url}#example=printer`);
  await page.getByText('State graph').click();
  await page.waitForFunction(() => document.querySelector('.picture img')?.naturalWidth > 0);
  expect(decodeURIComponent(await page.getAttribute('.picture img', 'src'))).toContain('jammed');
  const [download] = await Promise.all([page.waitForEvent('download'), press('Save report')]);
  expect(readFileSync(await download.path(), 'utf8')).toMatch(/jobs_finish[^]*<svg/);
});

test('it fits a narrow screen, and is dark if the system or the user asks', async () => {
  await page.setViewportSize({ width: 360, height: 700 });
  await page.emulateMedia({ colorScheme: 'dark' });
  await visit(`${url}#example=vending`);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  const redOfBackground = () =>
    page.evaluate(() => Number(/\d+/.exec(getComputedStyle(document.body).backgroundColor)));
  expect(await redOfBackground()).toBeLessThan(50);
  await press('Switch between light and dark');
  expect(await redOfBackground()).toBeGreaterThan(200);
});

test('what --out writes works on another server, under a path', async () => {
  const folder = scratchFolder();
  tense(['playground', '--out', join(folder, 'some/where')]);
  const types = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css', '.svg': 'image/svg+xml' };
  const host = createServer((request, response) => {
    const file = join(folder, request.url.replace(/\/$/, '/index.html'));
    if (existsSync(file)) response.writeHead(200, { 'content-type': types[extname(file)] }).end(readFileSync(file));
    else response.writeHead(404).end();
  });
  await once(host.listen(0, '127.0.0.1'), 'listening');
  try {
    await visit(`http://127.0.0.1:${host.address().port}/some/where/`);
    expect(await verdicts()).toContain('ships_in_time, pointwise: fails');
  } finally {
    host.close();
    host.closeAllConnections();
  }
});
