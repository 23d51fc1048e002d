import { recordingName } from '../../src/parsers/phoenix/names';
import {
  dataPath,
  ELECTRIC_SETTINGS,
  MAGNETIC_SETTINGS,
  makeHeader,
  makeRecmeta,
  writeContinuous,
} from '../../src/parsers/phoenix/writer';
import { coilResponse, nominalCoil } from '../../src/model/coils';
import { HEADER_BYTES } from '../../src/parsers/phoenix/header';
import { fieldsOf, HALF_SPACE } from '../../test/support/magnetotellurics';
import { type Card, madeFile, wholeFile } from './card';

const INPUTS = { H2: 'hy', E1: 'ex', H1: 'hx', H3: 'hz', E2: 'ey' } as const;
const [RATE_HZ, FILE_S, DIPOLE_M, COIL] = [150, 360, 100, 'MTC-155'];
/** The field repeats after this many samples, about two hours. */
const LOOP = 2 ** 20;

/** Phoenix stations over 100 Ω·m under one sky, with five channels at 150 Hz. */
export function surveyCard(stations: readonly string[], hours: number): Card {
  const fileCount = Math.ceil((hours * 3600) / FILE_S);
  const coil = (hz: number) => coilResponse(nominalCoil(COIL)!, hz);
  const files = stations.flatMap((station, number) => {
    const fields = fieldsOf(LOOP, RATE_HZ, { earth: HALF_SPACE, seed: number + 1, coil });
    const first = makeHeader({ layout: 'continuous', rateHz: RATE_HZ, serial: `${10_500 + number}`, periodS: FILE_S });
    const recmeta = makeRecmeta(first, Object.keys(INPUTS), fileCount * FILE_S, COIL);
    recmeta.layout.Station_Name = station;
    const data = Object.entries(INPUTS).flatMap(([tag, component], channel) =>
      Array.from({ length: fileCount }, (_, i) => {
        const [settings, gain] = tag.startsWith('E') ? [ELECTRIC_SETTINGS, DIPOLE_M * 1e-6] : [MAGNETIC_SETTINGS, 1];
        const header = { ...first, channel, settings, sequence: i + 1 };
        const [from, to] = [Math.max(1, i * FILE_S) * RATE_HZ, (i + 1) * FILE_S * RATE_HZ];
        const volts = () => new Float32Array(to - from).map((_, k) => gain * fields[component][(from + k) % LOOP]);
        return madeFile(dataPath(header), [HEADER_BYTES + 4 * (to - from)], () => writeContinuous(header, volts()));
      }),
    );
    const path = `recdata/${recordingName(first)}/recmeta.json`;
    return [...data, wholeFile({ path, bytes: Buffer.from(JSON.stringify(recmeta)) })];
  });
  return { files, channels: Object.keys(INPUTS).length, samples: (fileCount * FILE_S - 1) * RATE_HZ };
}
