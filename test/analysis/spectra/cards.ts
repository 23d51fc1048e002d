import { MAGNETIC_SETTINGS } from '../../../src/parsers/phoenix/writer';
import { gaussian, seededRandom } from '../../../src/signal/synthetic';
import { continuousFile, ID, recmetaFile, segmentedFile } from '../../parsers/phoenix/fixtures';

const COIL = '53880';

/** 20 Hz and 400 Hz on noise. E1 leads H2 by 45°. Only the bursts can hold the higher line. */
function volts(channel, rateHz, fromS, lengthS) {
  const random = seededRandom(1 + channel + fromS);
  return Float32Array.from({ length: rateHz * lengthS }, (_, i) => {
    const wave = (hz) => Math.sin(2 * Math.PI * hz * (fromS + i / rateHz) + (channel === 0 ? Math.PI / 4 : 0));
    return 0.2 * wave(20) + (rateHz > 800 ? 0.05 * wave(400) : 0) + 1e-3 * gaussian(random);
  });
}

/** Two minutes of E1 and H2, at 150 Hz and in bursts at 2400 Hz. `lowPass` is H2's setting. */
export function toneCard(lowPass = 0) {
  const magnetic = MAGNETIC_SETTINGS.with(0, MAGNETIC_SETTINGS[0] | (lowPass && 0x80 | lowPass));
  const recmeta = recmetaFile(['E1', 'H2'], ({ chconfig }) => (chconfig.chans[1].serial = COIL));
  return [{}, { settings: magnetic }]
    .flatMap((header, channel) => [
      continuousFile({ ...header, channel, periodS: 120 }, volts(channel, 150, 1, 119)),
      segmentedFile(
        { ...header, channel, periodS: 120 },
        [10, 40, 70, 100].map((second) => ({ stamp: ID + second, volts: volts(channel, 2400, second, 2) })),
      ),
    ])
    .concat(recmeta);
}

const table = (hz, magnitude, degrees) => ({ freq_Hz: hz, magnitude, phs_deg: hz.map(() => degrees) });

/** Low-pass setting `n` has a gain of 1 / (n + 2) up to 1 kHz. */
export function receiverCalibration(changes = {}, name = '10421_rxcal.json') {
  const tables = [0, 1, 2, 3].map((n) => table([1e-5, 1000], [1 / (n + 2), 1 / (n + 2)], 0));
  const cal_data = ['E1', 'H2'].map((tag) => ({ tag, chan_data: tables }));
  const json = { file_type: 'receiver calibration', inst_serial: '10421', cal_data, ...changes };
  return { path: name, bytes: JSON.stringify(json) };
}

/** 5 mV/nT for each hertz, leading by 90°, as an ideal coil does. */
export function coilCalibration() {
  const cal_data = [{ tag: 'H1', chan_data: [table([10_000, 0.001], [50_000, 0.005], 90)] }];
  return {
    path: `${COIL}_scal.json`,
    bytes: JSON.stringify({ file_type: 'sensor calibration', sensor_serial: COIL, cal_data }),
  };
}
