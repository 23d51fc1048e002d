import { hourCard } from './support/cards';
import { flight } from './support/flights';
import { expect, test } from './support/test';

const entries = (app) => app.rail.getByRole('button').evaluateAll((all) => all.map(({ ariaLabel }) => ariaLabel));
const tabs = (page) => page.locator('.panel > .switch label');
const openPanel = (page) => page.locator('.panel');
const USUAL = ['Summary', 'Findings', 'Contents', 'Signal'];

test('the rail offers only what the recording can use', async ({ app, page, folder }) => {
  await app.open(folder(hourCard()));
  expect(await entries(app)).toEqual(USUAL);
  await expect(openPanel(page)).toHaveAccessibleName('Summary');
  await app.panel('Files');
  await expect(tabs(page)).toHaveText(['Channels', 'Files', 'Header', 'Metadata']);
  await app.panel('Measure');
  await expect(tabs(page)).toHaveText(['Measure', 'Markers', 'X-Y']);
  await page.getByRole('treeitem', { name: 'H1@150' }).click();
  await expect(tabs(page)).toHaveText(['Measure', 'Markers']);

  const contents = await app.panel('Channels');
  await contents.getByRole('row', { name: /^battery/ }).click();
  await contents.getByRole('button', { name: 'Add to values' }).click();
  await app.panel('Summary');
  expect(await entries(app)).toEqual([...USUAL, 'Values']);
  await (await app.panel('Values')).getByRole('button', { name: /off the board$/ }).click();
  await app.panel('Summary');
  expect(await entries(app)).toEqual(USUAL);

  await app.open(folder(flight(), 'flight'));
  expect(await entries(app)).toEqual([...USUAL, 'Values']);
});

test('keys and links open every tab, also one that is not on offer', async ({ app, page, folder }) => {
  await app.open(folder(hourCard()));
  const keys = {
    2: 'Findings',
    3: 'Channels',
    4: 'Files',
    5: 'Header',
    6: 'Metadata',
    7: 'Logs',
    8: 'Values',
    9: 'X-Y',
    d: 'Measure',
    y: 'Markers',
  };
  for (const [key, name] of [...Object.entries(keys), ['1', 'Summary']]) {
    await page.keyboard.press(key);
    await expect(openPanel(page)).toHaveAccessibleName(name);
  }
  await page.keyboard.press('1');
  await expect(page).toHaveURL(/tab=none$/);
  await expect(openPanel(page)).toHaveCount(0);

  await page.goto(page.url().replace(/none$/, 'logs'));
  await expect(openPanel(page)).toContainText('This recording has no logs.');
  await expect(page.getByRole('radio', { name: 'Logs' })).toBeChecked();
});

test('arrow keys go through the tabs of a group, which opens again where it was left', async ({
  app,
  page,
  folder,
}) => {
  await app.open(folder(hourCard()));
  await app.panel('Files');
  await page.keyboard.press('ArrowRight');
  await expect(openPanel(page)).toHaveAccessibleName('Header');
  await app.panel('Summary');
  await app.rail.getByRole('button', { name: 'Contents' }).press('Enter');
  await expect(openPanel(page)).toHaveAccessibleName('Header');
  await page.keyboard.press('Enter');
  await expect(openPanel(page)).toHaveCount(0);
});
