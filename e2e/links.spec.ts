import { readFileSync } from 'node:fs';
import { writeDirfile } from '../test/support/writers/dirfile';
import { hourCard } from './support/cards';
import { expect, test } from './support/test';

const VERSION_1 = readFileSync('test/fixtures/stored/link-1.txt', 'utf8').trim();
const START_S = Date.UTC(2025, 11, 21, 3) / 1000;

const banner = (page) => page.getByRole('region', { name: 'Link' });
const fragment = (page) => new URL(page.url()).hash;
const steps = (page) => page.evaluate(() => history.length);
const pressed = (page) => page.getByRole('toolbar', { name: 'Panels' }).getByRole('button', { pressed: true });

function flight() {
  const fields = [
    { name: 'time', type: 'UINT32', rate: 1, value: (n) => START_S + n },
    { name: 'later', type: 'UINT32', rate: 1, value: (n) => START_S + 7200 + n },
    { name: 'volts', type: 'INT16', rate: 4, value: (n) => n },
  ];
  return writeDirfile({ folder: '.', fields, lines: [], frames: 100 });
}

/** As a colleague would, in a page that has nothing open. */
async function arrive(page, link) {
  await page.goto('about:blank');
  await page.goto(link);
  await expect(page.getByRole('button', { name: /Phoenix MTU sample/ })).toBeVisible();
}

async function shared(page) {
  await page.evaluate(() => {
    navigator.clipboard.writeText = async (text) => void (window.copied = text);
  });
  await page.getByRole('button', { name: 'Share' }).click();
  await expect(page.getByText('Copied a link to this view.')).toBeVisible();
  return page.evaluate(() => window.copied);
}

test('a link of version 1 names its card, waits past another, and restores the view @both', async ({
  app,
  page,
  address,
  folder,
}) => {
  const link = `${address}?from=a%20b${VERSION_1}`;
  await arrive(page, link);
  await expect(banner(page)).toContainText('This link shows 10421_2024-05-10-120018. Drop its card here');
  expect(page.url()).toBe(link);
  await app.open(folder(flight(), 'flight'));
  await expect(banner(page)).toBeVisible();

  await app.open(folder(hourCard(), 'renamed'));
  await expect(page.locator('.lane')).toHaveCount(3);
  await expect(app.lane('E1@150, battery')).toContainText('high-pass 1 Hz, zero phase');
  await expect(app.lane('H1@150')).not.toContainText('high-pass');
  await expect(
    page
      .locator('.lane')
      .last()
      .getByRole('img', { name: /^Colour scale/ }),
  ).toBeVisible();
  await expect(banner(page)).toBeHidden();
  await expect(app.window).toHaveText('5 min in view');
  await expect(pressed(page)).toHaveAccessibleName('Findings');
  for (const name of ['Same gain', 'mV/km']) await expect(page.getByRole('radio', { name })).toBeChecked();
  await expect.poll(() => page.url()).toBe(link);
  expect(await shared(page)).toBe(link);
});

test('back and forward go through the views, and a gesture is one step @both', async ({ app, page, folder }) => {
  const before = await steps(page);
  await app.open(folder(hourCard()));
  await expect.poll(() => fragment(page)).toContain('lane=H1@150');
  await app.goTo('12:10 to 12:20');
  await page.getByRole('treeitem', { name: 'battery' }).click();
  await page.keyboard.press('4');
  await app.lane('E1@150').evaluate(async (lane) => {
    const { x, y, width, height } = lane.getBoundingClientRect();
    const turn = { deltaY: -100, clientX: x + width / 2, clientY: y + height / 2, bubbles: true, cancelable: true };
    for (let i = 0; i < 4; i++) {
      lane.querySelector('canvas').dispatchEvent(new WheelEvent('wheel', turn));
      await new Promise((resolve) => setTimeout(resolve));
    }
  });
  const last = await shared(page);
  await expect.poll(() => page.url()).toBe(last);
  const zoomed = await app.window.textContent();
  expect([(await steps(page)) - before, zoomed === '10 min in view']).toEqual([4, false]);

  await page.goBack();
  await expect(app.window).toHaveText('10 min in view');
  await page.goBack();
  await expect(pressed(page)).toHaveAccessibleName('Summary');
  await page.goBack();
  await app.expectLanes(['E1@150', 'H1@150']);
  await page.goBack();
  await expect(app.window).toHaveText('59 min 59 s in view');
  for (let i = 0; i < 4; i++) await page.goForward();
  await app.expectLanes(['E1@150', 'H1@150', 'battery']);
  await expect(app.window).toHaveText(zoomed);
  expect([page.url(), (await steps(page)) - before]).toEqual([last, 4]);
});

