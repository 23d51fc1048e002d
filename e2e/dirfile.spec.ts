import { spawnSync } from 'node:child_process';
import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeDirfile, writeFrames } from '../test/support/writers/dirfile';
import { requireProgram } from '../test/support/outsideProgram';
import { expect, test } from './support/test';

const START_S = Date.UTC(2025, 11, 21, 3) / 1000;
const FIELDS = [
  { name: 'time', type: 'UINT32', rate: 1, value: (n) => START_S + n },
  { name: 'volts', type: 'INT16', rate: 4, value: (n) => n },
  { name: 'current', type: 'INT16', rate: 4, value: (n) => 2 * n },
  { name: 'status', type: 'UINT8', rate: 1, value: (n) => Math.floor(n / 50) % 2 },
];
const LINES = [
  'gain CONST FLOAT64 0.5',
  'VOLTS LINCOM volts gain 1',
  'VOLTS/units STRING V',
  'CURRENT LINTERP current current.lut',
  'CURRENT/units STRING A',
  'heater BIT status 0',
  'modes SARRAY idle scanning',
  'MODE SINDIR status modes',
];

function flight({ fields = FIELDS, lines = LINES, frames = 100 } = {}) {
  return [...writeDirfile({ folder: '.', fields, lines, frames }), { path: 'current.lut', bytes: '0 0\n1000 10\n' }];
}

function append(root, from, to) {
  for (const field of FIELDS) appendFileSync(join(root, field.name), writeFrames(field, from, to));
}

async function search(page, text) {
  await page.getByLabel('Search channels').fill(text);
  return page.locator('.search-result');
}

test('new values appear as they are written, and a broken line costs only its lane @both', async ({
  app,
  page,
  folder,
}) => {
  const root = folder(flight(), 'flight');
  await app.open(root);
  await page.keyboard.press('f');
  const board = await app.panel('Values');
  const latest = (id) => board.getByRole('listitem', { name: id, exact: true }).getByRole('status');
  await expect(latest('VOLTS')).toHaveText('200.5 V');

  append(root, 100, 110);
  appendFileSync(join(root, 'volts'), Uint8Array.of(440 % 256));
  await expect(latest('VOLTS')).toHaveText('220.5 V');
  await expect(app.window).toHaveText('1 min 50 s in view');
  await expect(page.getByRole('timer')).toContainText(/Live: newest data \d s old/);
  await app.drawn();
  await app.hover('VOLTS', 439 / 440);
  await expect(app.cursor).toHaveText('2025-12-21 03:01:49.750000 UTC VOLTS 220.5 V');

  const format = readFileSync(join(root, 'format'), 'utf8');
  writeFileSync(join(root, 'format'), format.replace('CURRENT LINTERP', 'CURRENT LINTREP'));
  await expect(app.lane('CURRENT')).toContainText('not in this recording');
  appendFileSync(join(root, 'volts'), writeFrames(FIELDS[1], 110, 120).subarray(1));
  await expect(latest('VOLTS')).toHaveText('240.5 V');
  await (await app.panel('Findings')).getByRole('row', { name: /syntax.*LINTREP/ }).click();
  await expect(page.getByRole('option', { selected: true, name: /LINTREP/ })).toContainText(
    '12CURRENT LINTREP current',
  );

  writeFileSync(join(root, 'format'), format);
  await expect(app.lane('CURRENT').locator('canvas')).toBeVisible();
});

test('zooming back never fights the updates, one key returns, and a stall is told', async ({ app, page, folder }) => {
  const root = folder(flight(), 'flight');
  await app.open(root);
  await page.getByRole('button', { name: 'Follow' }).click();
  await page.getByLabel('Last seconds').fill('20');
  await page.keyboard.press('Enter');
  const rightEdge = async () => {
    await app.drawn();
    await app.hover('VOLTS', 0.99);
    return app.cursor.textContent();
  };
  append(root, 100, 150);
  await expect.poll(rightEdge).toContain('03:02:29');

  await app.goTo('03:00:10 to 03:00:20');
  append(root, 150, 200);
  await expect(page.locator('.overview-length')).toHaveText('3 min 20 s');
  expect(await rightEdge()).toMatch(/03:00:(19|20)/);
  await page.keyboard.press('End');
  await expect.poll(rightEdge).toContain('03:03:19');

  // The data starts again, shorter.
  for (const field of FIELDS) writeFileSync(join(root, field.name), writeFrames(field, 0, 30));
  await expect(page.locator('.overview-length')).toHaveText('30 s');
  await page.clock.setFixedTime(Date.now() + 120_000);
  await expect(page.getByRole('timer')).toContainText(/Stalled: newest data 2 min/);
});

