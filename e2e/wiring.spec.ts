import { phoenixStation } from '../test/support/magnetotellurics';
import { expect, test } from './support/test';

const station = (name, edit) => phoenixStation({ name, seed: name.length, seconds: 360, burstRate: 0, edit });
const reason = (page, name) => page.getByRole('region', { name: 'Verdict' }).getByRole('button', { name });

test('a neighbour that is opened later tells which lead is reversed', async ({ app, page, folder }) => {
  await app.open(folder(station('FLIP', (volts) => (volts.hy = volts.hy.map((value) => -value)))));
  await expect(reason(page, /Either E1 \(Ex\) is reversed, or H2 \(Hy\) is reversed/)).toBeVisible();
  await app.open(folder(station('SOUND')));
  await page.getByRole('radio', { name: 'Overview' }).check();
  await page.getByRole('table', { name: 'Recordings' }).locator('tbody tr', { hasText: 'FLIP' }).first().click();
  await expect(page.getByRole('button', { name: /H2 \(Hy\) is reversed, as the coils of SOUND show/ })).toBeVisible();
});

test('parallel coils open their coherence', async ({ app, page, folder }) => {
  await app.open(folder(station('TWIN', (volts) => (volts.hy = volts.hx))));
  await reason(page, /H1 \(Hx\) and H2 \(Hy\) lie parallel/).click();
  await expect(page.getByRole('radio', { name: 'Coherence' })).toBeChecked();
  await expect(page.getByRole('combobox', { name: 'Against' }).locator(':checked')).toHaveText(/H1/);
});
