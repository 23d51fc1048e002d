import { rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { coherence, list, noise, open, setResponse, spectrogram, spectrum } from '../../src/api';
import { makeSample } from '../../src/parsers/kum6d6/sample';
import { writeDirfile } from '../support/writers/dirfile';
import { coilCalibration, receiverCalibration, toneCard } from '../analysis/spectra/cards';
import { expectClose, SCIPY } from '../analysis/spectra/support';
import { liveFolder } from '../support/liveFolder';

const flight = () =>
  writeDirfile({
    folder: 'flight',
    frames: 14,
    fields: [{ name: 'x', type: 'FLOAT64', rate: 100, value: (i) => SCIPY.x[i] }],
  });
const tones = (...more) => open(liveFolder([...toneCard(2), ...more]).root);
const near = (value) => expect.closeTo(value, 2 - Math.log10(value));

/** Of the sine at 20 Hz. */
function amplitudeOf(frequencies, density) {
  const power = density.reduce((sum, value, k) => (Math.abs(frequencies[k] - 20) < 2 ? sum + value : sum), 0);
  return Math.sqrt(2 * power * (frequencies[2] - frequencies[1]));
}

test("a spectrum is SciPy's, in cycles a frame for a dirfile", async () => {
  const { density, frequencies, ...rest } = await spectrum(await open(liveFolder(flight()).root), {
    channel: 'x',
    segment: 256,
  });
  expectClose(density, SCIPY.defaults);
  expect([frequencies[1], frequencies.at(-1)]).toEqual([100 / 256, 50]);
  const calibration = { applied: [], missing: [] };
  expect(rest).toEqual({ unit: '', rate: 100, segment: 256, segments: 9, segmentsLeftOut: 0, calibration });
});

test("a spectrum is calibrated only when asked, and then in the sensor's unit", async () => {
  const card = await tones(receiverCalibration(), coilCalibration());
  const [raw, field] = await Promise.all(
    [undefined, true].map((calibrate) => spectrum(card, { channel: 'H2@150', calibrate })),
  );
  expect([raw.unit, amplitudeOf(raw.frequencies, raw.density), raw.calibration.applied]).toEqual(['V', near(0.2), []]);
  // 200 mV, through a receiver's gain of 1/4, from a coil of 5 mV/nT for each hertz.
  expect([field.unit, amplitudeOf(field.frequencies, field.density)]).toEqual(['nT', near((4 * 200) / (5 * 20))]);
  expect(field.calibration).toEqual({ applied: ['receiver 10421', 'coil 53880'], missing: [] });
  expect(field.density[0]).toBeNaN();
});

test('a calibration file that is lacking is named, and the unit stays volts', async () => {
  const card = await tones(receiverCalibration());
  expect(await spectrum(card, { channel: 'H2@150', calibrate: true })).toMatchObject({
    unit: 'V',
    calibration: { applied: ['receiver 10421'], missing: ['coil 53880'] },
  });
});

test("coherence gives the phase, less the coil's when calibrated", async () => {
  const card = await tones(receiverCalibration(), coilCalibration());
  for (const [calibrate, expected] of [
    [false, 45],
    [true, 135],
  ]) {
    const cross = await coherence(card, { channel: 'E1@150', reference: { channel: 'H2@150' }, calibrate });
    const [tone, noise] = [20, 50].map((hz) => cross.frequencies.findIndex((one) => one >= hz));
    expect([cross.coherence[tone], cross.degrees[tone]]).toEqual([near(1), expect.closeTo(expected, 0)]);
    expect(cross.coherence[noise]).toBeLessThan(0.1);
  }
});

test('a spectrogram has columns only where there are bursts, and is calibrated like a spectrum', async () => {
  const card = await tones(receiverCalibration(), coilCalibration());
  const bursts = await spectrogram(card, { channel: 'H2@2400', columns: 10, segment: 512 });
  expect(bursts.columns.map(({ start, end }) => end - start <= 2e6)).toEqual([true, true, true, true]);

  const { start } = list(card)[0];
  const selection = { channel: 'H2@150', start, end: start + 60e6, columns: 3, segment: 512, calibrate: true };
  const { unit, frequencies, columns } = await spectrogram(card, selection);
  expect([unit, ...columns.map(({ density }) => amplitudeOf(frequencies, density))]).toEqual([
    'nT',
    ...[8, 8, 8].map(near),
  ]);
  expect(columns.at(-1).end).toBeLessThanOrEqual(selection.end);
});

test('a wrong call is refused with its cause', async () => {
  const { root } = liveFolder([...toneCard(), ...flight()]);
  const card = await open(root);
  const recording = list(card).find(({ axis }) => axis === 'time').id;
  const refusals = [
    [spectrum, { segment: 300 }, 'segment should be a power of two from 2 to 4194304.'],
    [spectrum, { segment: '256' }, 'segment should be a power of two'],
    [spectrum, { taper: 'kaiser' }, 'taper should be one of hann, hamming'],
    [spectrum, { calibrate: 'no' }, 'calibrate must be true or false.'],
    [spectrum, { segment: 2 ** 20 }, 'and a segment takes 1,048,576.'],
    [spectrum, { end: 0 }, 'E1@150 has no samples in this window.'],
    [spectrogram, { columns: 0 }, 'columns should be a whole number from 1 to 100000.'],
    [spectrogram, { end: 0 }, 'E1@150 has no samples in this window.'],
    [coherence, {}, 'reference must name a channel'],
    [coherence, { reference: { channel: 'H2@2400' } }, 'Coherence needs channels of one rate'],
    [coherence, { reference: { recording: 'flight', channel: 'x' } }, 'One recording counts frames'],
  ];
  for (const [call, options, cause] of refusals)
    await expect(call(card, Object.assign({ recording, channel: 'E1@150' }, options))).rejects.toThrow(cause);
  rmSync(root, { recursive: true });
  await expect(spectrum(card, { recording, channel: 'E1@150' })).rejects.toThrow('could not be read');
});

test('a noise density is of the deployed window, and in ground units once there is a response', async () => {
  const card = await open(liveFolder(makeSample()).root);
  await setResponse(card, { channel: 'H', response: 'hti-04-200m' });
  const [ground, counts] = [await noise(card, { channel: 'H' }), await noise(card, { channel: 'H', calibrate: false })];
  expect([ground.unit, counts.unit, ground.windows, ground.columns.length]).toEqual(['Pa', 'counts', 2, 2]);
  expect(counts.p50[0] - ground.p50[0]).toBeCloseTo(20 * Math.log10(685_476), 0);
  expect(ground.histogram.counts.map((row) => row.reduce((a, b) => a + b))).toEqual(
    Array.from(ground.periods, () => 2),
  );
  expect((await noise(card, { channel: 'H', start: -Infinity })).windows).toBe(3);
});
