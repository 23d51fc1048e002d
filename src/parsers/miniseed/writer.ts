import { SECOND_US } from '../../model/time';
import { joinBytes } from '../../io/bytes';
import type { Run } from './payloadWriter';
import { type RecordLayout, type RecordStamp, RecordWriter } from './recordWriter';

/** Makes miniSEED 2, for the sample, tests and benchmarks. */

export interface Series extends RecordLayout {
  startUs: number;
  values: Run['values'];
  /** What each record says besides its samples, by its start. */
  stamp?: (startUs: number) => Partial<RecordStamp>;
}

/** The records of one unbroken series, at least one. A large file is written series by series, record by record. */
export function* writeRecords(series: Series, firstSequence = 1): Generator<Uint8Array<ArrayBuffer>> {
  const { values, rateHz } = series;
  const writer = new RecordWriter(series);
  let sequence = firstSequence;
  let from = 0;
  do {
    const startUs = series.startUs + (rateHz > 0 ? (from * SECOND_US) / rateHz : 0);
    const stamp = { sequence: sequence++, startUs, ...series.stamp?.(startUs) };
    const record = new Uint8Array(writer.recordBytes);
    from += writer.write(record, 0, stamp, { values, from, to: values.length, previous: values[from - 1] });
    yield record;
  } while (from < values.length);
}

/** One file with each series after the other. */
export function writeFile(...series: Series[]): Uint8Array<ArrayBuffer> {
  let records: Uint8Array[] = [];
  for (const one of series) records = records.concat([...writeRecords(one, records.length + 1)]);
  return joinBytes(records);
}
