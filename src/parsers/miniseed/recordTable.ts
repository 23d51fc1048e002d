import type { ByteWindow } from '../../io/byteWindow';
import type { Disk } from '../../io/disk';
import type { InputFile } from '../../io/inputFile';
import type { Cell, Column, Row } from '../../model/document';
import type { Severity } from '../../model/finding';
import type { StructurePage } from '../../model/structure';
import { ByCodes, channelId, readCodes } from './codes';
import { IMPOSSIBLE_LENGTH } from './decode';
import { ExtraReader, extraText } from './extraHeaders';
import type { Header, Held } from './header';
import { encodingName, flagsText } from './layout';
import { isPayloadFault, type Payload, PAYLOAD_FAULTS, Unpacker } from './payload';
import { type Stretch, stretchFault, walk } from './walk';

const MAX_PAGE_BYTES = 32 * 1024 * 1024;
const MAX_EXTRA_CHARACTERS = 200;

const COLUMNS: Column[] = [
  { title: 'Offset', type: 'number' },
  { title: 'Bytes', type: 'number' },
  { title: 'Channel' },
  { title: 'Start', type: 'time' },
  { title: 'Samples', type: 'number' },
  { title: 'Rate (Hz)', type: 'number' },
  { title: 'Encoding' },
  { title: 'Timing quality (%)', type: 'number' },
  { title: 'Flags' },
  { title: 'Blockettes or extra headers' },
  { title: 'Remark' },
];

export const STRETCH_TITLES: Record<Stretch['holds'], string> = {
  padding: 'Padding',
  control: 'SEED control records',
  noise: 'Noise records',
  misdated: 'Records with an impossible date',
  other: 'Bytes without a record',
  cut: 'A record that is cut short',
  length: `A record that ${IMPOSSIBLE_LENGTH}`,
};

function remarkOn(payload: Payload | 'crc'): [remark: string, severity?: Severity] {
  if (payload === 'crc') return ['Dropped: the CRC is wrong', 'error'];
  if (payload === 'unsupported') return ['Skipped: the encoding cannot be read', 'error'];
  if (payload === 'mislabelled') return ['Skipped: labelled as text, but it holds other data', 'error'];
  if (payload === 'suspect') return ['The Steim check of the last sample fails', 'warning'];
  return isPayloadFault(payload) ? [`Dropped: it ${PAYLOAD_FAULTS[payload]}`, 'error'] : [''];
}

function additionsText(header: Header, held: Held): string {
  if (header.version === 2) {
    const offsets = header.blockettes.subarray(0, header.blocketteCount);
    return offsets.map((offset) => held.view.getUint16(held.at + offset, header.little)).join(', ');
  }
  const text = extraText(header, held);
  return text.length > MAX_EXTRA_CHARACTERS ? `${text.slice(0, MAX_EXTRA_CHARACTERS)}…` : text;
}

function stretchRow(file: InputFile, stretch: Stretch, fileSize: number): Row {
  const [offset, length] = [stretch.from, stretch.to - stretch.from];
  const fault = stretchFault(stretch, fileSize);
  return {
    cells: [offset, length, ...Array<Cell>(COLUMNS.length - 3).fill(null), STRETCH_TITLES[stretch.holds]],
    place: { file: file.path, offset, length },
    severity: fault && (fault === 'corrupt' ? 'error' : 'warning'),
  };
}

/** A row for each record, and for each stretch between records. */
export async function listRecords(file: InputFile, from: number, limit: number, disk: Disk): Promise<StructurePage> {
  const size = await disk.size(file);
  const rows: Row[] = [];
  const ids = new ByCodes((header, held) => channelId(readCodes(header, held).codes));
  const [unpacker, extraReader] = [new Unpacker(), new ExtraReader()];
  let next: number | undefined;

  const hasRoom = (offset: number) => {
    if (rows.length >= limit || offset - from >= MAX_PAGE_BYTES) next ??= offset;
    return next === undefined;
  };
  const record = (header: Header, window: ByteWindow, intact: boolean) => {
    const offset = window.position;
    if (!hasRoom(offset)) return false;
    const [remark, severity] = remarkOn(intact ? unpacker.unpack(header, window) : 'crc');
    if (intact) extraReader.read(header, window);
    const { length, startUs, endUs, timingQuality } = header;
    const cells = [
      offset,
      length,
      intact ? ids.of(header, window) : null,
      startUs,
      header.count,
      header.rateHz,
      encodingName(header.encoding),
      timingQuality < 0 ? null : timingQuality,
      flagsText(header.flags),
      intact ? additionsText(header, window) : null,
      remark,
    ];
    const span = intact ? { start: startUs, end: endUs } : undefined;
    rows.push({ cells, severity, place: { file: file.path, offset, length, span } });
    return true;
  };
  const stretch = (skipped: Stretch) => {
    if (hasRoom(skipped.from)) rows.push(stretchRow(file, skipped, size));
  };
  await walk(file, from, size, disk, { record, stretch });
  return { title: 'Records', columns: COLUMNS, rows, next };
}
