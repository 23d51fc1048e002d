import { Encoding } from '../src/parsers/miniseed/layout';
import { fileOf, ID, records } from '../test/parsers/miniseed/fixtures';
import { expect, test } from './support/test';

test('fill values are named as missing data, and leave a hole in the lane', async ({ app, page, folder }) => {
  const values = Int32Array.from({ length: 6000 }, (_, i) => 1000 * Math.sin(i / 50)).fill(-(2 ** 31), 3000, 3500);
  await app.open(folder([fileOf(records({ encoding: Encoding.int32, values }))]));
  await expect(page.getByText(/fill value .* marks missing data in 500 samples/).first()).toBeVisible();
  await app.hover(ID, 0.25);
  await expect(app.lane(ID).getByRole('status')).toContainText('counts');
  await app.hover(ID, 3250 / 6000);
  await expect(app.lane(ID).getByRole('status')).not.toContainText(/\d/);
});
