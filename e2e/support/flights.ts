import { appendFileSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { writeDirfile, writeFrames } from '../../test/support/writers/dirfile';

export const START_S = Date.UTC(2025, 11, 21, 3) / 1000;

/** A frame a second. Each `start` makes another recording, and `level` tells its values from another's. */
export function flightFields({ start = START_S, level = 0, extra = 0 } = {}) {
  const wave = (name, offset) => ({ name, type: 'INT16', rate: 4, value: (n) => level + offset + (n % 7) });
  return [
    { name: 'time', type: 'UINT32', rate: 1, value: (n) => start + n },
    wave('volts', 0),
    wave('current', 20),
    wave('temp', 40),
    ...Array.from({ length: extra }, (_, i) => wave(`gyro${i}`, 60 + 10 * i)),
  ];
}

/** A dirfile's files, in a folder of that name if one is given. */
export function flight(options = {}, folder = '.') {
  return writeDirfile({ folder, fields: flightFields(options), lines: ['temp/units STRING °C'], frames: 100 });
}

/** Appends frames, and dates the write. */
export function appendFrames(root, fields, from, to, atMs = Date.now()) {
  for (const field of fields) {
    appendFileSync(join(root, field.name), writeFrames(field, from, to));
    utimesSync(join(root, field.name), atMs / 1000, atMs / 1000);
  }
}
