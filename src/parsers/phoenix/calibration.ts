import type { Curve } from '../../model/document';
import type { Json } from '../../model/json';
import { jsonList, jsonNumber, jsonText } from '../json';
import type { TextFile } from './textFiles';

export interface Calibration {
  source: TextFile;
  of: 'receiver' | 'coil';
  serial: string;
}

/** A file that does not parse is still placed, by its name. */
export function calibrationOf(source: TextFile): Calibration {
  const { file, json } = source;
  const type = jsonText(json, 'file_type');
  const of = (type ? /receiver/i.test(type) : /rxcal/i.test(file.name)) ? 'receiver' : 'coil';
  const serial = jsonText(json, of === 'receiver' ? 'inst_serial' : 'sensor_serial') ?? file.name.split(/[._]/)[0]!;
  return { source, of, serial };
}

function series(label: string, table: Json, key: string): Curve['series'][number] {
  const values = jsonList(table, key);
  const points = jsonList(table, 'freq_Hz')
    .map((frequency, i) => ({ x: jsonNumber(frequency) ?? NaN, y: jsonNumber(values[i]) ?? NaN }))
    .filter(({ x, y }) => x > 0 && Number.isFinite(x) && Number.isFinite(y))
    .sort((a, b) => a.x - b.x);
  return { label, x: points.map(({ x }) => x), y: points.map(({ y }) => y) };
}

/** A receiver has a table for each low-pass setting, unlabelled and widest first. */
export function calibrationCurves({ source, of }: Calibration): Curve[] {
  return jsonList(source.json, 'cal_data').flatMap((channel) => {
    const tag = jsonText(channel, 'tag') ?? of;
    const tables = jsonList(channel, 'chan_data');
    const curve = (title: string, yLabel: string, key: string): Curve => ({
      title: `${tag} ${title}`,
      xLabel: 'Hz',
      yLabel,
      logX: true,
      series: tables.map((table, i) => series(tables.length > 1 ? `low-pass ${i + 1}` : tag, table, key)),
    });
    return [curve('magnitude', of === 'coil' ? 'mV/nT' : 'gain', 'magnitude'), curve('phase', '°', 'phs_deg')];
  });
}
