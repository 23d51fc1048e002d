import { readFileSync } from 'node:fs';
import { HALF_SPACE, miniseedStation, phoenixStation } from '../test/support/magnetotellurics';
import { downloaded, openDialog } from './support/exporting';
import { expect, test } from './support/test';

const button = (page, name) => page.getByRole('button', { name, exact: true });
const choose = (page, name) => page.getByRole('radio', { name, exact: true }).check();
const plot = (page) => page.getByRole('group', { name: /^Sounding of/ });
const notes = (page) => page.getByRole('group', { name: 'Notes on the sounding' });
const station = (options) => phoenixStation({ earth: HALF_SPACE, seconds: 360, burstRate: 0, ...options });

async function saved(page, name) {
  const [download] = await Promise.all([page.waitForEvent('download'), button(page, name).click()]);
  return readFileSync(await download.path(), 'utf8');
}

/** The resistivity and phase of xy at the third period, read with the keyboard. */
async function xy(page) {
  await expect(page.locator('.sounding')).toHaveAttribute('aria-busy', 'false');
  await plot(page).focus();
  for (const key of ['Home', 'ArrowRight', 'ArrowRight']) await page.keyboard.press(key);
  const cells = await plot(page).getByRole('row').first().getByRole('cell').allTextContents();
  return cells.map((text) => parseFloat(text.replace('−', '-')));
}

test('the Summary says pull or leave, and the curve leads to traces, links and pictures @both', async ({
  app,
  page,
  folder,
}) => {
  const card = folder(station());
  await app.open(card);
  const summary = page.getByRole('region', { name: 'Pull or leave' });
  await expect(summary).toContainText(/The curve is good to [\d.]+ s/);
  const needed = page.getByLabel('Longest period needed');
  for (const [typed, said] of [
    ['0,1', 'Long enough'],
    ['-5', 'Type a period'],
    ['1,000 s', /Leave it\. 1,000 s takes roughly/],
  ]) {
    await needed.fill(typed);
    await needed.press('Enter');
    await expect(summary).toContainText(said);
  }

  await button(page, 'Show the sounding').click();
  const [rho, phase] = await xy(page);
  expect(Math.abs(rho - 100)).toBeLessThan(5);
  expect(Math.abs(phase - 45)).toBeLessThan(2);
  await expect(notes(page)).toContainText('the nominal curve of the MTC-155');
  await button(page, 'Show').click();
  await page.getByLabel('The diagonal').check();
  await page.keyboard.press('Escape');
  await expect(page).toHaveURL(/view=sounding.*diagonal:true/);

  await page.reload();
  await app.open(card);
  await xy(page);
  await expect(plot(page).getByRole('row')).toHaveCount(4);
  await expect(needed).toHaveValue('1000');
  expect((await downloaded(page, await openDialog(page, 'PNG'))).name).toMatch(/-sounding\.png$/);
  await page.keyboard.press('Escape');

  await page.getByRole('group', { name: /^Usable time/ }).click();
  await expect(page.getByRole('radio', { name: 'Traces' })).toBeChecked();
  await page.keyboard.press('z');
  await expect(button(page, 'Take the deployed window')).toBeVisible();
});

test('a correction is one click, is kept, is stated on every output, and can be undone', async ({
  app,
  page,
  folder,
}) => {
  const card = folder(station({ edit: (volts) => (volts.ex = volts.ex.map((value) => -value)) }));
  await app.open(card);
  const reasons = page.getByRole('list', { name: 'Reasons' });
  await reasons.getByRole('button', { name: /reversed/ }).click();
  expect((await xy(page))[1]).toBeLessThan(-130);
  await button(reasons, 'Show the corrected curve').click();
  await expect(notes(page)).toContainText('Corrected: Ex reversed');
  expect(Math.abs((await xy(page))[1] - 45)).toBeLessThan(2);
  expect(await saved(page, 'Save EDI')).toContain('Corrected - Ex reversed');

  await page.reload();
  await expect(button(page, 'Open')).toBeVisible();
  await page.keyboard.press('v');
  await expect(page.getByRole('columnheader', { name: 'Good to' })).toBeVisible();
  await expect(page.getByRole('columnheader', { name: 'Drift' })).toHaveCount(0);
  expect(await saved(page, 'Save report')).toMatch(/aria-label="Apparent resistivity"[^]*Corrected: Ex reversed/);

  await app.open(card);
  await choose(page, 'Sounding');
  await button(page.getByRole('main'), 'Undo the correction').click();
  await expect(notes(page)).not.toContainText('Corrected');
  expect((await xy(page))[1]).toBeLessThan(-130);
});

