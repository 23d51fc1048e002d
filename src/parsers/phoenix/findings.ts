import { applyScale, scaleOf } from '../../model/channel';
import { groupBy, sumOf } from '../../model/collections';
import { type Finding, FindingList, MAX_PLACES, type Place } from '../../model/finding';
import { plainDuration, SECOND_US } from '../../model/time';
import { counted, plainCount, plainNumber, plainShare } from '../../model/wording';
import type { ScanView } from '../format';
import { incompleteCopyFindings } from '../incompleteCopy';
import type { SignalChannel } from './channels';
import { incompleteFilesOf, soundBytesOf } from './incompleteFiles';
import { type Evidence, statusesOf, tagOf } from './evidence';
import { faultFinding, faultsBefore, reportSeries } from './fileFindings';
import { isHeader, periodStartUs, SAMPLES_PER_FRAME, type Status } from './header';
import { extensionOf } from './names';
import type { Notes, Params } from './notes';
import type { Series } from './series';

const LOWEST_BATTERY_V = 11;
const USUAL_NATIVE_RATE_HZ = 24_000;
/** Up to this share of frames, saturation that only the compact `stats` counts is a reading and no finding. */
const MAX_STRAY_SATURATION = 1e-4;

type Statuses = ReturnType<typeof statusesOf>;

export function findingsOf(evidence: Evidence, channels: SignalChannel[], scan: ScanView<Params, Notes>): Finding[] {
  const list = new FindingList();
  const statuses = statusesOf(evidence);
  const idsOf = ({ identity }: Series) =>
    channels.filter(({ input, rate }) => input === identity.channel && rate === identity.rateHz).map(({ id }) => id);
  const incomplete = incompleteFilesOf(evidence, idsOf);
  const soundTo = new Map(incomplete.map(({ file, offset }) => [file, offset]));
  for (const series of evidence.series) {
    const ids = idsOf(series);
    const label = ids[0] ?? `${tagOf(evidence, series.identity.channel)} (${extensionOf(series.identity)})`;
    reportSeries(series, label, ids, soundTo, list);
  }
  for (const { file, notes } of evidence.stats)
    if (notes && !notes.isUnknownLayout)
      for (const fault of faultsBefore(notes, soundTo.get(file))) list.add(faultFinding(file, fault));
  reportLateCut(evidence, list);
  reportMetadata(evidence, list);
  reportSite(evidence, statuses, list);
  for (const channel of channels) reportValues(channel, scan, list);

  const found = list.toArray();
  const byInput = groupBy(statuses, ({ status }) => status.channel);
  const inputs = [...groupBy(channels, ({ input }) => input)];
  return [
    ...incompleteCopyFindings(incomplete, soundBytesOf(evidence)),
    ...found,
    ...inputs.flatMap(([input, own]) => frameFindings(evidence, input, own, byInput.get(input) ?? [], found)),
  ];
}

/** Phoenix's cutting script takes any time as the new id, but cuts only between files. Bursts have their own stamps. */
function reportLateCut({ series }: Evidence, list: FindingList): void {
  const unbroken = series.filter(({ identity }) => identity.layout !== 'segmented');
  const late = unbroken.map(({ members }) => members.find(({ header }) => header?.cut?.lateS)).find(Boolean);
  if (!late) return;
  const by = plainDuration(late.header!.cut!.lateS * SECOND_US);
  const message = `The recording was cut at a time between two files' starts. Continuous data is dated by the new names, which are ${by} later than the headers.`;
  list.add({ kind: 'clock', severity: 'warning', message, place: { file: late.file.path } });
}

function reportMetadata({ texts, calibrations, copies: [metadata], series }: Evidence, list: FindingList): void {
  for (const { file, problem } of [...texts, ...calibrations.map(({ source }) => source)]) {
    if (!problem) continue;
    const instead = metadata && /recmeta/i.test(file.name) ? `; ${metadata.source.file.name} is used` : '';
    const message = `${file.name} ${problem.cause}${instead}.`;
    list.add({ kind: problem.kind, severity: 'warning', message, place: { file: file.path } });
  }
  for (const { tag, on, index } of metadata?.channels ?? []) {
    if (!on || index === undefined || series.some(({ identity }) => identity.channel === index)) continue;
    const message = `${tag} was switched on, but has no files (folder ${index}).`;
    list.add({ kind: 'missing-file', severity: 'error', message, place: { file: metadata?.source.file.path } });
  }
}

function reportSite({ copies: [metadata] }: Evidence, statuses: Statuses, list: FindingList): void {
  const inMetadata = metadata && { file: metadata.source.file.path };
  if (metadata?.timeSet === false) {
    const message = "The receiver's clock was not set from the satellites, so times may be wrong.";
    list.add({ kind: 'clock', severity: 'warning', message, place: inMetadata });
  }

  const nowhere = (at: { latitude?: number; longitude?: number }) => at.latitude === 0 && at.longitude === 0;
  const inStatuses = statuses.length > 0 && statuses.every(({ status }) => nowhere(status));
  if (inStatuses || (metadata && nowhere(metadata))) {
    const place = inStatuses ? { file: statuses[0]!.file.path, offset: 71, length: 8 } : inMetadata;
    list.add({
      kind: 'position',
      severity: 'warning',
      message: 'There is no position: latitude and longitude are 0.',
      place,
    });
  }

  const readings = statuses.map(({ status, file }) => ({
    volts: status.batteryMv / 1000,
    place: { file: file.path, span: periodOf(status) } as Place | undefined,
  }));
  const low = [...readings, { volts: metadata?.batteryV ?? 0, place: inMetadata }].filter(
    ({ volts }) => volts > 0 && volts < LOWEST_BATTERY_V,
  );
  if (low.length === 0) return;
  const { volts, place } = low.reduce((a, b) => (b.volts < a.volts ? b : a));
  const message = `The battery fell to ${plainNumber(volts)} V, below ${LOWEST_BATTERY_V} V.`;
  list.add({ kind: 'battery', severity: 'warning', message, channels: statuses.length > 0 ? ['battery'] : [], place });
}

