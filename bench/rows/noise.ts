import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { STEPS_PER_OCTAVE } from '../../src/model/noise';
import { SECOND_US } from '../../src/model/time';
import { Encoding } from '../../src/parsers/miniseed/layout';
import { writeFile } from '../../src/parsers/miniseed/writer';
import { bandNoise, gaussian, seededRandom } from '../../src/signal/synthetic';
import { type Card, wholeFile } from '../cards/card';
import type { Bench } from '../support/bench';
import { timeProgram } from '../support/programs';
import { figure, MB, median, printRow } from '../support/table';

const RATE_HZ = 250;
const DAY_S = 86_400;
const TARGET = 3;
const AGREEMENT_DB = 0.1;
const CODES = { network: 'XX', station: 'OBS', location: '', channel: 'HHZ' };
const WHAT = `PPSD of a day at ${RATE_HZ} Hz, beside ObsPy`;

/** A sensor of 120 s. It has no FIR stages, which ObsPy would evaluate again for every window. */
const STATION_XML = `<?xml version="1.0" encoding="UTF-8"?>
<FDSNStationXML xmlns="http://www.fdsn.org/xml/station/1" schemaVersion="1.2">
<Source>bench</Source><Created>2025-01-01T00:00:00Z</Created><Network code="XX"><Station code="OBS">
<Latitude>0</Latitude><Longitude>0</Longitude><Elevation>0</Elevation><Site><Name>OBS</Name></Site>
<Channel code="HHZ" locationCode="" startDate="2024-01-01T00:00:00Z">
<Latitude>0</Latitude><Longitude>0</Longitude><Elevation>0</Elevation><Depth>0</Depth><SampleRate>${RATE_HZ}</SampleRate>
<Response><InstrumentSensitivity><Value>1e9</Value><Frequency>1</Frequency>
<InputUnits><Name>m/s</Name></InputUnits><OutputUnits><Name>count</Name></OutputUnits></InstrumentSensitivity>
<Stage number="1"><PolesZeros><InputUnits><Name>m/s</Name></InputUnits><OutputUnits><Name>count</Name></OutputUnits>
<PzTransferFunctionType>LAPLACE (RADIANS/SECOND)</PzTransferFunctionType>
<NormalizationFactor>1</NormalizationFactor><NormalizationFrequency>1</NormalizationFrequency>
<Zero number="0"><Real>0</Real><Imaginary>0</Imaginary></Zero><Zero number="1"><Real>0</Real><Imaginary>0</Imaginary></Zero>
<Pole number="0"><Real>-0.037</Real><Imaginary>0.037</Imaginary></Pole>
<Pole number="1"><Real>-0.037</Real><Imaginary>-0.037</Imaginary></Pole></PolesZeros>
<StageGain><Value>1e9</Value><Frequency>1</Frequency></StageGain></Stage></Response>
</Channel></Station></Network></FDSNStationXML>`;

function dayCard(seconds: number): Card {
  const random = seededRandom(1);
  const swell = bandNoise(random, RATE_HZ, 0.2, 4);
  const values = new Int32Array(seconds * RATE_HZ).map(() => 2000 * swell() + 25 * gaussian(random));
  const startUs = (Date.UTC(2025, 0, 1) / 1000) * SECOND_US;
  const series = { codes: CODES, rateHz: RATE_HZ, startUs, values, encoding: Encoding.steim2, recordBytes: 4096 };
  const files = [
    { path: 'day.mseed', bytes: writeFile(series) },
    { path: 'station.xml', bytes: new TextEncoder().encode(STATION_XML) },
  ];
  return { files: files.map(wholeFile), channels: 1, samples: values.length };
}

function pythonWithObspy(): string | undefined {
  const { TRACEDROP_OBSPY, TRACEDROP_PYTHON } = process.env;
  return (TRACEDROP_OBSPY ? [TRACEDROP_OBSPY] : [TRACEDROP_PYTHON, 'python3', 'python']).find(
    (python) => python && spawnSync(python, ['-c', 'import obspy']).status === 0,
  );
}

interface Answer {
  windows: number;
  p50: number[];
}

/** Periods whose octave ends on a bin are left out, since rounding decides in ObsPy whether that bin counts. */
function checkAgreement(ours: Answer, theirs: Answer): void {
  const apart = ours.p50.map((level, i) => (i % STEPS_PER_OCTAVE === 4 ? 0 : Math.abs(level - theirs.p50[i]!)));
  if (ours.windows !== theirs.windows) throw new Error(`it has ${ours.windows} windows, and ObsPy ${theirs.windows}`);
  if (!(Math.max(...apart) <= AGREEMENT_DB)) throw new Error(`the median is ${Math.max(...apart)} dB from ObsPy's`);
}

/** Ours is the whole command: starting, scanning and computing. ObsPy's is reading and computing, without its imports. */
export async function noiseRow(bench: Bench): Promise<void> {
  const python = pythonWithObspy();
  const target = `≥ ${TARGET} ×`;
  if (!python) {
    const detail = 'ObsPy was not found. TRACEDROP_OBSPY names a Python that has it.';
    return printRow({ what: WHAT, result: 'skipped', target, detail });
  }
  await bench.withCards([dayCard(Math.max(7200, bench.scaled(DAY_S)))], async ({ path, files }) => {
    const command = ['dist/cli/tracedrop.js', 'noise', path, '--channel', Object.values(CODES).join('.'), '--json'];
    const runs = await bench.repeat(async () => {
      const whole = await timeProgram(python, ['bench/python/ppsd.py', ...files.map((file) => join(path, file.path))]);
      const theirs = { ...whole, ...(JSON.parse(whole.output) as Answer & { seconds: number }) };
      const ours = await timeProgram(process.execPath, command);
      checkAgreement(JSON.parse(ours.output) as Answer, theirs);
      return { ours, theirs };
    });
    const cost = (who: 'ours' | 'theirs') => {
      const [seconds, megabytes] = [runs.map((run) => run[who].seconds), runs.map((run) => run[who].peakBytes / MB)];
      return `${figure(seconds, 's')} in ${figure([Math.max(...megabytes)], 'MB')}`;
    };
    const ratios = runs.map(({ ours, theirs }) => theirs.seconds / ours.seconds);
    const detail = `${cost('ours')} with start-up and scan; ObsPy ${cost('theirs')} without its imports`;
    printRow({ what: WHAT, result: figure(ratios, '× as fast'), target, met: median(ratios) >= TARGET, detail });
  });
}
