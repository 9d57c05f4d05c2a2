import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { deflateSync } from 'node:zlib';
import { launchBrowser } from '../src/browser';
import { startPlayground } from '../src/playground';
import { ROOT } from '../src/tense';

test('the playground reads a pasted text log', async () => {
  const [{ server, url }, browser] = await Promise.all([startPlayground(), launchBrowser()]);
  try {
    const input = readFileSync(join(ROOT, 'examples/logs/auth.log'), 'utf8');
    const properties = 'one_host: G host = bastion\nonly_ssh: G program = sshd\n';
    const setup = deflateSync(JSON.stringify({ name: 'input', input, properties })).toString('base64url');
    const page = await browser.newPage();
    await page.goto(`${url}#setup=${setup}`);
    await page.waitForSelector('#outcome[data-phase=done]', { timeout: 60_000 });
    const verdicts = await page.$$eval('#verdicts button', (all) => all.map((one) => one.ariaLabel));
    expect(verdicts).toEqual([expect.stringContaining('holds'), expect.stringContaining('fails')]);
  } finally {
    await Promise.all([browser.close(), server.stop()]);
  }
});
