import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { originText } from '../src/export/section/wording';
import { plainTime } from '../src/model/time';
import { QUAKE_ML } from '../test/support/eventLists';
import { arrive, mergeCampaign, overview, saveCampaign } from './support/campaign';
import { downloaded, openDialog } from './support/exporting';
import { chosenStation, cruiseFiles, eventMenu, PLAN, sectionDrawn, sectionTitle } from './support/section';
import { expect, test } from './support/test';

const [LOCAL] = PLAN.events;
const options = (page) => page.getByRole('listbox').getByRole('option');
const pickSeconds = async (page) => Number(/pick at (\S+) s/.exec(await chosenStation(page).innerText())[1]);

/** The top of the first pick's bar, which is the only red in the plot. */
function firstPickPoint(page) {
  return page.locator('.section-plot canvas').evaluate((canvas) => {
    const { data, width } = canvas.getContext('2d').getImageData(0, 26, canvas.width, canvas.height - 26);
    const at =
      data.findIndex(
        (red, i) => i % 4 === 0 && data[i + 3] > 150 && red > 150 && data[i + 1] < 80 && data[i + 2] < 80,
      ) / 4;
    const { left, top } = canvas.getBoundingClientRect();
    return { x: left + (at % width), y: top + 26 + Math.floor(at / width) + 12 };
  });
}

test("a cruise's folder gives events, a section and the odd stations, also in the overview and the report @both", async ({
  app,
  page,
  folder,
}) => {
  await app.open(folder(cruiseFiles()));
  await expect(page.getByRole('button', { name: /files? skipped/ })).toHaveCount(0);
  await page.getByRole('button', { name: `at ${plainTime(LOCAL.time)}` }).dispatchEvent('click');
  await expect(sectionTitle(page)).toContainText(originText(LOCAL));
  await sectionDrawn(page);
  const pointedOut = page.locator('.station-finding').filter({ has: page.locator('.mark.warning') });
  await expect(pointedOut).toHaveText([/^OBS03 is (0\.9|1\.0)\d*\ss late/, /^OBS05: Z is reversed/]);
  await page.getByRole('radio', { name: 'By time' }).check();
  const inOrder = PLAN.events.toSorted((a, b) => a.time - b.time);
  await options(page).first().click();
  await page.keyboard.press('k');
  await expect(sectionTitle(page)).toContainText(originText(inOrder[1]));

  const { name, bytes } = await downloaded(page, await openDialog(page, 'PNG'));
  expect([name, bytes.readUInt32BE(16)]).toEqual([expect.stringMatching(/^2025-03-09T\d{6}-section\.png$/), 2700]);
  await page.keyboard.press('Escape');

  await overview(page);
  await expect(pointedOut).toHaveCount(2);
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('button', { name: 'Save report' }).click(),
  ]);
  const report = readFileSync(await download.path(), 'utf8');
  for (const part of [originText(inOrder[1]), '<title>Record section of', 'OBS05: Z is reversed', 'class="epicentre"'])
    expect(report).toContain(part);

  await page.getByRole('button', { name: 'Type a skew for OBS03' }).click();
  await page
    .getByRole('dialog')
    .getByRole('textbox')
    .fill(`-1 s at ${plainTime(PLAN.start + PLAN.seconds * 1e6)}`);
  await page.getByRole('dialog').getByRole('button', { name: 'Close' }).click();
  await page
    .locator('.epicentre')
    .filter({ hasText: plainTime(LOCAL.time).slice(0, 19) })
    .locator('path')
    .click();
  await expect(sectionTitle(page)).toContainText(originText(LOCAL));
  await expect(page.locator('.section-caption')).toContainText('A typed skew corrects the times of OBS03.');
  await sectionDrawn(page);
  await expect(pointedOut).toHaveText([/^OBS05/]);
});