test('back and forward also work across a reload, before the card is dropped again', async ({ app, page, folder }) => {
  const root = folder(hourCard());
  await app.open(root);
  for (const window of ['12:10 to 12:20', '12:11 to 12:12']) await app.goTo(window);
  await expect.poll(() => fragment(page)).toContain('start:1715343060');
  await page.reload();
  await page.goBack();
  await expect(banner(page)).toContainText('Drop its card here');
  await app.open(root);
  await expect(app.window).toHaveText('10 min in view');
  await page.goForward();
  await expect(app.window).toHaveText('1 min in view');
});

test('a link to two cards fills in as they come, with its time field', async ({ app, page, address, folder }) => {
  const root = folder(flight(), 'flight');
  await app.open(root);
  const [, id] = /recording=([^&]+)/.exec(await shared(page));
  const window = `axis:time;start:${(START_S + 7210) * 1e6};end:${(START_S + 7230) * 1e6}`;
  const link = `${address}#v=1&recording=${id}&name=flight&time=later&recording=phoenix-10421-663E0C52&name=%3Cb%3Esite&lane=volts&lane=2/E1@150&window=${window}&tab=none`;
  await arrive(page, link);
  await expect(banner(page)).toContainText('flight and <b>site. Drop their cards');
  await app.open(root);
  await app.expectLanes(['volts']);
  await expect(banner(page)).toContainText('shows <b>site. Drop its card');
  await expect(async () => {
    await app.hover('volts', 0.5);
    await expect(app.cursor).toHaveText(/05:00:20.* volts 80$/, { timeout: 500 });
  }).toPass();
  expect(page.url()).toBe(link);
  await app.open(folder(hourCard()));
  await expect(page.locator('.lane')).toHaveCount(2);
  await expect(pressed(page)).toHaveCount(0);
});

test('a link restores the spectra as they were set', async ({ app, page, folder }) => {
  const root = folder(hourCard());
  await app.open(root);
  await app.goTo('12:10 to 12:11');
  await page.getByRole('radio', { name: 'Spectra' }).check();
  await page.getByRole('radio', { name: 'Coherence' }).check();
  await page.getByLabel('Segment').selectOption('256');
  const link = await shared(page);
  await arrive(page, link);
  await app.drop(root);
  await expect(page.getByRole('radio', { name: 'Coherence' })).toBeChecked();
  await expect(page.getByRole('list', { name: 'What was averaged' })).toContainText(/of 1 min.* 256 samples/);
  expect(await shared(page)).toBe(link);
});

test('a link to a sample offers it, and one that is damaged or newer says so', async ({ app, page, address }) => {
  await app.openSample('Gautebøye');
  await page.keyboard.press('+');
  await app.drawn();
  const [link, window] = [await shared(page), await app.window.textContent()];
  await arrive(page, link);
  await page.getByRole('button', { name: 'Open the sample' }).click();
  await expect(app.window).toHaveText(window);

  await page.goto(link.slice(0, -30));
  await expect(banner(page)).toContainText('cannot be shown: its end is missing');
  await expect(app.window).toHaveText(window);
  await page.goto(`${address}#v=2&anything`);
  await expect(banner(page)).toContainText('it is from a newer Tracedrop');
  await page.getByRole('button', { name: 'Dismiss the link' }).click();
  await expect(banner(page)).toBeHidden();
  expect(page.url()).toBe(link);
});
