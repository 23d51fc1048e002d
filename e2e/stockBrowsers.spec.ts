import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { unzipSync } from 'fflate';
import { FrameWriter, makeHeader } from '../src/parsers/kum6d6/writer';
import { firefox } from './support/firefox';
import { serveFolder } from './support/staticServer';
import { filesIn, lane } from './support/stockApp';
import { testIn } from './support/stockTest';
import { expect } from './support/test';
import { TONES, toneCard } from './support/toneCard';
import { webkit } from './support/webkit';

const E1 = 'E1@150';
const WINDOW = '[aria-label=Window]';
const VERDICT = '[aria-label=Verdict]';

const inBase64 = (files) =>
  Object.fromEntries(files.map(([name, bytes]) => [name, Buffer.from(bytes).toString('base64')]));

/** Runs the Export dialog's command beside the card, and gives the files that it writes. */
async function byCommand({ driver }, card) {
  const cwd = dirname(card);
  const before = new Set(filesIn(cwd));
  const command = await driver.evaluate(() => document.querySelector('dialog button[title^="tracedrop "]').title);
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

async function expectWholeExport(stock, card, count) {
  const { bytes } = await stock.download();
  const files = Object.entries(unzipSync(bytes));
  expect(files).toHaveLength(count);
  expect(inBase64(files)).toEqual(await byCommand(stock, card));
}

for (const browser of [firefox, webkit]) {
  const test = testIn(browser);

  test(`${browser.name} opens a card, judges, zooms, filters, shows its spectrum and exports it @both`, async ({
    stock,
    folder,
  }) => {
    const card = folder(toneCard());
    await stock.pickFolder(card);
    expect(await stock.ink(lane(E1))).toBeGreaterThan(0.85);
    await stock.expectText(`${VERDICT} h3`).toContain('Good');
    await stock.expectText(WINDOW).toBe('5 min 59 s in view');

    await stock.drag(E1, 0.25, 0.75);
    await stock.expectText(WINDOW).toMatch(/^(2 min 59(\.\d)? s|3 min) in view$/);
    await expect.poll(() => stock.swing(E1)).toBeGreaterThan(TONES.mains);

    await stock.click('Filter');
    await stock.click('50 Hz');
    await stock.driver.escape();
    await expect.poll(() => stock.swing(E1)).toBeCloseTo(2 * TONES.signal, 2);

    await stock.click('Spectra');
    await stock.expectText('[aria-label=Curves]').toContain('50 Hz, amplitude 0.1 V');
    await expect.poll(() => stock.ink('.spectra-plot')).toBeGreaterThan(0.1);
    await stock.click('Traces');

    await stock.click('Export');
    await stock.expectText('dialog').toContain('downloads up to 500 MB, as a zip');
    await expectWholeExport(stock, card, 2);
    await stock.click('CSV');
    await stock.expectText('dialog').toContain('1 file, about');
    const { name, bytes } = await stock.download();
    expect(inBase64([[name, bytes]])).toEqual(await byCommand(stock, card));
  });

  test(`${browser.name} streams a picked file exactly, and says so when it has gone @both`, async ({
    stock,
    folder,
  }) => {
    const file = seafloorCard(folder);
    await stock.pickFiles(file);
    await stock.click('Export');
    await expectWholeExport(stock, file, 4);
    await stock.driver.escape();

    rmSync(file);
    await stock.click('Filter');
    await stock.click('50 Hz');
    await stock.expectText(lane('H')).toContain('its card was pulled out');
  });

  test(`${browser.name} does not pretend to follow a file that was dropped alone`, async ({ stock, folder }) => {
    await stock.dropFiles(seafloorCard(folder));
    await stock.click('Follow');
    await stock.expectText('[aria-label=Following]').toContain('cannot see these files grow');
  });

  test(`${browser.name} closes a dialog at a click outside it`, async ({ stock }) => {
    await stock.click('Keys and gestures');
    await stock.expectText('dialog').not.toBe('');
    await stock.driver.move(5, 300);
    await stock.driver.down();
    await stock.driver.up();
    await stock.expectText('dialog').toBe('');
  });

  test(`${browser.name} keeps the page, and opens and filters a sample with the host gone`, async ({
    stock,
    running,
  }) => {
    const host = await running(serveFolder('dist'));
    await stock.visit(host.url);
    await stock.expectText('.offline-status').toContain('Works offline');
    host.close();

    await stock.visit(host.url);
    await stock.open(() => stock.click('KUM 6D6 sample'));
    await stock.expectText(VERDICT).toContain('All of it was read, and no check found a fault');
    await stock.click('Filter');
    await stock.click('Microseism');
    await stock.expectText(lane('Z')).toContain('0.5 Hz');
    await expect.poll(() => stock.driver.evaluate(() => document.querySelector('.lanes').ariaBusy)).toBe('false');
    // The sample's deck time is drawn too faintly to count as ink.
    await expect.poll(() => stock.ink(lane('Z'))).toBeGreaterThan(0.6);
  });
}
