import { nativeFile, randomCounts, recmetaFile } from '../test/parsers/phoenix/fixtures';
import { hourCard } from './support/cards';
import { expect, test } from './support/test';

test('field and bytes highlight each other', async ({ app, folder }) => {
  await app.open(folder(hourCard()));
  const panel = await app.panel('Header');
  const battery = panel.getByRole('row', { name: '105 Battery 12600 mV' });
  await battery.hover();
  await expect(panel.locator('.hex-bytes .lit')).toHaveText(['38', '31']);
  await panel.locator('.hex-bytes [data-offset="30"]').hover();
  await expect(panel.locator('tr.lit')).toHaveText(/^29File period360 s$/);
});

test('a finding leads to its time and to its bytes', async ({ app, page, folder }) => {
  const { path, bytes } = nativeFile({}, randomCounts(2000));
  await app.open(folder([{ path, bytes: bytes.fill(0, 2048, 2560) }]));
  const panel = await app.panel('Findings');
  await panel.getByRole('row', { name: /corrupt/ }).click();
  await expect(app.window).toHaveText('240 ms in view');
  await panel.getByRole('button', { name: /\.bin, byte 2,048$/ }).click();
  await expect(page.getByLabel('Byte offset')).toHaveValue('2048');
  await expect(panel.locator('.hex-bytes .marked')).toHaveCount(512);
});

test('tables sort, filter and copy', async ({ app, page, context, folder }) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await app.open(folder(hourCard()));
  const panel = await app.panel('Files');
  await panel.getByLabel('Filter files').fill('h1@150');
  await expect(panel.getByText('9 of 20 rows')).toBeVisible();
  await panel.getByRole('button', { name: 'Start' }).click();
  await panel.getByRole('button', { name: 'Start' }).click();
  await expect(panel.getByRole('row').nth(1)).toContainText('0000000A.td_150');
  await panel.getByRole('button', { name: 'Copy' }).click();
  const lines = (await page.evaluate(() => navigator.clipboard.readText())).split('\n');
  expect([lines.length, lines[0].split('\t')[0]]).toEqual([10, 'File']);
  expect(lines[1]).toContain(
    '10421_663E0C52_1_0000000A.td_150\tsamples\tH1@150\t216128\t2024-05-10 12:54:00\t2024-05-10 13:00:00',
  );
});

test('a table of 50,000 rows draws only those on screen', async ({ app, folder }) => {
  await app.open(folder([nativeFile({ rateHz: 24_000, periodS: 60 }, randomCounts(20 * 50_010))]));
  const panel = await app.panel('Header');
  const frames = panel.getByRole('grid', { name: 'Frames' });
  await expect(panel.getByText('50,000 rows')).toBeVisible();
  await frames.press('End');
  await frames.press('Enter');
  await expect(panel.getByRole('row', { name: /Frame number 49999/ })).toBeAttached();
  expect(await frames.getByRole('row').count()).toBeLessThan(40);
  await panel.getByRole('button', { name: 'Later rows' }).click();
  await expect(panel.getByText('10 rows')).toBeVisible();
});

test('metadata is a tree, logs are searchable, and markup in either stays text', async ({ app, folder }) => {
  const markup = '<b onmouseover=alert(1)>Hill</b>';
  const recmeta = recmetaFile(['E1', 'H1'], ({ layout }) => (layout.Station_Name = markup));
  const log = {
    path: recmeta.path.replace('recmeta.json', 'backend.log'),
    bytes: 'May 10 12:00:18 r: {65}<0> Acquiring\nMay 10 12:40:18 r: {17}<1> Time not synchronized\n',
  };
  await app.open(folder([...hourCard(), recmeta, log]));
  const panel = await app.panel('Metadata');
  await panel.getByRole('searchbox').fill('station');
  await expect(panel.getByRole('treeitem')).toHaveText(['layout', `Station_Name ${markup}`]);

  await app.panel('Logs');
  await panel.getByRole('searchbox').fill('not sync');
  await expect(panel.getByRole('listbox').getByRole('option')).toHaveCount(1);
  await panel.getByRole('listbox').getByRole('option').click();
  await app.hover('E1@150', 0.5);
  await expect(app.cursor).toContainText(/12:(39:59|40:00)/);
});

test('one channel is plotted against another over the window', async ({ app, folder }) => {
  await app.open(folder(hourCard()));
  await app.goTo('12:29 to 12:31');
  const panel = await app.panel('X-Y');
  await expect(panel.getByRole('status')).toHaveText('9,000 pairs in the window.');
  await expect(panel.getByRole('img', { name: 'X-Y plot: H1 (V) against E1 (V)' }).locator('canvas')).toBeVisible();

  expect((await app.laneNames()).join()).not.toContain('battery');
  await panel.getByRole('combobox').first().selectOption('battery');
  await expect(panel.getByRole('img', { name: /X-Y plot: .* against battery/i }).locator('canvas')).toBeVisible();
});
