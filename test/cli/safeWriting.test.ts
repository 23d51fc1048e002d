import { chmodSync, linkSync, lstatSync, mkdirSync, readdirSync, statSync, symlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { temporaryPath } from '../../src/cli/paths';
import { isLitter } from '../../src/io/inputFile';
import { i16 } from '../parsers/dirfile/support';
import { START } from '../parsers/kum6d6/fixtures';
import { nth } from '../parsers/miniseed/fixtures';
import { cardOf, MSEED, withFs, workplace } from './support';

const FILES = [
  { path: 'cards/a.6d6', bytes: cardOf(2) },
  { path: 'cards/b.6d6', bytes: cardOf(1, { timeUs: START + 1e9 }) },
  { path: 'cards/c.mseed', bytes: nth(0) },
  { path: 'cards/flight/format', bytes: 'x RAW INT16 1\n' },
  { path: 'cards/flight/x', bytes: i16(1, 2, 3) },
  { path: 'cards.tar.gz', bytes: 'packed' },
  { path: 'report.html', bytes: 'the old report' },
];
const CSV = ['--to=csv', '--channel=H'];

/** Runs a command that must fail with this message, and change nothing. */
function expectRefusal(place, run, message) {
  const before = place.contents();
  expect(run()).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  expect(place.contents()).toEqual(before);
}

test('temporary files are litter', () => {
  expect(isLitter(basename(temporaryPath('.')))).toBe(true);
});

test.for(['cards/b.6d6', 'cards/c.mseed', 'cards/flight/x', 'cards/flight/format', 'link', 'twin', 'here/b.6d6'])(
  '--force spares %s, of another recording in the opened folder',
  (name) => {
    const place = workplace(FILES);
    symlinkSync('cards/flight/x', join(place.root, 'link'));
    symlinkSync('cards', join(place.root, 'here'));
    linkSync(join(place.root, 'cards/c.mseed'), join(place.root, 'twin'));
    const args = ['export', 'cards', '--recording=a', '--force', ...MSEED, '--channel=H', `--output=${name}`];
    expectRefusal(place, () => place.run(args), /belongs to a recording in what was opened/);
  },
);

test.for([
  [[...CSV, '--output=cards/b.6d6'], /belongs to a KUM 6D6 recording/],
  [[...MSEED, '--output=cards/b.6d6'], /belongs to a KUM 6D6 recording/],
  [[...MSEED, '--logfile=cards/c.mseed'], /belongs to a miniSEED recording/],
  [['--to=json', '--output=cards/flight/x'], /belongs to a Dirfile recording/],
  [[...CSV, '--output=cards.tar.gz'], /an archive/],
])('--force %j spares a recording that was not opened', ([flags, message]) => {
  const place = workplace(FILES);
  expectRefusal(place, () => place.run(['export', 'cards/a.6d6', '--force', ...flags]), message);
});

test('--force replaces an earlier export, and keeps its permissions', () => {
  const { run, root, contents } = workplace(FILES);
  const args = ['export', 'cards/a.6d6', ...MSEED, '--output=cards/%C', '--logfile=cards/log', '--force'];
  run(args);
  const first = contents();
  chmodSync(join(root, 'cards/H'), 0o600);
  expect([run(args).status, contents(), statSync(join(root, 'cards/H')).mode & 0o777]).toEqual([0, first, 0o600]);
});

test('two outputs cannot meet through a linked folder', () => {
  const place = workplace(FILES);
  symlinkSync('.', join(place.root, 'here'));
  const args = ['export', 'cards/a.6d6', ...MSEED, '--force', '--auxfile=x', '--logfile=here/x'];
  expectRefusal(place, () => place.run(args), /the same file/);
});

/** A disk that, like those of macOS and Windows, takes no notice of letter case. */
const CASE_BLIND = `
  const fold = (path) => typeof path === 'string' ? path.replace(/[^/]*$/, (name) => name.toLowerCase()) : path;
  for (const name of ['statSync', 'lstatSync', 'existsSync', 'rmSync'])
    fs[name] = (path, ...rest) => real[name](fold(path), ...rest);
  for (const name of ['renameSync', 'linkSync']) fs[name] = (from, to) => real[name](fold(from), fold(to))`;

test.for([
  [['--output=cards/B.6D6'], /belongs to a recording/],
  [['--output=all', '--auxfile=x', '--logfile=X'], /the same file/],
])('where letter case does not count, %j is refused', ([flags, message]) => {
  const place = workplace(FILES);
  const args = ['export', 'cards', '--recording=a', ...MSEED, '--force', ...flags];
  expectRefusal(place, () => place.run(args, withFs(CASE_BLIND)), message);
});

test.for([
  ['with', ''],
  ['without', `fs.linkSync = () => fail('EPERM')`],
])('if the last file cannot get its name, the others are put back, on a disk %s links', ([, links]) => {
  const place = workplace([...FILES, { path: 'H', bytes: 'mine' }, { path: 'Z', bytes: 'open elsewhere' }]);
  const locked = withFs(`let refused = false;
    fs.renameSync = (from, to) => to === 'Z' && !refused ? (refused = true, fail('EPERM')) : real.renameSync(from, to); ${links}`);
  const args = ['export', 'cards/a.6d6', ...MSEED, '--output=%C', '--force'];
  expectRefusal(place, () => place.run(args, locked), /Z could not be written.*No file was kept/);
});

test.for([
  ['check', 'cards', '--report=report.html'],
  ['check', 'cards', '--report=new.html'],
  ['index', 'cards', '--out=new/site'],
])('%s %s %s onto a full disk changes nothing', (args) => {
  const place = workplace(FILES);
  expectRefusal(place, () => place.inShell('ulimit -f 4; exec "$@"', args), /larger than this disk allows/);
});

test('a failed second run of index leaves the first as it was', () => {
  const place = workplace(FILES);
  const args = ['index', 'cards', '--out=site'];
  expect(place.run(args).status).toBe(0);
  place.write('cards/b.6d6', cardOf(3, { timeUs: START + 1e9 }));
  expectRefusal(place, () => place.inShell('ulimit -f 100; exec "$@"', args), /larger than this disk allows/);
});

test('index does not copy through a link that leads back to the recordings', () => {
  const place = workplace([...FILES, { path: 'site/data/.tracedrop-copies', bytes: '' }]);
  mkdirSync(join(place.root, 'other'));
  place.write('other/x', 'a recording of that name');
  symlinkSync('../../other', join(place.root, 'site/data/flight'));
  expectRefusal(place, () => place.run(['index', 'cards', '--out=site']), /leads out of/);
});

test.for([
  ['check', 'cards', '--report=report.html'],
  ['index', 'cards', '--out=site'],
])('Ctrl-C during %s changes nothing', (args) => {
  const { run, contents } = workplace(FILES);
  const before = contents();
  // It goes on writing until the signal has come.
  const interrupts = withFs(`const { setImmediate } = await import('node:timers/promises');
    const timers = (await import('node:timers/promises')).default;
    let sent = false;
    fs.appendFileSync = (...all) => { real.appendFileSync(...all); if (!sent) process.kill(process.pid, 'SIGINT'); sent = true; };
    timers.setImmediate = () => sent ? new Promise(() => setInterval(() => {}, 1e6)) : setImmediate()`);
  expect(run(args, interrupts)).toMatchObject({
    status: 130,
    stderr: expect.stringMatching(/interrupted[^]*No file was kept/),
  });
  expect(contents()).toEqual(before);
});

test.for([symlinkSync, linkSync])('a report spares a recording behind a link with its name', (link) => {
  const place = workplace(FILES);
  link(join(place.root, 'cards/b.6d6'), join(place.root, 'b.html'));
  expectRefusal(place, () => place.run(['check', 'cards/a.6d6', '--report=b.html']), /belongs to a KUM 6D6 recording/);
});

test('a link to a report leads to the new one', () => {
  const { run, root, read } = workplace(FILES);
  symlinkSync('report.html', join(root, 'latest.html'));
  run(['check', 'cards/a.6d6', '--report=latest.html']);
  expect(lstatSync(join(root, 'latest.html')).isSymbolicLink()).toBe(true);
  expect(read('report.html').toString()).toContain('Thresholds used');
  expect(readdirSync(root).filter(isLitter)).toEqual([]);
});