function reportValues(channel: SignalChannel, scan: ScanView<Params, Notes>, list: FindingList): void {
  const { samples, min, max, span, clipped, clippedSpan } = scan.stats(channel.track);
  const channels = [channel.id];
  if (clipped > 0) {
    const message = `${channel.id}: ${counted(clipped, 'sample')} (${plainShare(clipped / samples)}) past 98 % of the converter's range.`;
    list.add({ kind: 'saturation', severity: 'warning', message, channels, place: { span: clippedSpan } });
  }
  if (scan.complete && samples > 1 && min === max) {
    const volts = plainNumber(applyScale(scaleOf(channel, 'physical'), Number(min)));
    const message = `${channel.id} ${min === undefined ? 'holds no finite value' : `never changes from ${volts} V`}.`;
    list.add({ kind: 'flatline', severity: 'error', message, channels, place: { span } });
  }
}

function periodOf(status: Status) {
  return { start: periodStartUs(status), end: periodStartUs(status, status.sequence + 1) };
}

/** Frames, headers, `stats` and `recmeta` each count saturated and lost frames. The fullest count is reported. */
function frameFindings(
  evidence: Evidence,
  input: number,
  own: SignalChannel[],
  statuses: Statuses,
  found: Finding[],
): Finding[] {
  const [metadata] = evidence.copies;
  const tag = tagOf(evidence, input);
  const setup = metadata?.channels.find((one) => one.tag === tag);
  const channels = own.map(({ id }) => id);
  const periods = [...groupBy(statuses, ({ status }) => periodStartUs(status)).values()];
  const tally = (field: 'saturatedFrames' | 'lostFrames') => {
    const worst = periods.map((alike) => alike.reduce((a, b) => (b.status[field] > a.status[field] ? b : a)));
    const hit = worst
      .filter(({ status }) => status[field] > 0)
      .sort((a, b) => periodStartUs(a.status) - periodStartUs(b.status));
    const places = hit.map(
      ({ status, file }): Place => ({
        file: file.path,
        span: periodOf(status),
        note: `${counted(status[field], 'frame')}.`,
      }),
    );
    const frames = Math.max(
      sumOf(hit, ({ status }) => status[field]),
      setup?.[field] ?? 0,
    );
    return { frames, places: places.length > 0 || !metadata ? places : [{ file: metadata.source.file.path }] };
  };
  const finding = (kind: Finding['kind'], severity: Finding['severity'], message: string, places: Place[]): Finding => {
    return {
      kind,
      severity,
      message,
      channels,
      count: Math.max(1, places.length),
      places: places.slice(0, MAX_PLACES),
    };
  };

  const findings: Finding[] = [];
  const native = evidence.series.filter(({ identity }) => identity.channel === input && identity.layout === 'native');
  const members = native.flatMap((series) => series.members);
  const flagged = members.flatMap(({ file, notes }) =>
    notes?.saturated ? { file: file.path, ...notes.saturated } : [],
  );
  const saturated = tally('saturatedFrames');
  const frames = Math.max(
    saturated.frames,
    sumOf(flagged, (one) => one.frames),
  );
  const nativeRateHz = setup?.nativeRateHz ?? native[0]?.header?.rateHz ?? USUAL_NATIVE_RATE_HZ;
  const compactMinutes = statuses.filter(({ status }) => !isHeader(status)).length;
  const planned = ((metadata?.acquiredS ?? 0) * (setup?.nativeRateHz ?? 0)) / SAMPLES_PER_FRAME;
  const total = Math.max(
    planned,
    sumOf(members, ({ notes }) => notes?.samples ?? 0) / SAMPLES_PER_FRAME,
    (compactMinutes * 60 * nativeRateHz) / SAMPLES_PER_FRAME,
  );
  const isOnlyCompact =
    flagged.length === 0 &&
    !setup?.saturatedFrames &&
    !statuses.some(({ status }) => isHeader(status) && status.saturatedFrames > 0);
  if (frames > (isOnlyCompact ? MAX_STRAY_SATURATION * total : 0)) {
    const share = total >= frames ? ` (${plainShare(frames / total)})` : '';
    const places = flagged.map(({ file, span, frames: count }) => ({
      file,
      span,
      note: `${counted(count, 'frame')}.`,
    }));
    const message = `${tag}: the analogue input saturated in ${counted(frames, 'frame')}${share}.`;
    const saturation = finding('saturation', 'warning', message, places.length > 0 ? places : saturated.places);
    findings.push({ ...saturation, share: total >= frames ? frames / total : undefined });
  }

  const lost = tally('lostFrames');
  const jumps = found.filter((one) => one.kind === 'lost-samples' && one.channels.some((id) => channels.includes(id)));
  const jumpedUs = sumOf(
    jumps.flatMap(({ places }) => places),
    ({ span }) => (span ? span.end - span.start : 0),
  );
  const jumped = Math.round(((jumpedUs / SECOND_US) * (native[0]?.header?.rateHz ?? 0)) / SAMPLES_PER_FRAME);
  if (lost.frames > jumped)
    findings.push(
      finding(
        'lost-samples',
        'error',
        `${tag}: the receiver counted ${plainCount(lost.frames)} lost frames of 20 samples.`,
        lost.places,
      ),
    );
  return findings;
}
