import { readFileSync } from 'node:fs';
import { OBS, WET } from '../test/app/core/campaign/cards';
import { viewHost } from '../test/support/hosts';
import { App } from './support/app';
import { audit } from './support/audit';
import { arrive, campaignMenu, mergeCampaign, notes, overview, rows, saveCampaign } from './support/campaign';
import { expect, test } from './support/test';

const position = (page) => page.getByLabel('Position');
const undoButton = (page) => page.getByRole('button', { name: 'Undo' });

test('a merge keeps and lists what differed, brings corrections, and can be repeated', async ({
  app,
  page,
  browser,
  address,
  folder,
}) => {
  const card = folder([OBS]);
  const other = await browser.newPage();
  await arrive(other, address);
  for (const [user, text, place] of [
    [app, 'redeploy', '36.5, -10.2'],
    [new App(other), 'do not redeploy', '63.5, -10.2'],
  ]) {
    await user.open(card);
    await overview(user.page);
    await user.page.getByLabel('Note on OBS').fill(text);
    await position(user.page).fill(place);
  }
  const dialog = page.getByRole('dialog', { name: 'What differed' });
  const first = await saveCampaign(other);
  await mergeCampaign(page, first);
  await expect(dialog.locator('tbody tr')).toHaveText([
    /OBS.*Noteredeploydo not redeployBoth are kept/,
    /OBS.*Position36.5, -10.263.5, -10.2Both are kept/,
  ]);
  await audit(page, 'what differed');
  await page.keyboard.press('Escape');
  await audit(page, 'rival position');
  await mergeCampaign(page, first);
  await expect(page.locator('.notice')).toContainText('said nothing new');
  expect(await notes(page)).toEqual(['redeploy | do not redeploy']);
  await page.getByRole('button', { name: 'Use it' }).click();
  await expect(position(page)).toHaveValue('63.5, -10.2');

  await other.getByLabel('Note on OBS').fill('do not redeploy before the seal is changed');
  await position(other).fill('63.5, -12');
  await mergeCampaign(page, await saveCampaign(other));
  await expect(dialog.locator('tbody tr')).toHaveText([/Note.*edit of yours/, /Position.*edit of yours/]);
  await page.keyboard.press('Escape');
  expect(await notes(page)).toEqual(['redeploy | do not redeploy before the seal is changed']);
  await expect(position(page)).toHaveValue('63.5, -12');
  await other.close();
});

test('what is typed outlasts a reload that comes at once, also a position that is not finished @both', async ({
  app,
  page,
  address,
  folder,
}) => {
  const again = async () => {
    await arrive(page, address);
    await overview(page);
  };
  await app.open(folder([OBS]));
  await overview(page);
  await page.getByLabel('Note on OBS').fill('Flag lost');
  await position(page).pressSequentially('54.33, -10.2');
  await again();
  await expect(position(page)).toHaveValue('54.33, -10.2');
  expect(await notes(page)).toEqual(['Flag lost']);

  await position(page).selectText();
  await position(page).pressSequentially('55, -1x');
  await again();
  await expect(position(page)).toHaveValue('55, -1x');
  await expect(page.getByRole('alert')).toContainText('Until then it stays at 54.33, -10.2.');
});

test('deleting a marker, a layout or rows can be undone, by button or key', async ({ app, page, address, folder }) => {
  await app.open(folder([OBS, WET]));
  await page.getByLabel(/^Note on/).fill('Precious');
  await (await app.panel('Markers')).getByRole('button', { name: 'Mark time' }).click();
  await page.getByLabel(/^Note at/).fill('Whale');
  await page.getByRole('button', { name: /^Delete the marker/ }).click();
  await expect(page.getByLabel(/^Note at/)).toBeHidden();

  const layouts = page.getByRole('button', { name: 'Layouts', exact: true });
  await layouts.click();
  await page.getByLabel('Name of the layout').fill('Deck');
  await page.keyboard.press('Enter');
  await layouts.click();
  await page.getByRole('button', { name: 'Delete layout Deck' }).click();
  await expect(layouts).not.toContainText('Deck');
  await undoButton(page).click();
  await expect(layouts).toContainText('Deck');
  await page.keyboard.press('Control+z');
  await expect(page.getByLabel(/^Note at/)).toHaveValue('Whale');

  await arrive(page, address);
  await overview(page);
  await rows(page).filter({ hasText: 'OBS' }).getByRole('rowheader').click();
  await page.getByRole('button', { name: 'Remove', exact: true }).click();
  await campaignMenu(page, 'Remove all');
  await expect(rows(page)).toHaveCount(0);
  await audit(page, 'undo');
  await undoButton(page).click();
  await page.keyboard.press('Control+z');
  await arrive(page, address);
  await overview(page);
  expect(await notes(page)).toEqual(['', 'Precious']);
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('button', { name: 'Save report' }).click(),
  ]);
  expect(readFileSync(await download.path(), 'utf8').split('aria-label="Envelope of Y')).toHaveLength(3);
});

test("two tabs with one card open keep each other's note, position and markers", async ({
  app,
  page,
  context,
  address,
  folder,
}) => {
  const card = folder([OBS]);
  await app.open(card);
  const second = new App(await context.newPage());
  await arrive(second.page, address);
  await second.open(card);
  await page.getByLabel('Note on OBS').fill('First tab');
  for (const [i, tab] of [app, second].entries()) {
    await (await tab.panel('Markers')).getByRole('button', { name: 'Mark time' }).click();
    await tab.page.keyboard.type(`Marker ${i}`);
  }
  await expect(page.getByLabel(/^Note at/)).toHaveCount(2);
  await overview(second.page);
  await position(second.page).fill('1, 2');
  await second.page.close();
  await arrive(page, address);
  await overview(page);
  expect(await notes(page)).toEqual(['First tab']);
  await expect(position(page)).toHaveValue('1, 2');
});

test('the CSV names a 6D6 as the table does', async ({ app, page, folder }) => {
  await app.open(folder([OBS]));
  await overview(page);
  await expect(rows(page)).toHaveText([/GoodOBS/]);
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('button', { name: 'Save CSV' }).click(),
  ]);
  expect(readFileSync(await download.path(), 'utf8')).toContain('\r\nGood,OBS,');
});

test('a note made under tracedrop view is there at its next start', async ({ app, page, folder }) => {
  const card = folder([OBS]);
  const look = async (work) => {
    const host = await viewHost(card, ['--no-open']);
    try {
      await app.expectRequestsTo(host.url);
      await page.goto(host.url);
      await work(page.getByLabel('Note on OBS'));
      await page.goto('about:blank');
    } finally {
      await host.close();
    }
  };
  await look((note) => note.fill('Seen on deck'));
  await look((note) => expect(note).toHaveValue('Seen on deck'));
});
