import { OBS, WET } from '../test/app/core/campaign/cards';
import { arrive, mergeCampaign, overview, saveCampaign } from './support/campaign';
import { openDialog } from './support/exporting';
import { expect, test } from './support/test';

const notice = (page) => page.locator('.notice');

test('what a dialog has to say is not hidden behind it, and a click outside closes it', async ({
  app,
  page,
  folder,
}) => {
  await app.open(folder([OBS]));
  const dialog = await openDialog(page, 'CSV');
  await dialog.getByRole('button', { name: 'Copy command' }).click();
  await expect(dialog.locator('.notice p')).toBeInViewport({ ratio: 1 });
  await expect(dialog.locator('.notice')).toHaveText('Copied the command.');

  await dialog.getByRole('heading').hover();
  await page.mouse.down();
  await page.mouse.move(20, 400);
  await page.mouse.up();
  await expect(dialog).toBeVisible();
  await page.mouse.click(20, 400);
  await expect(dialog).toBeHidden();
});

test('the news of a merge does not replace the news that it could not be stored', async ({
  app,
  page,
  address,
  folder,
}) => {
  await app.open(folder([OBS, WET]));
  await overview(page);
  const campaign = await saveCampaign(page);
  await arrive(page, address);
  await overview(page);
  await page.evaluate(() => {
    Storage.prototype.setItem = () => {
      throw new DOMException('Full', 'QuotaExceededError');
    };
  });
  await mergeCampaign(page, campaign);
  await expect(notice(page)).toContainText(/could not be kept[^]*merged with yours/);
});

test('a refusal goes once the time is typed rightly', async ({ app, page, folder }) => {
  await app.open(folder([OBS]));
  await app.goTo('00:61');
  await expect(notice(page)).toContainText('Type a time');
  await app.goTo('00:10 to 00:20');
  await expect(app.window).toHaveText('10 min in view');
  expect(await notice(page).textContent()).toBe('');
});
