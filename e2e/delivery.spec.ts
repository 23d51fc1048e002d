import { FrameWriter, makeHeader } from '../src/parsers/kum6d6/writer';
import { arrive, overview } from './support/campaign';
import { answerPickers, byCommand, downloaded, filesIn, pickedFiles } from './support/exporting';
import { holdTasks } from './support/heldTasks';
import { expect, test } from './support/test';

const S = 1e6;
const MIDNIGHT = Date.UTC(2025, 5, 4) * 1000;
const SHEET = {
  path: 'stations.csv',
  bytes: `serial,network,station,latitude,longitude,elevation,seismometer,hydrophone
101,XO,OBS01,54.3,-30.2,-2950,trillium-compact-120,hti-04-200m
102,XO,OBS02,54.2,-30.0,-3100,geophone-4.5,
`,
};

/** Twenty seconds around a midnight. */
function card(serial) {
  const writer = new FrameWriter(makeHeader({ timeUs: MIDNIGHT - 10 * S, recorderId: serial, rateHz: 50 }));
  for (let second = 0; second < 20; second++)
    writer
      .timestamp(second * S)
      .housekeeping(14.6, 18, 2.3)
      .samples(50, (frame, channel) => 2000 * Math.sin(frame / (20 + 9 * channel)));
  return { path: `card${serial}.6d6`, bytes: writer.file(writer.finish(MIDNIGHT + 10 * S, { skewUs: 7000 })) };
}

async function openDelivery(page) {
  await overview(page);
  await page.getByRole('button', { name: 'Deliver…' }).click();
  return page.getByRole('dialog', { name: 'Deliver to an archive' });
}

const dayFiles = (files) =>
  Object.fromEntries(
    Object.entries(files).flatMap(([path, bytes]) =>
      /\.\d{3}$/.test(path) ? [[path.replace(/^archive\//, ''), bytes]] : [],
    ),
  );

test('a cruise is delivered to a folder, with a stop and one card at a time', async ({
  app,
  page,
  folder,
  address,
}) => {
  const [first, second] = [folder([card('101'), SHEET], 'first'), folder([card('102'), SHEET], 'second')];
  await app.open(first);
  await answerPickers(page);
  let dialog = await openDelivery(page);
  await expect(dialog).toContainText('Nothing is lacking');
  await expect(dialog.getByRole('row', { name: /card101/ })).toContainText(/XO.OBS01\s*BDH BH1 BH2 BHZ/);

  const release = await holdTasks(page);
  await dialog.getByRole('button', { name: 'Write to a folder…' }).click();
  await expect.poll(async () => Object.keys(await pickedFiles(page).catch(() => ({})))).toContain('manifest.json');
  await dialog.getByRole('button', { name: 'Stop' }).click();
  await release();
  await expect(dialog.getByRole('status')).toContainText('Stopped. Finished files stay');
  expect(Object.keys(await pickedFiles(page))).toEqual(['manifest.json']);
  await dialog.getByRole('button', { name: 'Write to a folder…' }).click();
  await expect(dialog.getByRole('status')).toContainText('holds 1 recording in 8 day files: 4,000 samples');

  await arrive(page, address);
  await app.open(second);
  await answerPickers(page);
  dialog = await openDelivery(page);
  await expect(dialog.getByRole('region', { name: 'Cards that are not open' })).toContainText('OBS01');
  await expect(dialog.getByRole('region', { name: 'An archive would refuse' })).toContainText(
    'card102: No sensor for BDH',
  );
  await dialog.getByRole('button', { name: 'Write to a folder…' }).click();
  await expect(dialog.getByRole('status')).toContainText('holds 2 recordings in 16 day files');
  const files = await pickedFiles(page);
  expect(atob(files['station-metadata.xml']).match(/<Station code="\w+"/g)).toHaveLength(2);
  expect(Object.keys(files)).toHaveLength(19);

  await dialog.getByRole('button', { name: 'the station sheet' }).click();
  await expect(page.getByRole('radio', { name: 'Station sheet' })).toBeChecked();
});

test('without a folder picker it is a zip, with the bytes of its command @both', async ({ app, page, folder }) => {
  await page.addInitScript(() => Object.assign(window, { showDirectoryPicker: undefined }));
  await page.reload();
  await expect(page.getByRole('button', { name: /Phoenix MTU sample/ })).toBeVisible();
  const path = folder([card('101'), SHEET], 'cruise');
  folder([SHEET], '.');
  await app.open(path);
  const dialog = await openDelivery(page);
  await dialog.getByLabel('With state of health').check();
  await expect(dialog).toContainText('LEP LII LKI');
  const files = filesIn(await downloaded(page, dialog));
  const theirs = await byCommand(dialog, path);
  expect(Object.keys(dayFiles(files))).toHaveLength(14);
  expect(dayFiles(files)).toEqual(dayFiles(theirs));
  expect(atob(files['manifest.json'])).toBe(atob(theirs['archive/manifest.json']));
  expect(Object.keys(files)).toHaveLength(17);
});