test('following goes on when the writer starts late, and when it starts afresh on another day', async ({
  app,
  page,
  folder,
}) => {
  const root = folder(
    flight().filter(({ path }) => /format|lut/.test(path)),
    'flight',
  );
  await app.open(root);
  await page.keyboard.press('f');
  const board = await app.panel('Values');
  const volts = board.getByRole('listitem', { name: 'VOLTS', exact: true });
  append(root, 0, 100);
  await expect(volts.getByRole('status')).toHaveText('200.5 V');
  await page.getByLabel('Last seconds').press('Enter');
  await expect(app.window).toHaveText('1 min in view');
  await page.keyboard.press('v');
  await expect(page.getByText('1 recording: 1 Good')).toBeVisible();
  await page.keyboard.press('v');

  await volts.getByLabel('Upper limit').fill('10');
  await page.keyboard.press('Enter');
  writeFileSync(join(root, 'time'), writeFrames(FIELDS[0], 90_000, 90_080));
  for (const field of FIELDS.slice(1)) writeFileSync(join(root, field.name), writeFrames(field, 0, 80));
  await expect(volts).toContainText('too high160.5 V');

  // The dialog keeps the window that it was opened on.
  await page.keyboard.press('e');
  const window = page.getByRole('dialog').getByText('2025-12-22 04:00:20 to 2025-12-22 04:01:20');
  await expect(window).toBeVisible();
  appendFileSync(join(root, 'time'), writeFrames(FIELDS[0], 90_080, 90_090));
  await expect(page.locator('.overview-length')).toHaveText('1 min 30 s');
  await expect(window).toBeVisible();
  await expect(page.getByRole('button', { name: 'Download', exact: true })).toBeEnabled();
});

test('a filter stays the same filter in frames, and in an export that counts in UTC', async ({ app, page, folder }) => {
  const fields = [{ name: 'time', type: 'FLOAT64', rate: 1, value: (n) => START_S + n / 4 }, FIELDS[1]];
  await app.open(folder(flight({ fields, lines: [] }), 'flight'));
  await page.keyboard.press('r');
  await page.getByLabel('Low-pass', { exact: true }).fill('2');
  await page.keyboard.press('Enter');
  await page.keyboard.press('Escape');
  await page.getByRole('radio', { name: 'Frames' }).check();
  await expect(app.lane('volts')).toContainText('low-pass 0.5 per frame');
  await page.getByRole('button', { name: 'Export', exact: true }).click();
  await page.getByRole('radio', { name: 'miniSEED' }).check();
  await page.getByLabel('Apply low-pass 2 Hz').check();
  await expect(page.getByRole('button', { name: 'Copy command' })).toHaveAttribute('title', /--lowpass[ =]2( |$)/);
});

