import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { closed, range, seconds, writerOf } from '../test/parsers/kum6d6/fixtures';
import { flatXml } from '../test/parsers/responses/fixtures';
import { arrive, mergeCampaign, overview, saveCampaign, stored } from './support/campaign';
import { expect, test } from './support/test';

const REAL = resolve('../shared/field/real-network-event/data');

function card(name, serial, closing = {}) {
  const writer = writerOf({ recorderId: serial, latitude: '5418.0000N', longitude: '03012.0000W' });
  return { path: `${name}.6d6`, bytes: closed(seconds(writer, range(0, 100)), closing) };
}

const CARDS = [card('A', '101'), card('B', '102'), card('C', '103')];
const LIST = {
  path: 'list.csv',
  bytes: 'Serial;Name;Lat;Lon;Depth\n101;OB1;54,31;-30,21;2,95\n102;OB2;54,4;-30,1;3,1\n109;OB9;54;-30;3,2\n',
};

const cell = (page, name) => page.getByRole('table', { name: 'Station sheet' }).getByLabel(name);
const column = (page, title) => cell(page, new RegExp(`^${title}`)).evaluateAll((all) => all.map(({ value }) => value));
const expectColumn = (page, title, values) => expect.poll(() => column(page, title)).toEqual(values);
const notice = (page) => page.locator('.notice');

async function showSheet(page) {
  await overview(page);
  await page.getByRole('radio', { name: 'Station sheet' }).check();
}

function paste(input, text) {
  return input.evaluate((element, pasted) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData('text/plain', pasted);
    element.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true, cancelable: true }));
  }, text);
}

test('the sheet is typed, filled and pasted, outlasts a reload, is merged, and is saved for the command line', async ({
  app,
  page,
  address,
  folder,
}) => {
  await app.open(folder(CARDS));
  await showSheet(page);
  await page.getByLabel('Cruise').fill('Leg 1');
  await cell(page, 'Network of A').fill('xo');
  await page.keyboard.press('Control+Enter');
  await cell(page, 'Station of A').click();
  await page.keyboard.type('ob1\nob2\ntoo long');
  await cell(page, 'Station of A').click();
  await page.keyboard.type('x');
  await page.keyboard.press('Escape');
  await paste(cell(page, 'Position of B'), "54°24' N\t30°06' W\t-3100\n54,5\t-30\t-3200\n");
  await expectColumn(page, 'Elevation', ['', '-3100', '-3200']);
  await paste(cell(page, 'Elevation (m) of A'), '1\n2\n3');
  await page.getByRole('button', { name: 'Undo' }).click();

  await arrive(page, address);
  await showSheet(page);
  await expectColumn(page, 'Network', ['XO', 'XO', 'XO']);
  await expectColumn(page, 'Station', ['OB1', 'OB2', 'too long']);
  await expect(cell(page, 'Station of C')).toHaveAttribute('aria-invalid', 'true');
  await expectColumn(page, 'Position', ['', '54.4, -30.1', '54.5, -30']);
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('button', { name: 'Save the sheet' }).click(),
  ]);
  expect(readFileSync(await download.path(), 'utf8')).toContain('\r\n102,XO,OB2,54.4,-30.1,-3100,,,Leg 1,\r\n');

  const theirs = await saveCampaign(page);
  await page.evaluate(() => localStorage.clear());
  await arrive(page, address);
  await app.open(folder(CARDS));
  await showSheet(page);
  await cell(page, 'Station of A').fill('MINE');
  await mergeCampaign(page, theirs);
  await page.getByRole('dialog', { name: 'What differed' }).getByRole('button', { name: 'Close' }).click();
  await expectColumn(page, 'Station', ['MINE', 'OB2', '']);
  await cell(page, 'Station of A').click();
  await page.getByRole('button', { name: 'Use it' }).click();
  await expectColumn(page, 'Station', ['OB1', 'OB2', '']);
  await expect(page.getByRole('heading', { name: /^Leg 1 · 3 recordings/ })).toBeVisible();
});

