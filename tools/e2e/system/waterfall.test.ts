import { launchBrowser } from '../src/browser';
import { startPlayground } from '../src/playground';

test('the playground draws the failing trace, with the span that breaks the property and the one to blame', async () => {
  const [{ server, url }, browser] = await Promise.all([startPlayground(), launchBrowser()]);
  try {
    const page = await browser.newPage();
    await page.goto(`${url}#example=traces`);
    const picture = await page.waitForSelector('.picture img', { timeout: 60_000 });
    const svg = decodeURIComponent(await picture.getAttribute('src'));
    expect(svg).toMatch(/"blamed"><title>span 16: checkout[^]*"broken"><title>span 21: charge/);
    expect(await picture.evaluate((image) => image.decode().then(() => image.naturalWidth))).toBeGreaterThan(0);
  } finally {
    await Promise.all([browser.close(), server.stop()]);
  }
});