test('any of 3,000 fields is found by words, wildcards or an expression, and a runaway one is stopped', async ({
  app,
  page,
  folder,
}) => {
  const fields = Array.from({ length: 3000 }, (_, i) => ({
    name: `det_r${Math.floor(i / 30)}_c${i % 30}`,
    type: 'INT16',
    rate: 1,
    value: (n) => i + n,
  }));
  const lines = [`${'a'.repeat(60)}_ LINCOM det_r0_c0 1 0`];
  await app.open(folder(flight({ fields, lines, frames: 10 }), 'array'));
  expect((await app.laneNames()).length).toBe(8);
  await expect(await search(page, 'R57_ c29')).toContainText('1 match');
  await expect(page.getByRole('treeitem', { name: 'det_r57_c29' })).toHaveText('det_r57_c291748');
  await expect(await search(page, 'det_r?_c0')).toContainText('10 matches');
  await expect(await search(page, '/(')).toContainText('That is no regular expression');
  await expect(await search(page, '/^(a+)+$/')).toContainText('takes too long');
  await expect(await search(page, '/r99_c[12]$/')).toContainText('2 matches');
  await page.getByRole('button', { name: 'Overlay' }).click();
  await expect(app.lane('det_r99_c1, det_r99_c2')).toBeAttached();

  // The tree has a line for each row of detectors, and unfolds to the field that a search has plotted.
  await search(page, '');
  await page.getByRole('treeitem', { name: 'det_r*' }).click();
  await expect(page.getByRole('treeitem', { name: 'det_r2_c*' })).toHaveText('det_r2_c*30');
  await expect(await search(page, 'det_r81_c17')).toContainText('1 match');
  await page.keyboard.press('Enter');
  await search(page, '');
  await expect(page.getByRole('treeitem', { name: 'det_r81_c17', checked: true })).toBeInViewport();
});

test("a field's inspector gives its line, formula, inputs and table, and bits and labels are states", async ({
  app,
  page,
  folder,
}) => {
  await app.open(folder(flight(), 'flight'));
  const panel = await app.panel('Channels');
  await panel.getByRole('gridcell', { name: 'VOLTS', exact: true }).click();
  await expect(panel.getByRole('region', { name: 'About VOLTS' })).toContainText(
    /VOLTS LINCOM volts gain 1format, line 10.*0\.5/s,
  );
  await panel.getByRole('button', { name: 'volts', exact: true }).click();
  await expect(panel.getByRole('region', { name: 'About volts' })).toContainText('Used byVOLTS');
  await panel.getByRole('gridcell', { name: 'CURRENT', exact: true }).click();
  await expect(panel.locator('.curve canvas')).toBeAttached();

  await page.getByRole('treeitem', { name: 'MODE', exact: true }).setChecked(true);
  await page.getByRole('radio', { name: 'Frames' }).check();
  await app.drawn();
  await app.hover('MODE', 0.7);
  await expect(app.cursor).toHaveText('frame 70 MODE scanning');
  expect((await app.lane('MODE').boundingBox()).height).toBeLessThan(45);
});

test('a field called aux is found, though handles leave it out', async ({ app, folder }) => {
  await app.open(folder(flight({ fields: [FIELDS[0], { ...FIELDS[1], name: 'aux' }], lines: [] }), 'flight'));
  await expect((await app.panel('Channels')).getByRole('row', { name: /^aux / })).toContainText('400');
});

test('every encoding is read in the page @both', async ({ app, folder }) => {
  const packers = {
    'a.gz': ['gzip'],
    'b.bz2': ['bzip2'],
    'c.xz': ['xz'],
    'd.lzma': ['xz', '--format=lzma'],
    'e.flac': [
      'flac',
      '-s',
      '--force-raw-format',
      '--endian=little',
      '--sign=signed',
      '--channels=1',
      '--bps=16',
      '--sample-rate=1',
      '--lax',
      '-c',
      '-',
    ],
  };
  for (const [program] of Object.values(packers))
    requireProgram({ task: { name: test.info().title }, skip: (why) => test.skip(true, why) }, program, ['--help']);
  const plain = writeFrames(FIELDS[1], 0, 100);
  const files = [
    ...Object.entries(packers).map(([path, [program, ...args]]) => ({
      path,
      bytes: spawnSync(program, args, { input: plain }).stdout,
    })),
    { path: 'f.txt', bytes: writeFrames(FIELDS[1], 0, 100, { encoding: 'text' }) },
    { path: 'g.sie', bytes: writeFrames(FIELDS[1], 0, 100, { encoding: 'sie' }) },
    { path: 'raw.zip', bytes: (await import('fflate')).zipSync({ h: plain }) },
    { path: 'format', bytes: Array.from('abcdefgh', (name) => `${name} RAW INT16 4\n`).join('') },
  ];
  await app.open(folder(files, 'packed'));
  const panel = await app.panel('Channels');
  for (const name of 'abcdefgh')
    await expect(panel.getByRole('row', { name: `${name} RAW INT16 4 400 0 399` })).toBeVisible();
});