test('a list waits for its cards, can be read another way, and undoes no edit when it comes again', async ({
  app,
  page,
  address,
  folder,
}) => {
  const list = join(folder([LIST], 'lists'), LIST.path);
  await app.drop(list);
  await expect(notice(page)).toContainText(/3 rows match no recording yet.*OB9 \(109\).*read as kilometres/);
  await arrive(page, address);
  await app.open(folder(CARDS));
  await expect(notice(page)).toContainText('A and B got their rows');
  await showSheet(page);
  await expectColumn(page, 'Elevation', ['-2950', '-3100', '']);
  await cell(page, 'Position of A').click();
  await expect(page.getByRole('region', { name: 'Chosen recording' })).toContainText(
    'At 54.31, -30.21, by the station sheet. The instrument gives 54.3, -30.2.',
  );
  await cell(page, 'Position of A').fill('55, -31');
  await app.drop(list);
  await expect(notice(page)).toContainText('was loaded before');
  await page.getByRole('button', { name: /^Change how list.csv/ }).click();
  await page.getByRole('radio', { name: 'Metres', exact: true }).check();
  await page.getByRole('button', { name: 'Load 3 rows' }).click();
  await expectColumn(page, 'Elevation', ['-2.95', '-3.1', '']);
  await expectColumn(page, 'Position', ['55, -31', '54.4, -30.1', '']);
  await cell(page, 'Station of C').click();
  await page.getByLabel('Give a waiting row to C').selectOption({ label: 'OB9 (109)' });
  await expectColumn(page, 'Station', ['OB1', 'OB2', 'OB9']);
});

test('StationXML gives a 6D6 its codes and its response, and Undo takes them away', async ({ app, page, folder }) => {
  const xml = flatXml({ code: 'HHZ' });
  await app.open(folder([card('TEST', '101')]));
  await showSheet(page);
  await app.drop(join(folder([{ path: 'x.xml', bytes: xml }], 'meta'), 'x.xml'));
  await expect(notice(page)).toHaveText(/^x.xml is in the station sheet, for 1 recording.\s*Undo$/);
  await expectColumn(page, 'Seismometer', ['x.xml']);
  await expect(cell(page, /^Seismometer/)).not.toHaveAttribute('title');
  await page.getByRole('button', { name: 'Undo' }).click();
  await expectColumn(page, 'Station', ['']);
});

test('a typed skew corrects the clock, and does so again when the card returns', async ({
  app,
  page,
  address,
  folder,
}) => {
  const lone = folder([card('A', '101', { syncTag: '' })]);
  const verdict = page.getByRole('region', { name: 'Verdict' });
  await app.open(lone);
  await expect(verdict).toContainText('times are not corrected');
  await page.getByRole('button', { name: 'Type a skew…' }).click();
  await page.keyboard.type('4 ms at 2023-01-01\n');
  await expect(page.getByRole('dialog')).toContainText('must be after the first synchronisation');
  await page.getByRole('dialog').getByRole('textbox').fill('4 ms at 2024-03-01 12:06:40');
  await expect(page.getByRole('dialog')).toContainText('slow, and drifted by 1 ppm');
  await arrive(page, address);
  await app.open(lone);
  await expect(verdict).toContainText('typed skew of +4 ms');
  await expect(verdict).not.toContainText('times are not corrected');
  expect(await stored(page)).toContain('1709294400003600');
});

test('a real network is placed by the list in its folder', async ({ app, page }) => {
  test.skip(!existsSync(REAL), 'The shared field data is absent.');
  await app.open(REAL);
  await expect(notice(page)).toContainText(/stations.csv is in the station sheet.*kilometres/);
  await showSheet(page);
  await expect(cell(page, 'Elevation (m) of Z7.TOHR')).toHaveValue('715');
  await expect(page.locator('.map .station')).toHaveCount(12);
});