test('picks by hand outlast a reload, reach another tab, travel with the campaign and can be reset', async ({
  app,
  page,
  folder,
  address,
}) => {
  const cruise = folder(cruiseFiles(/OBS0[124]|csv/));
  await app.open(cruise);
  await page.getByRole('radio', { name: 'Section' }).click();
  await options(page)
    .filter({ hasText: plainTime(LOCAL.time).slice(0, 19) })
    .click();
  await sectionDrawn(page);
  await page.locator('.section-plot').press('ArrowDown');
  const measured = await pickSeconds(page);
  const { x, y } = await firstPickPoint(page);
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x + 30, y);
  await page.mouse.up();
  await expect(chosenStation(page)).toContainText('by hand');
  const dragged = await pickSeconds(page);
  expect(dragged).toBeGreaterThan(measured + 0.2);
  await page.keyboard.press('Shift+Period');
  await expect.poll(() => pickSeconds(page)).toBeGreaterThan(dragged);
  await page.getByRole('radio', { name: 'Down' }).check();
  const corrected = await chosenStation(page).innerText();

  const other = await page.context().newPage();
  await other.goto(address);
  await overview(other);
  await eventMenu(page, 'Delete this event');
  await expect(options(page)).toHaveCount(2);
  const keptInOther = async () => JSON.parse(String(await saveCampaign(other))).events;
  await expect.poll(async () => (await keptInOther()).lists[0].events.length).toBe(2);
  await page.getByRole('button', { name: 'Undo' }).click();
  await expect.poll(async () => (await keptInOther()).lists[0].events.length).toBe(3);
  const file = await saveCampaign(other);
  await other.close();

  const expectCorrected = async () => {
    await page.getByRole('radio', { name: 'Section' }).click();
    await options(page)
      .filter({ hasText: plainTime(LOCAL.time).slice(0, 19) })
      .click();
    await sectionDrawn(page);
    await page.locator('.section-plot').press('Escape');
    await page.keyboard.press('ArrowDown');
    await expect(chosenStation(page)).toHaveText(corrected);
    await expect(page.getByRole('radio', { name: 'Down' })).toBeChecked();
  };
  await arrive(page, address);
  await app.open(folder(cruiseFiles(/OBS0[124]/), 'cards'));
  await expectCorrected();

  await page.keyboard.press('Delete');
  await expect.poll(() => pickSeconds(page)).toBe(measured);
  await eventMenu(page, 'Delete “events.csv”');
  await expect(page.getByRole('main')).toContainText('Drop a list of earthquakes');
  await overview(page);
  await mergeCampaign(page, file);
  await expect(page.getByText(/3 events added. 1 pick by hand taken/)).toBeVisible();
  await expectCorrected();
});

test('a typed event is in the link, which opens for someone without it', async ({ app, page, folder }) => {
  const cards = folder(cruiseFiles(/OBS0[12]/));
  await app.open(cards);
  await page.keyboard.press('h');
  await page.getByRole('button', { name: 'Type a time and place…' }).click();
  await page.getByLabel('Origin time').fill(plainTime(LOCAL.time).slice(11));
  await page.getByLabel('Epicentre').fill('somewhere');
  await page.getByLabel('Name').fill('<b>Mine</b>; 100 %');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('alert')).toContainText('Type latitude');
  await page.getByLabel('Epicentre').fill(`${LOCAL.latitude}, ${LOCAL.longitude}`);
  await page.keyboard.press('Enter');
  await sectionDrawn(page);
  await page.getByLabel('Component').selectOption('Pressure');
  await page.locator('.section-plot').press('a');
  await page.keyboard.press('+');
  await expect(page).toHaveURL(/component:pressure.*reduction:@P.*window\.start/);
  const link = page.url();

  const lastStored = () => page.evaluate(() => localStorage.getItem('tracedrop.eventsChanged'));
  const before = await lastStored();
  await eventMenu(page, 'Delete “Typed events”');
  await expect(options(page)).toHaveCount(0);
  await expect.poll(lastStored).not.toBe(before);
  await arrive(page, link);
  await app.open(cards);
  await expect(sectionTitle(page)).toContainText('<b>Mine</b>; 100 %');
  await expect(page.locator('.section-caption')).toContainText('Pressure');
  await expect(page.getByRole('button', { name: 'Reduction' })).toHaveText('Aligned on P');
  await page.getByRole('button', { name: 'Keep it' }).click();
  await expect(options(page)).toHaveCount(1);
});

test('a list may come before the cards, and can still be imported as markers', async ({ app, page, folder }) => {
  const lists = folder([...cruiseFiles(/events/), { path: 'cut.xml', bytes: QUAKE_ML.slice(0, 300) }], 'lists');
  await app.drop(join(lists, 'cruise/events.csv'), join(lists, 'cut.xml'));
  await expect(
    page.getByText(/3 events added. Open recordings.*cut.xml could not be loaded: it is cut short/s),
  ).toBeVisible();
  await app.open(folder(cruiseFiles(/OBS01/)));
  // The distant event's origin lies before the first sample.
  await expect(page.locator('.event-mark')).toHaveCount(2);
  await app.panel('Markers');
  const [chooser] = await Promise.all([
    page.waitForEvent('filechooser'),
    page.getByRole('button', { name: 'Import CSV…' }).click(),
  ]);
  await chooser.setFiles(join(lists, 'cruise/events.csv'));
  await expect(page.getByText(/3 markers added/)).toBeVisible();
  await page.getByRole('radio', { name: 'Section' }).click();
  await sectionDrawn(page);
  await expect(options(page)).toHaveCount(3);
});
