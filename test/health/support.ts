import { examine } from '../../src/health/examine';
import { judge } from '../../src/health/judge';
import { DEFAULT_THRESHOLDS } from '../../src/health/thresholds';
import { Encoding } from '../../src/parsers/miniseed/layout';
import { writeFile } from '../../src/parsers/miniseed/writer';
import * as phoenix from '../../src/parsers/phoenix/writer';
import { bandNoise, gaussian, seededRandom } from '../../src/signal/synthetic';
import { scanOne } from '../support/engine';
import { START_US } from './cards';

/** Scans once, and judges by any thresholds. */
export async function examined(files, options) {
  const { engine, recording } = await scanOne([files].flat(), options);
  const examination = await examine(engine, recording.id);
  const judged = (changes) => judge(recording, examination, { ...DEFAULT_THRESHOLDS, ...changes });
  const reason = (check, changes) => judged(changes).verdict.reasons.find((one) => one.check === check);
  return {
    engine,
    recording,
    judged,
    reason,
    grade: (changes) => judged(changes).verdict.grade,
    level: (check, changes) => reason(check, changes)?.level,
  };
}

export function noise(count, size = 1000, seed = 1) {
  const random = seededRandom(seed);
  return Int32Array.from({ length: count }, () => size * gaussian(random));
}

/** Noise with a hump at a fifth of its rate, as the microseism gives at 1 Hz. */
export function groundNoise(count, size = 1000, seed = 1) {
  const random = seededRandom(seed);
  const swell = bandNoise(random, 1, 0.2, 4);
  return Int32Array.from({ length: count }, () => size * (0.2 * gaussian(random) + 0.98 * swell()));
}

export function seedFile(channel, values, { rateHz = 1, startUs = START_US, station = 'STA', ...more } = {}) {
  const codes = { network: 'XX', station, location: '', channel };
  const series = { codes, rateHz, encoding: Encoding.int32, recordBytes: 512, startUs, values, ...more };
  return { path: `${station}.${channel}.${startUs}.mseed`, bytes: writeFile(series) };
}

/** A site with E1 and H1, in files of 6 minutes. `header` changes each file's by its number, and `edit` the metadata. */
export function siteCard({ files = 1, header = (_number) => ({}), edit = (_recmeta) => {} } = {}) {
  const base = phoenix.makeHeader({ layout: 'continuous', rateHz: 30 });
  const recmeta = phoenix.makeRecmeta(base, ['E1', 'H1'], 360 * files);
  edit(recmeta);
  const data = [0, 1].flatMap((channel) =>
    Array.from({ length: files }, (_, i) => {
      const settings = channel === 0 ? phoenix.ELECTRIC_SETTINGS : phoenix.MAGNETIC_SETTINGS;
      const own = { ...base, channel, settings, sequence: i + 1, ...header(i) };
      const volts = Array.from(noise(30 * (i === 0 ? 359 : 360), 1000, i + 1), (count) => count / 1e6);
      return { path: phoenix.dataPath(own), bytes: phoenix.writeContinuous(own, volts) };
    }),
  );
  const folder = data[0].path.split('/').slice(0, 2).join('/');
  return [...data, { path: `${folder}/recmeta.json`, bytes: JSON.stringify(recmeta) }];
}

/** The verdict on each recording that an engine has open, with `faults`: its reasons that are no notes. */
export function verdictsOf(engine) {
  return engine.recordings().map((recording) => {
    const { verdict } = judge(recording, engine.examiner.examine(recording.id), DEFAULT_THRESHOLDS);
    return { ...verdict, recording, faults: verdict.reasons.filter(({ level }) => level !== 'note') };
  });
}

/** A station's three components, each in a file for every ten minutes. */
export function seedSeries({
  station = 'STA',
  files = 3,
  pathOf = (code, i) => `card/XX.${station}..${code}.${i}.mseed`,
} = {}) {
  return ['BHE', 'BHN', 'BHZ'].flatMap((code, channel) =>
    Array.from({ length: files }, (_, i) => ({
      ...seedFile(code, noise(6000, 1000, 10 * channel + i), { station, rateHz: 10, startUs: START_US + i * 600e6 }),
      path: pathOf(code, i),
    })),
  );
}
