import { isoTime } from '../src/model/time';
import { wordOf, writeDat, writeInd } from '../src/parsers/gautebuoy/writer';
import * as bds from '../test/parsers/bds/fixtures';
import * as kum from '../test/parsers/kum6d6/fixtures';
import * as miniseed from '../test/parsers/miniseed/fixtures';
import { expect, test } from './support/test';

const BUOY_START_US = miniseed.START_US - 1e6;

function kumCard() {
  const writer = kum.seconds(kum.writerOf(), [1, 2, 3]);
  return kum.filesOf(kum.closed(kum.seconds(writer, [9, 10, 11])));
}

function buoyCard() {
  const batches = [0, 1].map((number) => ({
    number,
    stampUs: BUOY_START_US + number * 4_096_000,
    status: 15,
    latitude: '8457.0720N',
    longitude: '00312.3420E',
    words: Int32Array.from({ length: 1024 }, (_, i) => wordOf(i * 2 ** 20)),
    checksum: number === 1 ? 7 : undefined,
  }));
  return [
    { path: '1.DAT', bytes: writeDat(batches) },
    { path: '1.IND', bytes: writeInd({ id: 1, references: 2 }) },
  ];
}

function bdsCard() {
  const { writer, second } = bds.begin();
  for (const at of [0, 1, 5]) second(at);
  return bds.filesOf(writer.close());
}

const miniseedCard = () => [miniseed.fileOf([0, 1, 2, 5].map((n) => miniseed.nth(n)))];

const CARDS = {
  'KUM 6D6': {
    files: kumCard,
    lane: 'X',
    clock: 'Instrument',
    timeUs: kum.START + 2e6,
    value: `${kum.sampleAt(50, 1)} counts`,
    field: /40 Rate 50 Hz/,
    finding: /gap.*5 s missing/,
  },
  Gautebøye: {
    files: buoyCard,
    lane: 'hydrophone',
    timeUs: BUOY_START_US + 512 * 4000,
    value: '0.625 V',
    field: /28 Latitude 8457\.0720N/,
    finding: /checksum.*1\.DAT/,
  },
  'Blacknest BDS': {
    files: bdsCard,
    lane: bds.Z,
    timeUs: bds.START + 1.5e6,
    value: '1030 counts',
    field: /length 512 bytes/,
    finding: /gap.*3 s missing/,
  },
  miniSEED: {
    files: miniseedCard,
    lane: miniseed.ID,
    timeUs: miniseed.START_US + 120_000,
    value: '12 counts',
    field: /8 Station STA/,
    finding: /gap.*200 ms missing/,
  },
};

for (const [title, { files, lane, clock, timeUs, value, field, finding }] of Object.entries(CARDS))
  test(`a dropped ${title} card shows a value, a header field and a finding @both`, async ({ app, page, folder }) => {
    await app.open(folder(files()));
    if (clock) await page.getByRole('radio', { name: clock }).check();
    await app.goTo(`${isoTime(timeUs - 1000)} to ${isoTime(timeUs + 1000)}`);
    await app.hover(lane, 0.5);
    await expect(app.cursor).toContainText(isoTime(timeUs).slice(11, -1));
    await expect(app.cursor).toContainText(` ${value}`);
    await expect((await app.panel('Header')).getByRole('row', { name: field })).toBeVisible();
    await expect((await app.panel('Findings')).getByRole('row', { name: finding })).toBeVisible();
  });

test('recordings of two formats and rates share one UTC axis', async ({ app, page, folder }) => {
  await app.open(folder([...buoyCard(), ...miniseedCard()]));
  await page.getByRole('treeitem', { name: miniseed.ID, exact: true }).click();
  await app.goTo('12:00:00.1 to 12:00:00.14');
  await app.hover('hydrophone', 0.5);
  await expect(app.lane('hydrophone').getByRole('status')).toHaveText('0.3417969 V');
  await expect(app.lane(miniseed.ID).getByRole('status')).toHaveText('12 counts');
});

test('the empty page offers a sample of each format, and each is plotted @both', async ({ app, page }) => {
  await expect(page.getByText('has not met a real BDS file')).toBeVisible();
  await expect(page.getByText(/will not mount.*dd if=/)).toBeVisible();
  for (const title of [...Object.keys(CARDS), 'Dirfile']) {
    await app.openSample(title);
    const [first] = await app.laneNames();
    // Time outside the deployed window is drawn too faintly to count as ink.
    expect((await app.ink(first)).filter(Boolean).length, title).toBeGreaterThan(title === 'KUM 6D6' ? 400 : 500);
    await page.getByRole('button', { name: /^Close / }).click();
  }
});
