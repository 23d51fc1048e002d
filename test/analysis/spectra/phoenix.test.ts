import { expect, test, vi } from 'vitest';
import { curveOf } from '../../../src/export/plots/spectra/curves';
import { readingAt, strongestSine } from '../../../src/app/features/spectra/readings';
import { memberOf, namedPairs, pairSubject, powerSubjects } from '../../../src/app/features/spectra/subjects';
import { calibrationText } from '../../../src/app/features/spectra/wording';
import { runAnalysis } from '../../../src/analysis/run';
import { ID } from '../../parsers/phoenix/fixtures';
import { scanOne } from '../../support/engine';
import { caseFiles, hasCases, WITHOUT_CASES } from '../../support/sharedCases';
import { coilCalibration, receiverCalibration, toneCard } from './cards';

vi.mock('../../../src/app/core/engine/client', () => ({}));

const ALL = { low: 0, high: Infinity };

/** Gives curves as the page makes them, of one channel or of a pair. */
async function curvesOf(files) {
  const { engine, recording } = await scanOne(files);
  const curve = async (ids, { joinRates = true, ...treatment } = {}) => {
    const [member, other] = ids.map((id) =>
      memberOf(
        recording,
        recording.channels.find((one) => one.id === id),
      ),
    );
    const subject = other ? pairSubject(member, other, joinRates, 'utc') : powerSubjects([member], joinRates)[0];
    const answers = [];
    for (const part of subject.parts) {
      const request = {
        kind: other ? 'cross' : 'power',
        channel: part.member.ref,
        reference: part.reference?.ref,
        clock: 'utc',
      };
      answers.push({ settings: request, result: await runAnalysis(engine, request.kind, request) });
    }
    return curveOf(subject, answers, { units: 'physical', calibrate: true, ...treatment });
  };
  return Object.assign(curve, { recording });
}

const near = (value) => expect.closeTo(value, 2 - Math.log10(Math.abs(value)));

test.for([
  ['real-decimated', [150, 24_000]],
  ['real-native', [24_000]],
])('the recording %s shows its 20 Hz test sine of 0.252 V at each rate', async ([name, rates], context) => {
  if (!hasCases) context.skip(WITHOUT_CASES);
  const curve = await curvesOf(caseFiles('phoenix-mtu', name));
  const signals = curve.recording.channels.filter(({ role }) => role === 'signal');
  expect(signals.map(({ rate }) => rate)).toEqual(rates.flatMap((rate) => [rate, rate, rate, rate]));
  for (const { id } of signals) {
    const sine = strongestSine(await curve([id], { joinRates: false }), ALL);
    expect(sine, id).toEqual({ frequency: expect.closeTo(20, 1), amplitude: expect.closeTo(0.252, 2.5) });
  }
});

test('the rates of a sensor join into one band without a hole or an overlap', async () => {
  const joined = await (await curvesOf(toneCard()))(['E1@2400']);
  const [slow, fast] = joined.pieces;
  expect([joined.label, slow.estimate.rate, fast.estimate.rate]).toEqual(['E1', 150, 2400]);
  expect(fast.from * fast.step - (slow.to - 1) * slow.step).toSatisfy((apart) => apart > 0 && apart < 2 * fast.step);
  expect(strongestSine(joined, ALL)).toEqual({ frequency: near(20), amplitude: near(0.2) });
  expect(strongestSine(joined, { low: 30, high: 1200 })).toEqual({ frequency: near(400), amplitude: near(0.05) });
  expect(strongestSine(joined, { low: 30, high: 300 })).toBeUndefined();
  expect(calibrationText(joined)).toBe('uncalibrated: no file for receiver 10421');
});

test("spectra are divided by the coil's table, and by the receiver's for the low-pass in use", async () => {
  const curve = await curvesOf([...toneCard(2), receiverCalibration(), coilCalibration()]);
  const [electric, magnetic] = [
    await curve(['E1@150'], { units: 'field' }),
    await curve(['H2@150'], { units: 'stored' }),
  ];
  expect([electric.unit, strongestSine(electric, ALL).amplitude]).toEqual(['mV/km', near((2 * 0.2e6) / 100)]);
  expect([magnetic.unit, strongestSine(magnetic, ALL).amplitude]).toEqual(['nT', near((4 * 200) / (5 * 20))]);
  expect(calibrationText(magnetic)).toBe('calibrated for receiver 10421 and coil 53880');
  expect([readingAt(magnetic, 990)?.value > 0, readingAt(magnetic, 1100)]).toEqual([true, undefined]);

  const raw = await curve(['H2@150'], { calibrate: false });
  expect([raw.unit, strongestSine(raw, ALL).amplitude, calibrationText(raw)]).toEqual(['V', near(0.2), 'uncalibrated']);
});

test('the calibration nearest in time is used, one that makes no sense is not, and what lacks is named', async () => {
  const table = (magnitude) => [{ tag: 'H2', chan_data: [{ freq_Hz: [1e-3, 1e4], magnitude, phs_deg: [0, 0] }] }];
  const curve = await curvesOf([
    ...toneCard(),
    receiverCalibration({ timestamp_utc: ID - 1e8 }, '10421_a_rxcal.json'),
    receiverCalibration({ timestamp_utc: ID - 1e6, cal_data: table([0.1, 0.1]) }, '10421_b_rxcal.json'),
    receiverCalibration({ timestamp_utc: ID, cal_data: table([0, 'none']) }, '10421_c_rxcal.json'),
  ]);
  const magnetic = await curve(['H2@150']);
  expect([magnetic.unit, strongestSine(magnetic, ALL).amplitude]).toEqual(['V', near(2)]);
  expect(calibrationText(magnetic)).toBe('partly uncalibrated: no file for coil 53880');
});

test("Ex–Hy is offered, spans both rates, and its phase is less the coil's", async () => {
  const curve = await curvesOf([...toneCard(), receiverCalibration(), coilCalibration()]);
  expect(namedPairs(curve.recording, [])).toMatchObject([
    { name: 'Ex–Hy', channel: { channel: 'E1@150' }, reference: { channel: 'H2@150' } },
  ]);
  const [raw, calibrated] = [
    await curve(['E1@150', 'H2@150'], { calibrate: false }),
    await curve(['E1@150', 'H2@150']),
  ];
  for (const hz of [20, 400]) {
    expect(readingAt(raw, hz)).toMatchObject({ value: near(1), degrees: expect.closeTo(45, 0) });
    expect(readingAt(calibrated, hz).degrees).toBeCloseTo(135, 0);
  }
  expect(readingAt(raw, 50).value).toBeLessThan(0.1);
});
