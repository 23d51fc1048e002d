import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { unzipSync } from 'fflate';
import { FrameWriter, makeHeader } from '../src/parsers/kum6d6/writer';
import { filesIn, lane } from './support/firefoxApp';
import { expect, test } from './support/firefoxTest';
import { serveFolder } from './support/staticServer';
import { TONES, toneCard } from './support/toneCard';

const E1 = 'E1@150';
const WINDOW = '[aria-label=Window]';
const VERDICT = '[aria-label=Verdict]';

const inBase64 = (files) =>
  Object.fromEntries(files.map(([name, bytes]) => [name, Buffer.from(bytes).toString('base64')]));

/** Runs the Export dialog's command beside the card, and gives the files that it writes. */
async function byCommand({ page }, card) {
  const cwd = dirname(card);
  const before = new Set(filesIn(cwd));
  const command = await page.$eval('dialog button[title^="tracedrop "]', ({ title }) => title);
  const env = { ...process.env, NODE: process.execPath, PROGRAM: resolve('dist/cli/tracedrop.js') };
  execFileSync('sh', ['-c', `tracedrop() { "$NODE" "$PROGRAM" "$@"; }; ${command}`], { cwd, env, stdio: 'pipe' });
  const made = filesIn(cwd).filter((path) => !before.has(path));
  return inBase64(made.map((path) => [relative(cwd, path), readFileSync(path)]));
}

/** Twenty minutes of four channels in 5 MB, which is enough to be streamed by several jobs. */
function seafloorCard(folder) {
  const writer = new FrameWriter(makeHeader());
  for (let second = 0; second < 1200; second++)
    writer.timestamp(second * 1e6).samples(250, (frame, channel) => 2000 * Math.sin(frame / (3 + channel)));
  return join(folder([{ path: 'obs.6d6', bytes: writer.file() }]), 'obs.6d6');
}

async function expectWholeExport(firefox, card, count) {
  const { bytes } = await firefox.download();
  const files = Object.entries(unzipSync(bytes));
  expect(files).toHaveLength(count);
  expect(inBase64(files)).toEqual(await byCommand(firefox, card));
}

test('Firefox opens a card, judges, zooms, filters, shows its spectrum and exports it @both', async ({
  firefox,
  folder,
}) => {
  const card = folder(toneCard());
  await firefox.pickFolder(card);
  expect(await firefox.ink(lane(E1))).toBeGreaterThan(0.85);
  await firefox.expectText(`${VERDICT} h3`).toContain('Good');
  await firefox.expectText(WINDOW).toBe('5 min 59 s in view');

  await firefox.drag(E1, 0.25, 0.75);
  await firefox.expectText(WINDOW).toMatch(/^(2 min 59(\.\d)? s|3 min) in view$/);
  await expect.poll(() => firefox.swing(E1)).toBeGreaterThan(TONES.mains);

  await firefox.click('Filter');
  await firefox.click('50 Hz');
  await firefox.page.keyboard.press('Escape');
  await expect.poll(() => firefox.swing(E1)).toBeCloseTo(2 * TONES.signal, 2);

  await firefox.click('Spectra');
  await firefox.expectText('[aria-label=Curves]').toContain('50 Hz, amplitude 0.1 V');
  await expect.poll(() => firefox.ink('.spectra-plot')).toBeGreaterThan(0.1);
  await firefox.click('Traces');

  await firefox.click('Export');
  await firefox.expectText('dialog').toContain('downloads up to 500 MB, as a zip');
  await expectWholeExport(firefox, card, 2);
  await firefox.click('CSV');
  await firefox.expectText('dialog').toContain('1 file, about');
  const { name, bytes } = await firefox.download();
  expect(inBase64([[name, bytes]])).toEqual(await byCommand(firefox, card));
});

test('Firefox streams a picked file exactly, and says so when it has gone', async ({ firefox, folder }) => {
  const file = seafloorCard(folder);
  await firefox.pickFiles(file);
  await firefox.click('Export');
  await expectWholeExport(firefox, file, 4);
  await firefox.page.keyboard.press('Escape');

  rmSync(file);
  await firefox.click('Filter');
  await firefox.click('50 Hz');
  await firefox.expectText(lane('H')).toContain('its card was pulled out');
});

test('Firefox does not pretend to follow a file that was dropped alone', async ({ firefox, folder }) => {
  await firefox.dropFiles(seafloorCard(folder));
  await firefox.click('Follow');
  await firefox.expectText('[aria-label=Following]').toContain('cannot see these files grow');
});

test('Firefox keeps the page, and opens and filters a sample with the host gone', async ({ firefox, running }) => {
  const host = await running(serveFolder('dist'));
  await firefox.visit(host.url);
  await firefox.expectText('.offline-status').toContain('Works offline');
  host.close();

  await firefox.visit(host.url);
  await firefox.open(() => firefox.click('KUM 6D6 sample'));
  await firefox.expectText(VERDICT).toContain('lost 1,500 samples');
  await firefox.click('Filter');
  await firefox.click('50 Hz');
  await firefox.expectText(lane('Z')).toContain('notch 50 Hz');
  await expect.poll(() => firefox.page.$eval('.lanes', ({ ariaBusy }) => ariaBusy)).toBe('false');
  await expect.poll(() => firefox.ink(lane('Z'))).toBeGreaterThan(0.85);
});
