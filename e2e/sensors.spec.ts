import { copy, hiss, kumFile, pulses, simulate } from '../test/support/station';
import { expect, test } from './support/test';

const station = (how) => [kumFile(simulate({ rateHz: 10, ...how }))];
const verdict = (page) => page.getByRole('region', { name: 'Verdict' });
const reason = (page, name) => verdict(page).getByRole('button', { name });

test('Good says what was checked and what could not be', async ({ app, page, folder }) => {
  await app.open(folder(station({ tilt: null })));
  await expect(verdict(page).getByRole('heading')).toHaveText('Good');
  await expect(verdict(page).getByText(/electronic noise on H, X, Y and Z/)).toBeVisible();
  await expect(verdict(page).getByText(/tilt \(not recorded\)/)).toBeVisible();
});

test('each reason opens the picture that shows it', async ({ app, page, folder }) => {
  const events = [
    hiss(['H'], { size: 1e5, during: [0.5, 1] }),
    copy('X', 'Y'),
    pulses(['Z'], { every: 400, size: 1e6, decay: 2, ringHz: 3 }),
  ];
  await app.open(folder(station({ events })));
  await reason(page, /Y carries the same signal as X/).click();
  await expect(page.getByRole('radio', { name: 'Coherence' })).toBeChecked();
  await expect(page.getByRole('combobox', { name: 'Against' }).locator(':checked')).toHaveText(/X/);
  await expect(page.locator('.spectra-window')).toHaveText(/^[^.]+ UTC/);

  await reason(page, /H gives only electronic noise/).click();
  await expect(page.getByRole('radio', { name: 'Traces' })).toBeChecked();
  await expect(page.getByRole('img', { name: /Colour scale/ })).toHaveCount(1);

  const address = page.url();
  await reason(page, /Z has a burst .* every 6 min 40 s/).click();
  await expect(page).not.toHaveURL(address);
  await expect(page.getByRole('img', { name: /Colour scale/ })).toHaveCount(1);
});

test('a toppled seismometer shows its tilt and masses, also from the overview', async ({ app, page, folder }) => {
  await app.open(folder(station({ tilt: () => 35 })));
  await page.getByRole('radio', { name: 'Overview' }).check();
  await page.getByRole('table', { name: 'Recordings' }).locator('tbody tr').first().click();
  await page.getByRole('button', { name: /has toppled/ }).click();
  await app.expectLanes(['H', 'X', 'Y', 'Z', 'stage.tilt', 'mass1', 'mass2', 'mass3']);
});
