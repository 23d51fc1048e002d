import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { listPath } from '../../../src/io/nodeListing';
import { filesOf, i16 } from '../../parsers/dirfile/support';
import { stationData, XML } from '../../parsers/responses/fixtures';
import { viewOf } from '../../engine/scale/cards';
import { makeEngine } from '../../support/engine';
import { liveFolder } from '../../support/liveFolder';
import { requireProgram } from '../../support/outsideProgram';
import { caseFiles, caseNames, hasCases, WITHOUT_CASES } from '../../support/sharedCases';
import { faultyHost, NGINX, nginxHost } from '../../support/hosts';
import {
  allSamples,
  cardFolder,
  listingIn,
  openHosted,
  outcomeOf,
  running,
  STORED,
  tracedrop,
  zipOf,
} from '../../support/sharing';

const FLIGHT = filesOf({ format: 'a RAW INT16 1\nb RAW INT16 1\n', a: i16(1, 2, 3), b: i16(4, 5, 6) });

function publish(root, ...flags) {
  const out = join(dirname(root), 'site');
  const { status, stdout, stderr } = tracedrop('index', root, '--out', out, ...flags);
  expect([status, stderr]).toEqual([0, '']);
  return { out, stdout };
}

const openListing = (host, out) =>
  openHosted(`${host.url}tracedrop.json`, { decoders: listingIn(out).summaries.decoders });

async function localOutcome(root, how?) {
  const engine = makeEngine({ scope: 'stored' });
  await engine.open(listPath(root));
  await engine.settled();
  return outcomeOf(engine, how);
}

test('a response file is published with the data that it describes', async () => {
  const { out } = publish(liveFolder([stationData(), { path: 'card/station.xml', bytes: XML }]).root);
  const { engine } = await openListing(await running(faultyHost(out)), out);
  expect(engine.recordings()[0].site).toMatchObject({ latitude: 54.3, positionFrom: 'station.xml' });
});

test('a campaign of every format, a zip among it, opens exact without a scan', async () => {
  const { root } = liveFolder([
    ...(await allSamples()),
    { path: 'odd #?%20 ü/<b>.zip', bytes: zipOf(FLIGHT, STORED) },
    { path: 'private.txt', bytes: 'Not for the web.' },
  ]);
  const { out } = publish(root);
  const { engine, probed } = await openListing(await running(faultyHost(out)), out);
  expect(probed).toMatchObject({ visit: { isExact: true }, caveat: undefined });
  expect(await outcomeOf(engine, { rows: false })).toEqual(await localOutcome(root, { rows: false }));
  expect(engine.skipped()).toEqual([{ path: 'live/private.txt', reason: 'It is text that belongs to no recording.' }]);
  expect(fs.existsSync(join(out, 'data/private.txt'))).toBe(false);

  const flight = engine.recordings().find(({ format, channels }) => format === 'dirfile' && channels.length > 5);
  engine.focus(
    flight.channels.map(({ id }) => ({ recording: flight.id, channel: id })),
    undefined,
    'utc',
  );
  await engine.settled();
  expect(engine.progress().waitingBytes).toBeUndefined();
});

test.for(['kum-6d6', 'phoenix-mtu', 'gautebuoy', 'blacknest-bds', 'dirfile', 'miniseed'])(
  'the conformance cases of %s open exact from their listing',
  async (format, context) => {
    if (!hasCases) context.skip(WITHOUT_CASES);
    const files = caseNames(format).flatMap((name) =>
      caseFiles(format, name).map((file) => ({ ...file, path: `${name}/${file.path}` })),
    );
    const { root } = liveFolder(files);
    const { out } = publish(root);
    const { engine } = await openListing(await running(faultyHost(out)), out);
    expect(await outcomeOf(engine, { rows: false })).toEqual(await localOutcome(root, { rows: false }));
  },
);

test('300 MB on nginx open exact, spike and all, for under 1 % of their bytes', async (context) => {
  requireProgram(context, NGINX, ['-v']);
  const root = cardFolder('6d6', { bytes: 300e6, spikes: [7_000_001, 1, 2, 3] });
  const out = dirname(root);
  const { stdout } = tracedrop('index', root, '--out', out);
  const host = await running(nginxHost(out));
  const { recording, lanes, trace } = viewOf((await openListing(host, out)).engine);
  const whole = await trace(lanes[0]);
  expect([recording.state, whole.quality]).toEqual(['exact', 'exact']);
  expect(Math.max(...whole.max)).toBe(recording.channels[0].stats.max);
  expect(host.sentBytes()).toBeLessThan(3e6);
  expect(stdout).toMatch(/Opening it fetches .*, which is 0\.\d+ %/);
  expect((await trace(lanes[0], 0.5, 0.50001)).detail).toBe('samples');
});

test.for([
  [
    'a file was rewritten',
    (out) => fs.writeFileSync(join(out, 'data/flight/a'), i16(7, 8, 9)),
    /flight\/a has changed/,
    9,
  ],
  ['a file has grown', (out) => fs.appendFileSync(join(out, 'data/flight/a'), i16(8)), /flight\/a has changed/, 8],
  ['the summaries are absent', (out, name) => fs.renameSync(join(out, name), join(out, 'x')), /not used.*404/, 3],
  ['the summaries are cut', (out, name) => fs.truncateSync(join(out, name), 99), /not used: they are damaged/, 3],
])('if %s, the listing opens as a preview, says why, and can be scanned', async ([, spoil, caveat, max]) => {
  const { out } = publish(liveFolder(FLIGHT).root);
  spoil(out, listingIn(out).summaries.path);
  const { engine, probed } = await openListing(await running(faultyHost(out)), out);
  expect(probed.caveat).toMatch(caveat);
  expect(engine.recordings()[0].state).toBe('preview');
  engine.hosted.scan();
  await engine.settled();
  const [{ state, channels }] = engine.recordings();
  expect([state, channels[0].stats.max]).toEqual(['exact', max]);
});

