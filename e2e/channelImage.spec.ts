import { join } from 'node:path';
import { simulatedFlight } from '../test/support/flight';
import { audit } from './support/audit';
import { downloaded, openDialog } from './support/exporting';
import { expect, test } from './support/test';

const tileOf = (page) => page.locator('.lane').filter({ has: page.getByRole('img', { name: /^Colour scale/ }) });

/** Where a row of 32 lies, at a share of the window. */
async function pointIn(tile, row, share) {
  await tile.evaluate((element) => element.scrollIntoView({ block: 'center' }));
  const { x, y, width, height } = await tile.locator('canvas').boundingBox();
  return [x + 58 + share * (width - 68), y + 2 + ((row + 0.5) / 32) * (height - 20)];
}

test('a search becomes an image, which names a dead row, tells what is under the pointer and plots it', async ({
  app,
  page,
  folder,
}) => {
  const flight = simulatedFlight({ faults: [{ fields: /^det_r2/, kind: 'frozen', frame: 200 }] });
  await app.open(folder(flight.files(300)));
  await page.getByLabel('Search channels').fill('det_*');
  await page.getByRole('button', { name: 'Image', exact: true }).click();
  const tile = tileOf(page);
  await expect(tile).toContainText(/det_\*.*flat at the end: det_r2c0, det_r2c1 and 6 more · 32 channels/);
  await page.mouse.move(...(await pointIn(tile, 19, 0.3)));
  await expect(tile.getByRole('status')).toHaveText(/^det_r2c3: swing \d+, [\d.]+ × the usual$/);
  await expect(app.cursor).toContainText('03:01:');
  await page.mouse.move(...(await pointIn(tile, 19, 0.9)));
  await expect(tile.getByRole('status')).toHaveText('det_r2c3: flat');
  await audit(page, 'image of channels');

  const lanes = await app.laneNames();
  await page.mouse.move(...(await pointIn(tile, 5, 0.1)));
  await page.mouse.down();
  await page.mouse.move(...(await pointIn(tile, 5, 0.5)));
  await page.mouse.up();
  await expect(tile).not.toContainText('flat at the end');
  await page.mouse.dblclick(...(await pointIn(tile, 5, 0.5)));
  await expect(tile).toContainText('flat at the end');
  await page.mouse.click(...(await pointIn(tile, 19, 0.9)));
  await app.expectLanes([...lanes, 'det_r2c3']);

  await tile.getByRole('button', { name: /^Options/ }).click();
  await page.getByRole('radio', { name: 'Offset' }).check();
  await expect(tile).toContainText('value less its own median');
  await page.keyboard.press('Escape');
  const { bytes } = await downloaded(page, await openDialog(page, 'PNG'));
  expect(bytes.subarray(1, 4).toString()).toBe('PNG');
});

test("a group's image follows a writer, and shows a row die", async ({ app, page, folder }) => {
  const flight = simulatedFlight({ fieldCount: 60, faults: [{ fields: /^det_r1/, kind: 'frozen', frame: 200 }] });
  const root = folder(flight.files(200));
  await app.open(root);
  const group = page.getByRole('treeitem', { name: /^det_/ }).first();
  await group.hover();
  await group.getByTitle('Show them all as an image').click();
  const tile = tileOf(page);
  await expect(tile).toContainText('32 channels');
  await expect(tile).not.toContainText('at the end');
  await page.getByRole('button', { name: 'Follow', exact: true }).click();
  flight.append(join(root, 'flight'), 200, 240);
  await expect(tile).toContainText('flat at the end: det_r1c0, det_r1c1 and 6 more');
});
