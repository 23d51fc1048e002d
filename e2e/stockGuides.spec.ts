import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { firefox } from './support/firefox';
import { lane } from './support/stockApp';
import { testIn } from './support/stockTest';
import { expect } from './support/test';
import { webkit } from './support/webkit';

/** Waits until all is drawn, and holds the screen to its width. `TRACEDROP_SCREENS` names a folder for a picture. */
async function look({ driver }, name, info) {
  const isBusy = () => driver.evaluate(() => document.querySelector('[aria-busy=true]') !== null);
  await expect.poll(isBusy, { timeout: 60_000 }).toBe(false);
  expect(await driver.evaluate(() => document.documentElement.scrollWidth - innerWidth), name).toBeLessThanOrEqual(0);
  const folder = process.env.TRACEDROP_SCREENS;
  const file = `${info.title.split(' ')[0]}-${info.project.name}-${name}.png`.replaceAll(' ', '-');
  if (folder) writeFileSync(join(folder, file), await driver.screenshot(), 'base64');
}

function type({ driver }, label, text) {
  const insert = (selector, typed) => {
    const field = document.querySelector(selector);
    field?.focus();
    return Boolean(field) && document.execCommand('insertText', false, typed);
  };
  return expect.poll(() => driver.evaluate(insert, `[aria-label="${label}"]`, text)).toBe(true);
}

/** The hosted page is tried light, and the single file dark. */
async function openSample(stock, name, info) {
  if (info.project.name !== 'hosted') await stock.click('Light or dark');
  await stock.open(() => stock.click(name));
}

for (const browser of [firefox, webkit]) {
  const test = testIn(browser);

  test(`${browser.name} follows the guides to an ocean-bottom station and a cruise @both`, async ({ stock }, info) => {
    await openSample(stock, 'Sample: A cruise', info);
    await stock.click('Section');
    await stock.expectText('.section-caption').toContain('ak135');
    await expect.poll(() => stock.ink('.section-plot')).toBeGreaterThan(0.5);
    await stock.click('Noise');
    await expect.poll(() => stock.ink('main figure'), { timeout: 60_000 }).toBeGreaterThan(0.5);
    await look(stock, 'noise', info);
    await stock.click('Overview');
    await stock.expectText('.station-finding').toMatch(/OBS03: Z is reversed[^]*OBS06 is [\d.]+\ss late/);
    await stock.click('Station sheet');
    await look(stock, 'sheet', info);
    await stock.click('Deliver…');
    await stock.expectText('dialog').toContain('XX.OBS08');
    await look(stock, 'delivery', info);
    expect((await stock.download()).bytes.length).toBeGreaterThan(3e6);
  });

  test(`${browser.name} follows the guides to a sounding and a flight, and shows them @both`, async ({
    stock,
    address,
  }, info) => {
    await openSample(stock, 'Phoenix MTU sample', info);
    await stock.expectText('[aria-label="Pull or leave"]').toContain('is good to');
    await stock.click('Sounding');
    await look(stock, 'sounding', info);

    await stock.visit(address);
    await stock.open(() => stock.click('Dirfile sample'));
    await stock.expectText('[aria-label=Verdict]').toContain('froze');
    await type(stock, 'Search channels', 'gyro');
    await stock.click('Grid');
    await stock.click('Equations');
    await type(stock, 'Equation', 'err[deg] = AZ - AZ_CMD ');
    await stock.expectText('dialog figure').toContain('From -1.03');
    await look(stock, 'equation', info);
    await stock.click('Add and plot');
    await expect.poll(() => stock.ink(lane('err'))).toBeGreaterThan(0.5);
    await look(stock, 'grid', info);

    await stock.driver.goto(`${address}?manual=guides/watch-a-flight`);
    const widths = () => stock.driver.evaluate(() => Array.from(document.images, (image) => image.naturalWidth));
    await expect.poll(widths).toEqual([1280, expect.any(Number), 1280, 1280]);
    await look(stock, 'manual', info);
  });
}
