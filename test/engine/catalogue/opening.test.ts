import { expect, test } from 'vitest';
import { openNodeSource } from '../../../src/io/nodeSource';
import { FORMATS } from '../../../src/parsers/formats';
import { continuousFile, randomVolts, recmetaFile } from '../../parsers/phoenix/fixtures';
import { countingReads, listingOf, makeEngine, scanFiles, TINY } from '../../support/engine';
import { steadyRecords, toyBytes, toyFormat } from '../toyFormat';

const channelFile = (channel, changes) => continuousFile({ channel, ...changes }, randomVolts(450));
const signalIds = ({ channels }) => channels.filter(({ role }) => role === 'signal').map(({ id }) => id);

async function drop(engine, files) {
  const ids = await engine.open(listingOf(files));
  await engine.settled();
  return ids;
}

test('one drop may hold every format and litter, and each recording comes out as it does alone', async () => {
  const samples = await Promise.all(FORMATS.map((format) => format.sample()));
  const strangers = [
    { path: 'holiday.jpg', bytes: Uint8Array.of(0xff, 0xd8, 0xff, 0xe0, 0, 16) },
    { path: 'notes.txt', bytes: 'Calm sea.\r\n' },
    { path: 'nothing', bytes: '' },
  ];
  const gist = (engine) =>
    engine
      .recordings()
      .map(({ id, channels, findings }) => ({ id, findings, stats: channels.map(({ stats }) => stats) }));
  const alone = [];
  for (const files of samples) alone.push(...gist(await scanFiles(files)));
  const mixed = await scanFiles([...samples.flat(), ...strangers, { path: 'Thumbs.db', bytes: 'x' }], { workers: 3 });
  expect(gist(mixed)).toEqual(alone);
  expect(mixed.skipped()).toEqual([
    { path: 'holiday.jpg', reason: 'It is a JPEG picture, not a recording.' },
    { path: 'notes.txt', reason: 'It is text that belongs to no recording.' },
    { path: 'nothing', reason: 'It is empty.' },
  ]);
});

test('further drops join the recording that they belong to, without scanning its files again', async () => {
  const { counts, openSource } = countingReads();
  const engine = makeEngine({ openSource });
  const [id] = await drop(engine, [channelFile(0)]);
  expect(await drop(engine, [channelFile(1)])).toEqual([id]);
  expect(engine.recordings().map(signalIds)).toEqual([['ch0@150', 'ch1@150']]);

  const [recmeta, before] = [recmetaFile(['H1', 'E1']), counts.bytes];
  await drop(engine, [recmeta]);
  expect(engine.recordings().map(signalIds)).toEqual([['E1@150', 'H1@150']]);
  expect(counts.bytes - before).toBe(2 * recmeta.bytes.length + 2 * 128);
});

test('the same card dropped again is one recording, and another card is another', async () => {
  const engine = makeEngine();
  await drop(engine, [channelFile(0)]);
  await drop(engine, [channelFile(0)]);
  expect(engine.recordings()).toMatchObject([{ fileCount: 1, findings: [] }]);
  await drop(engine, [channelFile(0, { serial: '10999' })]);
  expect(new Set(engine.recordings().map(({ id }) => id)).size).toBe(2);
});

test('closing a recording leaves the others, and it can be opened again', async () => {
  const engine = makeEngine();
  const [first, second] = await drop(engine, [channelFile(0), channelFile(0, { serial: '10999' })]);
  engine.close(first);
  expect(engine.recordings().map(({ id }) => id)).toEqual([second]);
  expect(await drop(engine, [channelFile(0)])).toEqual([first]);
  expect(engine.recordings().map(({ state }) => state)).toEqual(['exact', 'exact']);
});

test('files past the first look are recognised during the scan, and nothing is exact before', async () => {
  const files = Array.from({ length: 9 }, (_, i) => ({ ...channelFile(i), path: `card/${i}` }));
  const engine = makeEngine({ tuning: { firstLookFiles: 2 } });
  const early = [];
  engine.subscribe(() =>
    early.push(...engine.recordings().filter((one) => one.state === 'exact' && one.fileCount < 9)),
  );
  await drop(engine, files);
  expect(engine.recordings()).toMatchObject([{ fileCount: 9, state: 'exact' }]);
  expect(early).toEqual([]);
});

test('a card pulled out during the scan keeps what was read, names file and cause, and spares other recordings', async () => {
  const toy = { path: 'card/long.toy', bytes: toyBytes(steadyRecords(100, (n) => n)) };
  const openSource = async (ref) => {
    const source = await openNodeSource(ref);
    const read = (offset, length) =>
      ref.bytes === toy.bytes && offset >= 10_000
        ? Promise.reject(new Error('its card is gone'))
        : source.read(offset, length);
    return { ...source, read };
  };
  const engine = await scanFiles([toy, channelFile(0)], {
    formats: [toyFormat(), ...FORMATS],
    openSource,
    tuning: { readBytes: 1024 },
  });
  const [pulled, other] = engine.recordings();
  expect(pulled.findings).toMatchObject([
    {
      kind: 'unreadable',
      message: expect.stringMatching(/^long\.toy could not be read from byte 10,\d+ on: its card is gone\.$/),
    },
  ]);
  expect(pulled.channels[0].stats.samples).toBe(40 * 28);
  expect(other).toMatchObject({ findings: [], state: 'exact' });
});

test('a file that cannot be opened, and a format that throws, are skipped with the reason', async () => {
  const denied = await scanFiles([{ path: 'secret', bytes: 'x' }], {
    openSource: () => Promise.reject(new Error('permission to read it was denied')),
  });
  expect(denied.skipped()).toEqual([
    { path: 'secret', reason: 'It could not be read: permission to read it was denied.' },
  ]);
  const broken = await scanFiles([{ path: 'a.toy', bytes: 'x' }], {
    formats: [{ ...toyFormat(), open: () => Promise.reject(new Error('no')) }],
  });
  expect(broken.skipped()).toEqual([{ path: 'a.toy', reason: 'It looks like Toy, but could not be opened: no.' }]);
});

test.each(['pause', 'cancel'])('after %s nothing more is read, and resuming gives the whole', async (halt) => {
  const { counts, openSource } = countingReads();
  const engine = makeEngine({ formats: [toyFormat()], openSource, tuning: TINY, workers: 2 });
  const halted = new Promise((resolve) => {
    const unsubscribe = engine.subscribe(() => {
      if (engine.progress().doneBytes === 0) return;
      unsubscribe();
      engine[halt]();
      resolve();
    });
  });
  await engine.open(listingOf([{ path: 'a.toy', bytes: toyBytes(steadyRecords(300, (n) => n)) }]));
  await halted;
  const turns = async () => {
    for (let i = 0; i < 20; i++) await new Promise(setImmediate);
    return counts.bytes;
  };
  expect(await turns()).toBe(await turns());
  expect([engine.recordings()[0].state, engine.progress().state]).toEqual(
    halt === 'pause' ? ['preview', 'paused'] : ['stopped', 'idle'],
  );

  engine.resume();
  await engine.settled();
  expect(engine.recordings()).toMatchObject([
    { state: 'exact', findings: [], channels: [{ stats: { samples: 300 * 28 } }] },
  ]);
});
