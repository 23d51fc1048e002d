import type { InputFile } from '../../io/inputFile';
import { sumOf } from '../../model/collections';
import type { Finding, FindingKind } from '../../model/finding';
import { median } from '../../model/profile';
import { plainMoment } from '../../model/time';
import { counted, plainBytes, plainCount } from '../../model/wording';
import { merged, nameWithin, type Remark } from './findings';
import type { Planner, Results } from './planner';
import { SAMPLE_TYPES } from './sampleTypes';
import type { Field } from './schema';

/** A running writer may hold back this much of a file, so a smaller loss says nothing about its share. */
const MAX_BUFFERED_BYTES = 8192;
/** Other fields are often a little ahead of the reference. If most are ahead by both of these, its file is cut. */
const MAX_REFERENCE_LAG = { frames: 100, share: 0.1 };

/** What is wrong with the end of one field's file. Frames from `from` to `to` are lost. */
interface Ending {
  kind: FindingKind;
  sort: string;
  /** Follows the file's name. */
  text: string;
  offset: number;
  from: number;
  to: number;
}

/** What the sizes of RAW files, their last bytes and the ends of their streams show. */
export function dataFindings(root: InputFile, planner: Planner, results: Results): Finding[] {
  const unreadable = Array.from(planner.measures.failures, ([file, cause]): Remark => {
    const message = `${nameWithin(root, file)} could not be read: ${cause}.`;
    return {
      kind: 'unreadable',
      severity: 'error',
      message,
      place: { file: file.path },
      sort: 'files could not be read',
    };
  });
  const frameBytes = (field: Field) => planner.recipe(field).sampleBytes * field.expression.rate;
  const raws = planner.rawFields.flatMap((field) => {
    const end = planner.seriesOf(field) && planner.endOf(field, results);
    return end === undefined ? [] : { field, end, lastFrame: end / field.expression.rate };
  });
  const origin = planner.reference?.entry.storage.frameOffset;
  const peers = raws.filter(({ field }) => field !== planner.reference && field.entry.storage.frameOffset === origin);
  const usualEnd = peers.length > 1 ? median(peers.map(({ lastFrame }) => lastFrame)) : 0;
  const endings = raws.map(({ field, end }) => endingOf(field, end, usualEnd, planner, results));
  const totalBytes = sumOf(
    raws.entries(),
    ([i, { field, lastFrame }]) =>
      ((endings[i]?.to ?? lastFrame) - field.entry.storage.frameOffset) * frameBytes(field),
  );

  const remarks = raws.flatMap(({ field }, i): Remark[] => {
    if (!endings[i]) return [];
    const { kind, sort, text, offset, from, to } = endings[i];
    const { files, stores } = planner.recipe(field);
    const [file, { member }] = [files[0]!, stores[0]!];
    const sentence = `${nameWithin(root, file)}${member ? ` (member ${member.name})` : ''} ${text}.`;
    const place = { file: file.path, offset, span: { start: from, end: to } };
    const remark = { kind, sort, place, message: sentence, channels: planner.channels.idsOf.get(field) };
    if (kind !== 'truncated') return [{ ...remark, severity: 'error' }];
    // Files that are being written always end unevenly.
    if (planner.measures.growing) return [{ ...remark, severity: 'info' }];
    const lostBytes = (to - from) * frameBytes(field);
    const isCertain = planner.blankTails.has(field) || lostBytes > MAX_BUFFERED_BYTES;
    const message = `${sentence} The copy is incomplete${isCertain ? '' : ', or the dirfile is still being written'}.`;
    const share = isCertain ? lostBytes / totalBytes : undefined;
    return [{ ...remark, severity: 'warning', message, incompleteCopy: true, share }];
  });
  return merged([...unreadable, ...remarks]);
}

/** How many of a field's samples come from the blank end of one of its files, at most. */
export function blankSamples(field: Field, planner: Planner): number {
  const { stores, streamed } = planner.recipe(field);
  const counts = Array.from(planner.blankTails, ([raw, offset]) => {
    const { files, sampleBytes } = planner.recipe(raw);
    if (streamed || !stores.some(({ fileId }) => fileId === files[0]!.id)) return 0;
    return Math.ceil(
      ((planner.measures.of(files[0]!.id)!.size - offset) / sampleBytes / raw.expression.rate) * field.expression.rate,
    );
  });
  return counts.reduce((most, count) => Math.max(most, count), 0);
}

function endingOf(field: Field, end: number, usualEnd: number, planner: Planner, results: Results): Ending | undefined {
  const { files, stores, streamed } = planner.recipe(field);
  const { begin, rate } = field.expression;
  const { size } = planner.measures.of(files[0]!.id)!;
  const sampleBytes = SAMPLE_TYPES[stores[0]!.type].bytes;
  const stream = planner.streamEndOf(field, results);
  const frames = planner.frames(results);
  const due = Math.min(planner.seriesOf(field)!.referenceEnd ?? Infinity, frames?.end ?? 0);
  const kept = `${counted(end - begin, 'whole sample is', 'whole samples are')} kept`;
  const cut = { kind: 'truncated', offset: size, from: end / rate, to: end / rate } as const;
  const endsAt = end === begin ? 'holds no samples, and so ends' : `ends at ${plainMoment(end / rate, 'frames')},`;

  const blankFrom = planner.blankTails.get(field);
  if (blankFrom !== undefined) {
    const from = streamed ? cut.from : (begin + blankFrom / sampleBytes) / rate;
    const text = streamed
      ? `ends in blank bytes, and cannot be decoded from byte ${plainCount(blankFrom)} on; ${kept}`
      : `holds ${plainBytes(size - blankFrom)} of blank bytes in place of its samples from ${plainMoment(from, 'frames')} on`;
    return { ...cut, sort: 'files end in blank bytes', text, offset: blankFrom, from, to: Math.max(cut.to, due) };
  }
  if (stream?.fault) {
    const { kind, message, offset } = stream.fault;
    const text = `${message} at byte ${plainCount(offset)}; ${kept}`;
    return { ...cut, kind, sort: 'encoded files cannot be read to their end', text, offset, to: Math.max(cut.to, due) };
  }
  if (frames && due > frames.start && end < due * rate) {
    const text = `${endsAt} ${counted(due * rate - end, 'sample')} before the last whole frame of ${planner.reference!.entry.code}`;
    return { ...cut, sort: 'fields end before the reference field', text, to: due };
  }
  const lag = usualEnd - cut.from;
  if (
    field === planner.reference &&
    lag > Math.max(MAX_REFERENCE_LAG.frames, MAX_REFERENCE_LAG.share * (usualEnd - begin / rate))
  ) {
    const text = `${endsAt} ${counted(Math.floor(lag), 'frame')} before most other fields`;
    return { ...cut, sort: 'reference fields end early', text, to: usualEnd };
  }
  const spare = (streamed ? (stream?.bytes ?? 0) : size) % sampleBytes;
  if (spare === 0) return undefined;
  const text = `ends ${counted(spare, 'byte')} into a sample; ${kept}`;
  return { ...cut, sort: 'files end inside a sample', text, offset: streamed ? size : size - spare };
}
