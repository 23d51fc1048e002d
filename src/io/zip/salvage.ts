import type { ZipMember } from '../inputFile';
import {
  LOCAL_HEADER,
  littleEndian,
  MAX_EXPANSION,
  MAX_ZIP_ENTRIES,
  tooManyEntries,
  walkMembers,
  ZIP_METHODS,
  type ZipFile,
} from './directory';
import { Inflater } from './inflater';

const DESCRIPTOR = 0x08074b50;
const DESCRIPTOR_BYTES = { narrow: 16, wide: 24 };
const SEARCH_BYTES = { first: 4096, most: 1024 * 1024 };

/** The members of a zip that has lost its directory, as a broken copy has. The last may be there only in part. */
export async function salvageMembers(zip: ZipFile): Promise<ZipMember[]> {
  const members: ZipMember[] = [];
  for (let next: number | undefined = 0; next !== undefined; ) {
    const walk = walkMembers(zip, next);
    next = undefined;
    for await (const { dataAt, ...member } of walk) {
      if (members.length === MAX_ZIP_ENTRIES) throw tooManyEntries();
      const descriptor = member.storedBytes === Infinity ? await findDescriptor(zip, dataAt) : undefined;
      const whole = { ...member, ...descriptor?.facts };
      members.push(dataAt + whole.storedBytes <= zip.size ? whole : await cutShort(zip, whole, dataAt));
      next = descriptor?.end;
    }
  }
  return members;
}

/** The record that follows streamed data. It is known by its mark, and by stating how far it is from that data's start. */
async function findDescriptor(zip: ZipFile, dataAt: number) {
  let step = SEARCH_BYTES.first;
  for (let from = dataAt; from < zip.size; from += step, step = Math.min(2 * step, SEARCH_BYTES.most)) {
    const bytes = await zip.read(from, step + DESCRIPTOR_BYTES.wide + 4);
    const { u32, u64 } = littleEndian(bytes);
    const last = Math.min(step - 1, bytes.length - DESCRIPTOR_BYTES.narrow);
    for (let at = bytes.indexOf(0x50); at >= 0 && at <= last; at = bytes.indexOf(0x50, at + 1)) {
      const storedBytes = from + at - dataAt;
      if (u32(at) !== DESCRIPTOR || u32(at + 8) !== storedBytes % 2 ** 32) continue;
      const isWide =
        at + DESCRIPTOR_BYTES.wide <= bytes.length &&
        u64(at + 8) === storedBytes &&
        (storedBytes > 0 || u32(at + DESCRIPTOR_BYTES.narrow) !== LOCAL_HEADER);
      return {
        facts: { storedBytes, bytes: isWide ? u64(at + 16) : u32(at + 12), crc: bytes.slice(at + 4, at + 8) },
        end: from + at + DESCRIPTOR_BYTES[isWide ? 'wide' : 'narrow'],
      };
    }
  }
  return undefined;
}

/** The member as a file that ends where the zip does, so that its format reports it as any other cut file. */
async function cutShort(zip: ZipFile, member: ZipMember, dataAt: number): Promise<ZipMember> {
  const storedBytes = Math.max(0, zip.size - dataAt);
  const cut = { ...member, storedBytes, bytes: storedBytes, crc: new Uint8Array(0) };
  if (member.method !== ZIP_METHODS.deflated && member.method !== ZIP_METHODS.deflated64) return cut;
  const inflater = new Inflater((offset, length) => zip.read(dataAt + offset, length), { ...cut, bytes: Infinity });
  while (!inflater.fault && inflater.position <= storedBytes * MAX_EXPANSION) await inflater.next();
  return { ...cut, bytes: inflater.position };
}
