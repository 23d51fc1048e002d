import { join } from 'node:path';
import { cutCopy, OBS, SITE, stationHours } from '../test/app/core/campaign/cards';
import { arrive, mergeCampaign, notes, overview, rows, saveCampaign, stored } from './support/campaign';
import { expect, test } from './support/test';

const note = (page) => page.getByLabel(/^Note on/);
const verdict = (page) => page.getByRole('region', { name: 'Verdict' });
const banner = (page) => page.getByRole('region', { name: 'Link' });

/** Opens a card, and waits for its final verdict. */
async function open(app, path, grade) {
  await app.open(path);
  await expect(verdict(app.page).getByRole('heading')).toHaveText(grade);
  await expect(verdict(app.page)).not.toContainText('provisional');
}

async function linkOf(page, part) {
  await expect.poll(() => page.url()).toMatch(part);
  return page.url();
}

for (const reloads of [false, true])
  test(`two visits of a station keep their own rows, notes and markers, ${reloads ? 'with' : 'without'} reloads`, async ({
    app,
    page,
    address,
    folder,
  }) => {
    const visits = { late: folder([stationHours(12, 20)], 'late'), early: folder([stationHours(0, 6)], 'early') };
    for (const [name, path] of Object.entries(visits)) {
      if (reloads) await arrive(page, address);
      await open(app, path, 'Good');
      await expect(note(page)).toHaveValue('');
      await note(page).fill(name);
      await (await app.panel('Markers')).getByRole('button', { name: 'Mark time' }).click();
      await page.getByLabel(/^Note at/).fill(`${name} marker`);
      await app.panel('Summary');
    }
    await overview(page);
    await expect(rows(page)).toHaveText([/Good.*STA.*00:00.*6 h/, /Good.*STA.*12:00.*8 h/]);
    expect(await notes(page)).toEqual(['early', 'late']);
    expect((await stored(page)) + page.url()).not.toContain('-copy');

    for (const [name, path] of Object.entries(visits).reverse()) {
      await arrive(page, address);
      await open(app, path, 'Good');
      await expect(note(page)).toHaveValue(name);
      await expect((await app.panel('Markers')).getByLabel(/^Note at/)).toHaveValue(`${name} marker`);
    }
  });

test('a link to one visit waits past the other, and says so', async ({ app, page, folder }) => {
  const [early, late] = [folder([stationHours(0, 6)], 'early'), folder([stationHours(12, 20)], 'late')];
  await app.open(early);
  await app.goTo('02:00 to 02:10');
  const link = await linkOf(page, /window=/);
  // Release 0.1.0 wrote no visit.
  for (const address of [link, link.replace(/&visit=[^&]*/, '')]) {
    await arrive(page, address);
    await app.open(late);
    await expect(banner(page)).toContainText('What is open is from another time');
    if (address === link) await expect(banner(page)).toContainText('XX.STA from 2024-06-14 00:00 to 2024-06-14 0');
    await expect(app.window).toContainText('h');
    await app.open(early);
    await expect(banner(page)).toBeHidden();
    await expect(app.window).toContainText('10 min');
  }
});

test('a whole file takes the place of its cut copy, with its note and a link that opens', async ({
  app,
  page,
  folder,
}) => {
  const whole = folder([OBS], 'card');
  await app.open(folder([cutCopy(OBS)], 'copy'));
  await note(page).fill('Copied again');
  await open(app, whole, 'Good');
  await expect(page.getByRole('treeitem', { name: /OBS/ })).toHaveCount(1);
  await expect(note(page)).toHaveValue('Copied again');
  const link = await linkOf(page, /recording=6d6/);
  expect(link + (await stored(page))).not.toContain('-copy');

  for (const address of [link, link.replace(/recording=[^&]*/, '$&-copy2')]) {
    await arrive(page, address);
    await open(app, whole, 'Good');
    await expect(banner(page)).toBeHidden();
  }
  await overview(page);
  await expect(rows(page)).toHaveText([/Good.*OBS/]);
  expect(await notes(page)).toEqual(['Copied again']);
});

test('two copies in one drop share a row, a note and a link', async ({ app, page, folder }) => {
  await app.open(folder([cutCopy(OBS), { ...OBS, path: 'whole-OBS.6d6' }]));
  await note(page).fill('One visit');
  await page.getByRole('treeitem', { name: /OBS/ }).last().click();
  await expect(verdict(page).getByRole('heading')).toHaveText('Good');
  await expect(note(page)).toHaveValue('One visit');
  await overview(page);
  await expect(rows(page)).toHaveText([/Good.*OBS/]);
  expect((await linkOf(page, /view=overview/)) + (await stored(page))).not.toContain('-copy');
});

test('rows and markers that were stored for a second copy are rejoined', async ({ app, page, address, folder }) => {
  const whole = folder([OBS]);
  await open(app, whole, 'Good');
  await note(page).fill('second');
  await arrive(page, address);
  await page.evaluate(() => {
    const key = Object.keys(localStorage).find((one) => one.includes('.campaign.'));
    const { contents: _, history: __, ...row } = JSON.parse(localStorage[key]);
    const { start } = row.span;
    const recording = `${row.recordingId}-copy2`;
    localStorage[`${key}-copy2`] = JSON.stringify({ ...row, recordingId: recording });
    localStorage[key] = JSON.stringify({ ...row, grade: 'bad', note: 'first', span: { start, end: start + 6e8 } });
    localStorage['tracedrop.marker.a'] = JSON.stringify({ version: 1, recording, start, end: start, note: 'Landing' });
  });
  await arrive(page, address);
  await overview(page);
  await expect(rows(page)).toHaveText([/Good.*OBS/]);
  expect(await notes(page)).toEqual(['first | second']);
  await app.open(whole);
  await expect((await app.panel('Markers')).getByLabel(/^Note at/)).toHaveValue('Landing');
});

test('a part replaces the whole neither by a drop nor by a merge', async ({ app, page, address, folder }) => {
  const site = folder(Object.values(SITE));
  const part = join(site, SITE.sound.path, '..');
  await app.open(part);
  await overview(page);
  await expect(rows(page)).toHaveText([/Good/]);
  const partFile = await saveCampaign(page);

  await arrive(page, address);
  await open(app, site, 'Bad');
  await arrive(page, address);
  await app.open(part);
  await expect(verdict(page)).toContainText(
    'This lacks part of what was opened before. The overview keeps the verdict on that: Bad.',
  );
  await overview(page);
  await expect(rows(page)).toHaveText([/Bad/]);
  await expect(page.getByRole('region', { name: 'Chosen recording' })).toContainText('What is open now lacks part');
  await page.getByRole('button', { name: 'Keep that verdict instead' }).click();
  await expect(rows(page)).toHaveText([/Good/]);
  await page.getByRole('button', { name: 'Undo' }).click();
  await expect(rows(page)).toHaveText([/Bad/]);

  await arrive(page, address);
  await overview(page);
  await mergeCampaign(page, partFile);
  await expect(page.getByRole('dialog')).toContainText('Yours stays: it is on more of the data');
  await page.keyboard.press('Escape');
  await expect(rows(page)).toHaveText([/Bad/]);
});
