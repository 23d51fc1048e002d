import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { unpackSummaries } from '../../../src/engine/hosted/summaries';
import { fromTagged, toTagged } from '../../../src/engine/hosted/tagged';
import { filesOf } from '../../../src/io/http/hostedListing';
import { parseListing } from '../../../src/io/http/listingFile';
import { listPath } from '../../../src/io/nodeListing';
import { openNodeSource } from '../../../src/io/nodeSource';
import { viewOf } from '../scale/cards';
import { makeEngine } from '../../support/engine';
import { liveFolder } from '../../support/liveFolder';
import { holds } from '../../support/property';
import { faultyHost } from '../../support/hosts';
import { listingIn, mutationsOf, openHosted, running } from '../../support/sharing';

const FIXTURE = 'test/fixtures/stored/listing-1';
const LISTING = listingIn(FIXTURE);
const PACKED = new Uint8Array(readFileSync(join(FIXTURE, LISTING.summaries.path)));
const HOME = 'https://example.org/site/';
const changed = (fields) => JSON.stringify({ ...LISTING, ...fields });
const withPath = (path) => changed({ files: [{ path, size: 1 }] });

test('a listing of version 1 from other decoders opens whole, as a preview with its findings, and scans to exact', async () => {
  const host = await running(faultyHost(FIXTURE));
  const { engine, probed } = await openHosted(`${host.url}tracedrop.json`, { decoders: 'a later build' });
  const { recording, trace } = viewOf(engine);
  expect(probed.caveat).toMatch(/another build of Tracedrop \(0\.1\.0\).*only a scan is exact/);
  expect(probed.findings).toEqual([
    { recording: 'flight', severity: 'error', message: expect.stringMatching(/"lost"/) },
  ]);
  expect(recording.state).toBe('preview');
  // The spike lies beyond any spot read, so only the summaries can show it.
  const picture = await trace('volts');
  expect([picture.quality, Math.max(...picture.max)]).toEqual(['preview', 30_000]);

  engine.hosted.scan();
  await engine.settled();
  const [{ id, state, channels }] = engine.recordings();
  expect([id, state]).toEqual([LISTING.recordings[0].id, 'exact']);
  expect(channels[0].stats).toMatchObject({ samples: 12_000, max: 30_000 });
});

test('a listing may be written by hand, as Windows saves it, with fields that this release does not know', async () => {
  const files = listPath(join(FIXTURE, 'data')).files.map(({ path, ref }) => ({ path, bytes: readFileSync(ref.path) }));
  const entries = files.map(({ path, bytes }) => ({ path, size: bytes.length, later: true }));
  const text = JSON.stringify(
    { tracedrop: 'listing', version: 1, name: 'mine', folder: '', files: entries, later: 1 },
    null,
    1,
  );
  const bytes = Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le');
  const host = await running(faultyHost(liveFolder([...files, { path: 'mine.JSON', bytes }]).root));
  const { engine, probed } = await openHosted(`${host.url}mine.JSON`);
  expect([probed.caveat, engine.recordings().map(({ name }) => name)]).toEqual([undefined, ['flight']]);
});

test('no path leads out of the folder', () => {
  for (const path of [
    '../a',
    'a/../../b',
    '/a',
    '//example.net/a',
    'https://example.net/a',
    '..\\a',
    '%2E%2e/a',
    'a/..%2fb',
    '',
    'a\0',
    '\ud800',
  ]) {
    expect(() => parseListing(withPath(path)), path).toThrow(/no path inside its own folder/);
    if (path) expect(() => parseListing(changed({ folder: path }))).toThrow(/no path inside/);
    expect(() => parseListing(changed({ summaries: { ...LISTING.summaries, path } }))).toThrow(/no path inside/);
  }
});

test('any path that is taken stays a name below the listing', () => {
  const part = fc.constantFrom(
    '.',
    '..',
    '/',
    '\\',
    '%',
    '%2e',
    '?',
    '#',
    ':',
    '@',
    'a',
    ' ',
    '\t',
    '\n',
    'é',
    'http:',
  );
  return holds(
    fc.array(part, { maxLength: 6 }).map((parts) => parts.join('')),
    (path) => {
      let listing;
      try {
        listing = parseListing(withPath(path));
      } catch ({ message }) {
        return expect(message).toMatch(/no path inside/);
      }
      const { href } = new URL(filesOf(`${HOME}tracedrop.json?key#x`, listing, {}).files[0].ref.url);
      expect(decodeURIComponent(href)).toBe(`${HOME}data/${path}`);
    },
    2000,
  );
});

