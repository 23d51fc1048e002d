import type { Stats } from 'node:fs';
import { codeOf, readInto } from './nodeFile';

const MIN_SECTOR_BYTES = 512;
const MAX_SECTOR_BYTES = 4096;

/** A card is a block device on Linux. On macOS the quick way to it, /dev/rdiskN, is a character device. */
export function isDevice(stat: Stats): boolean {
  return stat.isBlockDevice() || stat.isCharacterDevice();
}

/** A device states its size as 0, so find the first sector that is not there. */
export function probeSize(hasSector: (index: number) => boolean, sectorBytes = MIN_SECTOR_BYTES): number {
  let absent = 1;
  while (hasSector(absent - 1)) absent *= 2;
  let low = Math.floor(absent / 2);
  let high = absent - 1;
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (hasSector(middle)) low = middle + 1;
    else high = middle;
  }
  return low * sectorBytes;
}

/** The shortest read that the device takes. */
function sectorBytesOf(path: string): number {
  for (let bytes = MIN_SECTOR_BYTES; ; bytes *= 2)
    try {
      readInto(path, new Uint8Array(bytes), 0);
      return bytes;
    } catch (error) {
      if (codeOf(error) !== 'EINVAL' || bytes === MAX_SECTOR_BYTES) throw error;
    }
}

/** Lets a device be read like a file, although a character device takes only reads of whole sectors. */
export function openDevice(path: string) {
  const sector = new Uint8Array(sectorBytesOf(path));
  const hasSector = (index: number) => {
    try {
      return readInto(path, sector, index * sector.length) > 0;
    } catch (error) {
      // A bad sector is still a sector; other errors mean the end.
      return codeOf(error) === 'EIO' && process.platform === 'linux';
    }
  };
  return {
    size: probeSize(hasSector, sector.length),
    readInto(target: Uint8Array, offset: number): number {
      const lead = offset % sector.length;
      const length = Math.ceil((lead + target.length) / sector.length) * sector.length;
      if (length === target.length) return readInto(path, target, offset);
      const sectors = Buffer.allocUnsafe(length);
      const wanted = sectors.subarray(lead, Math.min(lead + target.length, readInto(path, sectors, offset - lead)));
      target.set(wanted);
      return wanted.length;
    },
  };
}
