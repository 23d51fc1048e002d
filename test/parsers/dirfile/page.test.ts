import { expect, test } from 'vitest';
import { correct } from '../../../src/model/correction';
import { dirfile } from '../../../src/parsers/dirfile/format';
import { writeDirfile } from '../../support/writers/dirfile';
import { scanOne, TINY } from '../../support/engine';
import { i16, open } from './support';

const START_S = 1.7e9;

function timed(values, options?) {
  const fields = Object.entries(values).map(([name, value]) => ({ name, type: 'FLOAT64', rate: 2, value }));
  return open(writeDirfile({ folder: 'd', fields, frames: 5000, frameOffset: 100 }), options);
}

/** Seconds after the start, at a frame counted from the first. */
const secondsAt = ({ correction }, frame) => correct(correction, 100 + frame) / 1e6 - START_S;

test('a steady clock needs two knots, however often its values repeat', async () => {
  const { recording } = await timed({ time: (n) => START_S + Math.floor(n / 10) });
  expect(recording.correction.length).toBe(2);
  for (const frame of [0, 1234.5, 6000]) expect(secondsAt(recording, frame)).toBeCloseTo(frame / 5, 4);
  expect(recording.findings).toEqual([]);
});

test('zeros, spikes and jumps do not wreck the axis, in parts of any size', async () => {
  const wild = { 100: 3e9, 3001: 2e8, 5000: 3.5e9, 7000: NaN, 9999: 3.9e9 };
  const time = (n) => wild[n] ?? (n < 100 || (n > 2000 && n < 2500) ? 0 : START_S + n / 10 + (n >= 6001 ? 3600 : 0));
  const { recording, messages } = await timed({ time });
  for (const frame of [0, 50, 1100, 1500.5, 2500, 3000]) expect(secondsAt(recording, frame)).toBeCloseTo(frame / 5, 3);
  for (const frame of [3000.5, 3500, 4999.5]) expect(secondsAt(recording, frame)).toBeCloseTo(3600 + frame / 5, 3);
  expect(messages).toEqual([
    'time is zero or no date in 600 samples, first at frame 100.',
    'time steps back 3 times by up to 20833 d 8 h, first at frame 150.5.',
    'time jumps ahead by 1 h and 25462 d 22 h, first at frame 3100.5.',
  ]);
  expect((await timed({ time }, { tuning: TINY, workers: 3 })).recording.correction).toEqual(recording.correction);
});

test('a clock of whole seconds may skip one, but not two', async () => {
  const skipping = async (seconds) =>
    (await timed({ time: (n) => START_S + Math.floor(n / 2) + (n >= 6000 ? seconds : 0) })).messages;
  expect([await skipping(1), await skipping(2)]).toEqual([[], [expect.stringMatching(/jumps ahead.*frame 3100/)]]);
});

test('knots rise even where the clock is set back', async () => {
  const { correction } = (await timed({ time: (n) => START_S + (n % 7000) / 10 })).recording;
  expect(correction.every((knot, i) => knot.scale > 0 && (i === 0 || knot.to > correction[i - 1].to))).toBe(true);
  expect(secondsAt({ correction }, 4000)).toBeCloseTo(800, 3);
});

test('the first usable time field is chosen, and the user may choose another', async () => {
  const { engine, recording } = await timed(
    { ctime_b: (n) => START_S + 9 + n, TIME: (n) => n, time: (n) => START_S + n },
    { scope: 'wanted' },
  );
  expect(recording.timeChannels).toEqual({ ids: ['TIME', 'time', 'ctime_b'], chosen: 'time' });
  const choose = async (id) => {
    engine.chooseTimeChannel(recording.id, id);
    await engine.settled();
    return engine.recording(recording.id);
  };
  expect(secondsAt(await choose('ctime_b'), 0)).toBe(9);
  expect((await choose('TIME')).timeChannels.chosen).toBe('time');
});

test('channels, reports and documents', async () => {
  const format = [
    'x RAW INT16 1',
    'k CONST FLOAT64 0.5',
    'v LINCOM x k -3 # volts',
    'v/units STRING V',
    'v/quantity STRING Supply',
    'T LINTERP v t',
    'on BIT x 0',
    'names SARRAY off on',
    'mode SINDIR on names',
    'oops',
  ];
  const { engine, recording, channel } = await open({ format: format.join('\n'), x: i16(4, -7), t: '1 5\n0 2' });
  const { inspector } = engine;
  expect(channel('v')).toMatchObject({ type: 'LINCOM', quantity: 'Supply', scales: { stored: { unit: 'V' } } });
  expect(channel('on').states).toEqual([]);
  expect(channel('mode')).toMatchObject({
    labelsOnly: true,
    states: [
      { value: 0, label: 'off' },
      { value: 1, label: 'on' },
    ],
    stats: { latest: 1 },
  });
  expect(await inspector.channelReport(recording.id, 'v')).toMatchObject({
    definition: { place: { file: 'flight/format', line: 3 }, text: format[2] },
    facts: expect.arrayContaining([
      { label: 'Formula', value: '0.5 × x − 3' },
      { label: 'v/units', value: 'V' },
    ]),
    links: [
      { title: 'Inputs', names: ['x'] },
      { title: 'Used by', names: ['T'] },
    ],
  });
  expect((await inspector.channelReport(recording.id, 'T')).curves[0].series).toMatchObject([{ x: [0, 1], y: [2, 5] }]);
  const [text, scalars] = await Promise.all(recording.documents.map(({ id }) => inspector.document(recording.id, id)));
  expect(text.lines.flatMap((line) => (line.severity ? line.text : []))).toEqual(['oops']);
  expect(scalars.table.rows[0].cells).toEqual(['k', 'CONST FLOAT64', '0.5', '']);
  expect((await inspector.structureAt(recording.id, 'flight/x', 3)).fields).toEqual([
    { name: 'x', value: '-7', offset: 2, length: 2 },
  ]);
});

test('the sample shows calibrated fields on UTC, and one detector that stops early', async () => {
  const { recording } = await open(await dirfile.sample(), { scope: 'stored' });
  const main = recording.channels.filter((channel) => channel.main);
  expect(main.map(({ scales }) => scales.stored.unit).filter(Boolean).length).toBe(8);
  expect(recording.timeChannels.chosen).toBe('Time');
  expect(recording.findings).toMatchObject([{ kind: 'truncated', channels: ['bolo4'] }]);
});

test('any field can be chosen to tell the time, and one that holds none is refused', async () => {
  const fields = [
    { name: 'time', type: 'UINT32', rate: 1, value: (n) => 1_700_000_000 + n },
    { name: 'gps_s', type: 'FLOAT64', rate: 1, value: (n) => 1_800_000_000 + 2 * n },
    { name: 'volts', type: 'INT16', rate: 1, value: (n) => n },
  ];
  const { engine, recording } = await scanOne(writeDirfile({ folder: 'flight', fields, frames: 50 }));
  const choose = async (id) => {
    engine.chooseTimeChannel(recording.id, id);
    await engine.settled();
    return engine.recording(recording.id);
  };
  expect((await choose('gps_s')).extent.utc).toEqual({ start: 1_800_000_000e6, end: 1_800_000_100e6 });
  expect(await choose('volts')).toMatchObject({
    timeChannels: { chosen: 'time' },
    clockNote: expect.stringContaining('volts holds no rising Unix seconds'),
  });
});