test('the size that a scan states covers the fields that are not in view too', async () => {
  const { out } = publish(cardFolder('dirfile', { bytes: 3e6 }));
  const { summaries: _, ...bare } = listingIn(out);
  fs.writeFileSync(join(out, 'bare.json'), JSON.stringify(bare));
  const host = await running(faultyHost(out));
  const { engine } = await openHosted(`${host.url}bare.json`);
  const { waitingBytes } = engine.progress();
  host.sentBytes = 0;
  engine.hosted.scan();
  await engine.settled();
  expect(host.sentBytes / waitingBytes).toBeCloseTo(1, 1);
});

test('many small files without telling names are neither read to be recognised nor opened twice', async () => {
  const whole = fs.readFileSync(listPath(cardFolder('int32', { bytes: 12e6 })).files[0].ref.path);
  const files = Array.from({ length: 230 }, (_, i) => ({
    path: `f${1000 + i}`,
    bytes: whole.subarray(i * 4096, (i + 1) * 4096),
  }));
  const { out } = publish(liveFolder(files).root);
  const host = await running(faultyHost(out));
  expect((await openListing(host, out)).engine.recordings()).toMatchObject([{ state: 'exact', fileCount: 230 }]);
  expect(new Set(host.requests).size).toBeLessThan(15);
});

test('a listing whose recordings were not uploaded says so', async () => {
  const { out, stdout } = publish(liveFolder(FLIGHT).root, '--no-copy');
  expect(stdout).toMatch(/into its folder data/);
  await expect(openListing(await running(faultyHost(out)), out)).rejects.toThrow(
    /it lists flight\/.*everything was uploaded/,
  );
});

test('--site adds the page, and a second run replaces only its own files', () => {
  const folder = liveFolder(FLIGHT);
  const { out } = publish(folder.root, '--site');
  expect(fs.readFileSync(join(out, 'index.html'), 'utf8')).toContain(
    '<meta name="tracedrop-data" content="tracedrop.json" />',
  );
  expect(fs.readdirSync(out)).toEqual(expect.arrayContaining(['.nojekyll', 'assets', 'data']));
  fs.writeFileSync(join(out, 'CNAME'), 'example.org');
  folder.append('flight/a', i16(9));
  publish(folder.root, '--site');
  expect(fs.readFileSync(join(out, 'data/flight/a'))).toEqual(Buffer.from(i16(1, 2, 3, 9)));
  expect(fs.readdirSync(out).filter((name) => /bin$|CNAME|part$/.test(name))).toEqual([
    'CNAME',
    listingIn(out).summaries.path,
  ]);
});

test.for([
  [
    'a newer listing',
    'tracedrop.json',
    '{"tracedrop": "listing", "version": 2}',
    /will not be replaced, since .* newer/,
  ],
  ['a damaged listing', 'tracedrop.json', '{"tracedrop": "lis', /will not be replaced, since .* cut short/],
  ['another page', 'index.html', '<h1>Mine</h1>', /index.html exists and will not be replaced/],
  ['other recordings', 'data/flight/a', 'mine', /data exists and will not be replaced/],
])('%s in --out is left alone', ([, path, bytes, message]) => {
  const out = liveFolder([{ path, bytes }]).root;
  const { status, stderr } = tracedrop('index', liveFolder(FLIGHT).root, '--out', out, '--site');
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  expect(listPath(out).files.map(({ ref }) => fs.readFileSync(ref.path, 'utf8'))).toEqual([bytes]);
});

test('whether --site may replace a file depends on whose page is there, and not on the listing', () => {
  const { root } = liveFolder(FLIGHT);
  const { out } = publish(root);
  fs.writeFileSync(join(out, 'icon.svg'), 'mine');
  expect(tracedrop('index', root, '--out', out, '--site').stderr).toMatch(/icon.svg exists and will not be replaced/);
  expect(fs.readFileSync(join(out, 'icon.svg'), 'utf8')).toBe('mine');

  fs.rmSync(join(out, 'icon.svg'));
  publish(root, '--site');
  // That is the advice for a damaged listing.
  fs.rmSync(join(out, 'tracedrop.json'));
  expect(listingIn(publish(root, '--site').out).files).toHaveLength(3);
});

test.runIf(process.platform === 'linux')('a name that is not in UTF-8 is left out, with the cure', () => {
  const { root } = liveFolder(FLIGHT);
  fs.mkdirSync(Buffer.concat([Buffer.from(`${root}/`), Buffer.from('Müller', 'latin1')]));
  expect(listingIn(publish(root).out).skipped).toEqual([
    { path: 'M\ufffdller', reason: expect.stringMatching(/Rename it/) },
  ]);
});

test('nothing is written among the recordings, or for a folder without any', () => {
  const { root } = liveFolder(FLIGHT);
  fs.symlinkSync(root, join(dirname(root), 'link'));
  for (const out of [root, join(root, 'new/site'), join(dirname(root), 'link/site')])
    expect(tracedrop('index', root, '--out', out)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/never writes/),
    });
  expect(fs.readdirSync(root)).toEqual(['flight']);
  expect(tracedrop('index', root).stderr).toMatch(/needs --out DIR/);
  expect(tracedrop('index', liveFolder([]).root, '--out', join(dirname(root), 'site')).stderr).toMatch(
    /holds no files/,
  );
  expect(fs.existsSync(join(dirname(root), 'site'))).toBe(false);
});