test.for([
  [changed({ version: 2 }), /newer Tracedrop/],
  [changed({ tracedrop: 'campaign' }), /does not say "tracedrop": "listing"/],
  [changed({}).slice(0, 200), /cut short/],
  [changed({ files: [LISTING.files[0], LISTING.files[0]] }), /names a file twice/],
  [changed({ files: [{ path: 'a', size: -1 }] }), /"size" is no whole number/],
  [changed({ summaries: { ...LISTING.summaries, partBytes: 1 } }), /"partBytes"/],
  [changed({ files: Array(500_001).fill(0) }), /limit of 500,000 files/],
])('a listing that cannot be trusted is refused whole (%#)', ([text, message]) => {
  expect(() => parseListing(text)).toThrow(message);
});

test('a listing past the limit is refused before it is fetched', async () => {
  const host = await running(faultyHost(FIXTURE));
  host.spoil = (reply) => ({ ...reply, body: Buffer.alloc(128_000_001), dropAfter: 10 });
  await expect(openHosted(`${host.url}tracedrop.json`)).rejects.toThrow(/limit of 128 MB/);
});

test('damage anywhere in a listing gives a plain refusal or a sound listing', () => {
  const keys = fc.constantFrom(
    'version',
    'name',
    'folder',
    'files',
    'path',
    'size',
    'skipped',
    'recordings',
    'findings',
    'summaries',
    'message',
    'release',
    'print',
  );
  const swapped = fc
    .tuple(keys, fc.jsonValue({ maxDepth: 2 }))
    .map(([target, other]) => JSON.stringify(LISTING, (key, value) => (key === target ? other : value)));
  const bytes = mutationsOf(new TextEncoder().encode(JSON.stringify(LISTING))).map((one) =>
    new TextDecoder().decode(one),
  );
  return holds(
    fc.oneof(swapped, bytes),
    (text) => {
      let listing;
      try {
        listing = parseListing(text);
      } catch ({ message }) {
        return expect(message).toMatch(/^(the listing|it is no listing)/);
      }
      for (const { ref } of filesOf(`${HOME}tracedrop.json`, listing, {}).files)
        expect([new URL(ref.url).href.startsWith(HOME), Number.isSafeInteger(ref.size)]).toEqual([true, true]);
    },
    1500,
  );
});

test('summaries that were altered under a sound checksum are refused, or open and draw', async () => {
  let opened = 0;
  const check = async (bytes) => {
    const summaries = await unpackSummaries(new Uint8Array(gzipSync(bytes))).catch(({ message }) => message);
    if (typeof summaries === 'string') return expect(summaries).toBe('they are damaged');
    const visit = { id: 'v', totalBytes: 24_035, waits: true, isExact: true, partBytes: LISTING.summaries.partBytes };
    const engine = makeEngine({
      openSource: ({ url }) => openNodeSource({ kind: 'path', path: join(FIXTURE, url.slice(HOME.length)) }),
    });
    engine.hosted.offer(visit, summaries);
    const [id] = await engine.open(filesOf(`${HOME}tracedrop.json`, parseListing(changed({})), visit));
    await engine.settled();
    engine.examiner.examine(id);
    const request = {
      recording: id,
      channel: 'volts',
      window: { start: 0, end: 12_000 },
      columns: 50,
      clock: 'instrument',
    };
    for (const refine of [false, true])
      expect((await engine.trace({ ...request, refine })).first.length).toBeLessThan(200);
    opened += 1;
  };
  await holds(mutationsOf(new Uint8Array(gunzipSync(PACKED))), check, 300);
  expect(opened).toBeGreaterThan(20);
});

test('notes of any shape survive the file', () =>
  holds(
    fc
      .anything({ withBigInt: true, withMap: true, withSet: true, withTypedArray: true })
      .filter((value) => !/Uint8Clamped/.test(fc.stringify(value))),
    (value) => expect(fromTagged(JSON.parse(JSON.stringify(toTagged(value))))).toEqual(value),
    300,
  ));
