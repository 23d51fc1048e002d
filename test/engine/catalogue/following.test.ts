import { describe, expect, test } from 'vitest';
import { KINDS } from '../../../bench/cards/kinds';
import { listPath } from '../../../src/io/nodeListing';
import { FORMATS } from '../../../src/parsers/formats';
import { seededRandom } from '../../../src/signal/synthetic';
import { countingReads, makeEngine } from '../../support/engine';
import { follow, liveFolder } from '../../support/liveFolder';
import { steadyRecords, toyBytes, toyFormat } from '../toyFormat';

const counting = (count, first, sign = 1) => toyBytes(steadyRecords(count, (n) => sign * n + 0, first));
const upTo = (count, sign = 1) => Array.from({ length: count * 28 }, (_, n) => sign * n + 0);
const toy = { formats: [toyFormat()], tuning: { partBytes: () => 1024 } };

test('growth is read from the last part on, and a half-written record waits for its rest', async () => {
  const folder = liveFolder([{ path: 'a.toy', bytes: counting(200) }]);
  const { counts, openSource } = countingReads();
  const { look, values } = await follow(folder, { ...toy, openSource });
  const more = counting(2, 200);
  const before = counts.bytes;
  folder.append('a.toy', more.subarray(0, 300));
  expect(await look()).toBe(folder.lastWrittenMs());
  expect(counts.bytes - before).toBeLessThan(600);
  expect(await values()).toEqual(upTo(201));
  folder.append('a.toy', more.subarray(300));
  await look();
  expect(await values()).toEqual(upTo(202));
});

test.each(['6d6', 'bds', 'int32'])('an update of a large %s file rereads little of it', async (kind) => {
  const card = KINDS[kind].make({ bytes: kind === 'int32' ? 40e6 : 4e6 });
  const { path, starts, block } = card.files[0];
  const bytes = new Uint8Array(Buffer.concat(starts.slice(1).map((_, i) => block(i).slice())));
  const [first, partBytes] = [bytes.length - 400_000, 2 ** 21];
  const folder = liveFolder([{ path, bytes: bytes.subarray(0, first) }]);
  const { counts, openSource } = countingReads();
  const { engine, look } = await follow(folder, { openSource, tuning: { partBytes: () => partBytes } });
  const costs = [];
  for (let at = first; at < bytes.length; at += 20_000) {
    const before = counts.bytes;
    folder.append(path, bytes.subarray(at, at + 20_000));
    await look();
    costs.push(counts.bytes - before);
  }
  expect(costs.toSorted((a, b) => a - b)[costs.length / 2]).toBeLessThan(partBytes / 5);
  expect(engine.recordings()[0].channels[0].stats.samples).toBe(card.samples);
});

test('a look at files that did not change reads nothing', async () => {
  const { counts, openSource } = countingReads();
  const { look } = await follow(liveFolder([{ path: 'a.toy', bytes: counting(20) }]), { ...toy, openSource });
  const before = counts.bytes;
  await look();
  expect(counts.bytes).toBe(before);
});

test.each([
  ['shrinks', 5],
  ['is replaced by one as long', 20],
  ['is replaced by a longer one', 30],
])('a file that %s is read afresh', async (_, count) => {
  const folder = liveFolder([{ path: 'a.toy', bytes: counting(20) }]);
  const { look, values } = await follow(folder, toy);
  folder.write('a.toy', counting(count, 0, -1));
  await look();
  expect(await values()).toEqual(upTo(count, -1));
});

test('files that come and go are taken in', async () => {
  const folder = liveFolder([{ path: 'a.toy', bytes: counting(5) }]);
  const { look, values } = await follow(folder, toy);
  folder.write('b.toy', '');
  await look();
  folder.append('b.toy', counting(5, 5));
  await look();
  expect(await values()).toEqual(upTo(10));
  folder.remove('b.toy');
  await look();
  expect(await values()).toEqual(upTo(5));
});

describe.each(FORMATS)('$id', (format) => {
  test('followed while it is written, comes out as it does when opened at the end', async () => {
    const files = (await format.sample()).map(({ path, bytes }) => ({ path, bytes, written: 0 }));
    const folder = liveFolder([]);
    const random = seededRandom(7);
    const writeUpTo = (share) => {
      for (const file of files) {
        const length = Math.min(file.bytes.length, Math.floor(file.bytes.length * share * (1 + 0.05 * random())));
        if (length > file.written || share === 1) folder.append(file.path, file.bytes.subarray(file.written, length));
        file.written = Math.max(length, file.written);
      }
    };
    writeUpTo(0.3);
    const { engine, look } = await follow(folder);
    for (const share of [0.5, 0.51, 0.8, 1]) {
      writeUpTo(share);
      await look();
    }
    await engine.stopFollowing(1);
    await engine.settled();

    const afresh = makeEngine({ scope: 'stored' });
    await afresh.open(listPath(folder.root));
    await afresh.settled();
    const gist = (one) =>
      one.recordings().map(({ id, findings, extent, channels }) => ({
        id,
        findings,
        extent,
        stats: channels.map(({ stats }) => stats),
      }));
    expect(gist(engine)).toEqual(gist(afresh));
  });
});

test("a dirfile's format may break, gain a field and vanish for a moment while it is followed", async () => {
  const folder = liveFolder([
    { path: 'format', bytes: 'a RAW UINT8 1\nb LINCOM a 2 0\n' },
    { path: 'a', bytes: Uint8Array.of(1, 2) },
  ]);
  const { engine, look } = await follow(folder);
  const rewritten = async (text) => {
    folder.write('format', text);
    await look();
    return engine.recordings().map(({ channels, findings }) => [channels.map(({ id }) => id).join(), findings.length]);
  };
  expect(await rewritten('a RAW UINT8 1\nb LINKOM a 2 0\n')).toEqual([['a,INDEX', 1]]);
  expect(await rewritten('')).toEqual([]);
  folder.write('c', Uint8Array.of(5, 6));
  expect(await rewritten('a RAW UINT8 1\nc RAW UINT8 1\n')).toEqual([['a,c,INDEX', 0]]);
  expect(engine.skipped()).toEqual([]);
});

test('an update of a dirfile reads only the new bytes of the fields in use', async () => {
  const names = Array.from({ length: 40 }, (_, i) => `f${i}`);
  const format = { path: 'format', bytes: names.map((name) => `${name} RAW UINT8 1\n`).join('') };
  const folder = liveFolder([format, ...names.map((path) => ({ path, bytes: new Uint8Array(50_000) }))]);
  const { counts, openSource } = countingReads();
  const { engine, look, values } = await follow(folder, { openSource });
  engine.focus([{ recording: engine.recordings()[0].id, channel: 'f30' }], undefined, 'utc');
  await engine.settled();
  await look();
  const before = counts.bytes;
  for (const name of names) folder.append(name, new Uint8Array(1000).fill(7));
  await look();
  // The few bytes more tell growth from replacement.
  expect(counts.bytes - before).toBeLessThan(1000 + 200);
  expect((await values('f30')).slice(49_999, 50_001)).toEqual([0, 7]);
});