test('a remote removes the bias of noisy coils, is kept, and is missed when it is not open', async ({
  app,
  page,
  folder,
}) => {
  const town = folder(station({ name: 'TOWN', noise: { magnetic: 0.9 } }), 'town');
  const far = folder(station({ name: 'FAR', seed: 2 }), 'far');
  await app.open(town, far);
  await choose(page, 'Sounding');
  await page.getByRole('combobox', { name: 'Station' }).selectOption({ label: 'TOWN' });
  await expect(plot(page)).toHaveAccessibleName(/TOWN/);
  expect((await xy(page))[0]).toBeLessThan(60);
  await button(page, 'Remote: none').click();
  await expect(button(page, 'FAR')).toContainText(/km away · .* of overlap/);
  await button(page, 'FAR').click();
  await expect(notes(page)).toContainText('Remote reference: FAR');
  expect(Math.abs((await xy(page))[0] - 100)).toBeLessThan(15);
  await expect(plot(page).getByRole('rowheader', { name: 'Alone xy' })).toBeVisible();

  await page.goto(page.url().split('#')[0]);
  await app.open(town);
  await choose(page, 'Sounding');
  await expect(page.getByRole('main')).toContainText('Its remote reference, FAR, is not open');
  await app.open(far);
  await expect(notes(page)).toContainText('Remote reference: FAR');
  await button(page, 'Overlay').click();
  await page.getByRole('checkbox', { name: 'FAR', exact: true }).check();
  await page.keyboard.press('Escape');
  await xy(page);
  await expect(plot(page).getByRole('rowheader', { name: 'FAR yx' })).toBeVisible();
});

test('a link shows its sender’s remote and correction, and leaves the receiver’s own', async ({
  app,
  page,
  folder,
}) => {
  const town = folder(station({ name: 'TOWN', edit: (volts) => (volts.ex = volts.ex.map((value) => -value)) }), 'town');
  const main = page.getByRole('main');
  await app.open(town);
  await choose(page, 'Sounding');
  await expect(page.getByRole('radiogroup', { name: 'Units' })).toHaveCount(0);
  await app.open(folder(station({ name: 'FAR', seed: 2 }), 'far'));
  await button(page, 'Remote: none').click();
  await button(main, 'FAR').click();
  await button(main, 'Show the corrected curve').click();
  await expect(page).toHaveURL(/seen:.*%09ex%09.*FAR/);
  const link = page.url();
  await button(main, 'Undo the correction').click();
  await button(page, 'Remote: FAR').click();
  await button(page, 'None: the station alone').click();
  await expect(page).not.toHaveURL(/%09/);

  await page.goto(link);
  await expect(notes(page)).toContainText(/Corrected: Ex reversed.*Remote reference: FAR/);
  expect(Math.abs((await xy(page))[1] - 45)).toBeLessThan(2);
  await button(main, 'Show mine').click();
  await expect(notes(page)).toContainText(/^Single station/);
  await expect(page).not.toHaveURL(/%09/);

  await page.goto(link);
  await button(main, 'Keep the link’s').click();
  await expect(page.getByRole('region', { name: 'Pull or leave' })).toContainText(/FAR.*Corrected: Ex reversed/);
  await expect(main).not.toContainText('The Summary uses yours');
});

test('a correction that a neighbour contradicts is questioned, and a layout holds none', async ({
  app,
  page,
  folder,
}) => {
  const main = page.getByRole('main');
  await app.open(folder(station({ edit: (volts) => (volts.hy = volts.hy.map((value) => -value)) })));
  await choose(page, 'Sounding');
  await button(main, 'Show the corrected curve').click();
  await expect(notes(page)).toContainText('Corrected: Ex reversed');
  await button(page, 'Layouts').click();
  await page.getByLabel('Name of the layout').fill('Curves');
  await page.keyboard.press('Enter');
  await page.keyboard.press('Escape');
  await app.open(folder(station({ name: 'FAR', seed: 2 }), 'far'));
  await expect(main).toContainText('But the verdict finds Hy reversed');
  await button(main, 'Correct that instead').click();
  await expect(notes(page)).toContainText('Corrected: Hy reversed');

  await choose(page, 'Traces');
  await button(page, 'Layouts').click();
  await page.getByRole('button', { name: /^Curves/ }).click();
  await expect(notes(page)).toContainText('Corrected: Hy reversed');
});

test('without calibration the level is unknown, and coherence starts with Ex against Hy', async ({
  app,
  page,
  folder,
}) => {
  await app.open(folder(miniseedStation({ xml: false })));
  await choose(page, 'Sounding');
  await expect(notes(page)).toContainText('The level is unknown');
  await button(page, 'Save EDI').click();
  await expect(page.getByText('An EDI holds impedances')).toBeVisible();

  await choose(page, 'Spectra');
  await choose(page, 'Coherence');
  await expect(page.getByRole('table', { name: 'Curves' })).toContainText(/LQN against .*LFE/);
  await page.getByLabel('Average in bands').check();
  await expect(page.getByRole('group', { name: 'Legend' })).toContainText('a third of an octave');
});
