import { audit } from './support/audit';
import { expect, test } from './support/test';

async function follow(link) {
  const [tab] = await Promise.all([link.page().context().waitForEvent('page'), link.click()]);
  await expect(tab.getByRole('heading', { level: 1 })).toBeVisible();
  return tab;
}

test('the empty page and the keys lead to guides that need no network @both', async ({
  app: { page },
  context,
  address,
}) => {
  if (address.startsWith('http')) await expect(page.locator('.offline-status')).toContainText('Works offline');
  await context.setOffline(true);
  const titles = await page.getByRole('navigation', { name: 'Guides' }).getByRole('link').allInnerTexts();
  expect(titles).toHaveLength(5);
  for (const title of titles.slice(0, -1)) {
    const tab = await follow(page.getByRole('link', { name: title }));
    await expect(tab.getByRole('heading', { level: 1 })).toHaveText(title);
    const widths = () => tab.getByRole('img').evaluateAll((all) => all.map((picture) => picture.naturalWidth));
    await expect.poll(async () => Math.min(...(await widths()), 2000)).toBeGreaterThan(200);
    expect((await widths()).length).toBeGreaterThan(1);
    await tab.close();
  }

  await page.keyboard.press('?');
  const tab = await follow(page.getByRole('dialog').getByRole('link', { name: 'Watch a flight' }));
  await tab.getByRole('main').getByRole('link', { name: 'Pictures' }).click();
  await expect(tab.getByRole('heading', { name: 'Pictures without a browser' })).toBeInViewport();
});

test('every link of the manual leads to a page and a heading', async ({ page, address }) => {
  await page.goto(`${address}?manual=no-such-page`);
  await expect(page.getByRole('heading', { level: 1 })).toBeVisible();
  await audit(page, 'manual');
  const hrefs = (locator) => locator.evaluateAll((all) => all.map((link) => link.getAttribute('href')));
  const [places, links] = [new Set(), new Set()];
  for (const href of await hrefs(page.locator('nav section a'))) {
    await page.goto(address + href);
    await expect(page.getByRole('heading', { level: 1 })).toBeVisible();
    const ids = await page.locator('main [id]').evaluateAll((all) => all.map(({ id }) => `#${id}`));
    for (const id of ['', ...ids]) places.add(href + id);
    for (const link of await hrefs(page.locator('main a'))) links.add(link);
    expect(await page.evaluate(() => document.documentElement.scrollWidth), href).toBeLessThanOrEqual(1280);
  }
  expect(links.size).toBeGreaterThan(50);
  expect([...links].filter((link) => !places.has(link))).toEqual([]);
});
