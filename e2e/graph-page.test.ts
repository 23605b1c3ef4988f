import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test, type TestContext } from 'node:test';
import { pathToFileURL } from 'node:url';
import { names } from '../test/cli/fixtures/names.js';
import { fixture } from '../test/cli/support.js';
import { openPage } from './support/chromium.js';
import { installed } from './support/installed.js';

/** Opens the page of a fixture with the network off. The test fails if the page logs an error or loads anything. */
async function open(context: TestContext, name: string) {
  const sandbox = installed(undefined, { 'main.ts': readFileSync(fixture(name), 'utf8') });
  assert.equal((await sandbox.mortise('graph', 'main.ts', '-o', 'graph.html')).status, 0);
  const { page, errors } = await openPage(context);
  await page.context().setOffline(true);
  await page.goto(pathToFileURL(sandbox.path('graph.html')).href);
  page.on('request', (request) => errors.push(request.url()));
  context.after(() => assert.deepEqual(errors, []));

  const box = (service: string) => page.locator('#canvas').getByRole('button', { name: service, exact: true });
  const namesOf = async (selector: string) =>
    (await page.locator(`.service${selector} .name`).allTextContents()).sort();
  return { page, box, namesOf };
}

test('a click lights up dependencies and dependants, and Escape puts them out', async (context) => {
  const { page, box, namesOf } = await open(context, 'broken');
  await box('Prices').click();
  assert.deepEqual(await namesOf('[data-light="dependency"]'), ['Stock']);
  assert.deepEqual(await namesOf('[data-light="dependency indirect"]'), ['Metrics']);
  assert.deepEqual(await namesOf('[data-light="dependant"]'), ['Orders', 'PriceCache']);
  assert.deepEqual(await namesOf('[data-light="dependant indirect"]'), ['Checkout', 'Invoices', 'till']);
  const opacityOf = (service: string) =>
    box(service).evaluate((element) => Number(getComputedStyle(element).fillOpacity));
  assert.ok((await opacityOf('Signup')) < (await opacityOf('Stock')));

  await page.locator('#panel .dependency').getByRole('button').click();
  assert.equal(await page.locator('h2').textContent(), 'Stock');
  await page.keyboard.press('Escape');
  assert.deepEqual(await namesOf('[data-light]'), []);
});

test('faults are drawn and listed, modules hold their services, and lifetimes differ in both themes', async (context) => {
  const { page, box, namesOf } = await open(context, 'broken');
  assert.deepEqual(await namesOf('.faulty'), ['Invoices', 'Mailer', 'Orders', 'PriceCache', 'Signup']);
  assert.equal(await page.locator('.edge.faulty').count(), 4);

  const frame = (await page.locator('.module', { hasText: 'billing' }).boundingBox())!;
  const isFramed = async (service: string) => {
    const { x, y } = (await box(service).boundingBox())!;
    return x > frame.x && x < frame.x + frame.width && y > frame.y && y < frame.y + frame.height;
  };
  assert.deepEqual(await Promise.all(['Orders', 'Receipt', 'Stock'].map(isFramed)), [true, true, false]);

  const fillOf = (service: string) =>
    box(service)
      .locator('rect')
      .evaluate((rect) => getComputedStyle(rect).fill);
  const fills = () => Promise.all(['Stock', 'Visitor', 'Receipt', 'Metrics', 'till', 'Mailer'].map(fillOf));
  const light = await fills();
  await page.emulateMedia({ colorScheme: 'dark' });
  assert.equal(new Set([...light, ...(await fills())]).size, 12);
  await page.click('#theme');
  assert.deepEqual(await fills(), light);

  await page.getByText('Nothing provides Mailer').click();
  assert.deepEqual(await namesOf('[data-light="selected"]'), ['Signup']);
});

test('500 services fit without overlap, and search, drag and zoom lead to any of them', async (context) => {
  const { page, box, namesOf } = await open(context, 'large');
  const rectangles = await page
    .locator('.service')
    .evaluateAll((all) => all.map((one) => one.getBoundingClientRect().toJSON() as DOMRect));
  const { width, height } = page.viewportSize()!;
  assert.equal(rectangles.filter((one) => one.top > 0 && one.right < width && one.bottom < height).length, 500);
  const overlap = (a: DOMRect, b: DOMRect) =>
    a !== b && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
  assert.ok(!rectangles.some((a) => rectangles.some((b) => overlap(a, b))));

  await page.keyboard.press('/');
  await page.keyboard.type('wallet re');
  assert.deepEqual(await namesOf('[data-light="match"]'), ['WalletReader', 'WalletRepository', 'WalletStore']);
  await page.fill('#search', 'walletreader');
  await page.keyboard.press('Enter');
  const found = (await box('WalletReader').boundingBox())!;
  assert.ok(found.height > 24 && found.x > 0 && found.x < width && found.y > 0 && found.y < height);

  await page.mouse.move(800, 300);
  await page.mouse.down();
  await page.mouse.move(860, 340, { steps: 3 });
  await page.mouse.up();
  const dragged = (await box('WalletReader').boundingBox())!;
  assert.deepEqual([dragged.x - found.x, dragged.y - found.y].map(Math.round), [60, 40]);
  assert.deepEqual(await namesOf('[data-light="selected"]'), ['WalletReader']);

  const view = await page.locator('#world').getAttribute('transform');
  await page.mouse.wheel(0, -200);
  await page.waitForFunction((before) => document.querySelector('#world')!.getAttribute('transform') !== before, view);
  assert.ok((await box('WalletReader').boundingBox())!.height > found.height * 1.2);
});

test('names stay text', async (context) => {
  const { page } = await open(context, 'names');
  for (const [at, name] of names.entries()) {
    await page.locator(`.service[data-service="s${at}"]`).press('Enter');
    assert.equal(await page.locator('h2').textContent(), name.replace('\n', '\\u000a').replace('\u001b', '\\u001b'));
  }
  assert.equal(await page.title(), 'main.ts: dependency graph');
  assert.equal(await page.locator('img').count(), 0);
});
