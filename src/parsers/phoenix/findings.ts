import { applyScale, scaleOf } from '../../model/channel';
import { groupBy, sumOf } from '../../model/collections';
import { type Finding, FindingList, MOST_PLACES, type Place } from '../../model/finding';
import { SECOND_US } from '../../model/time';
import { counted, plainCount, plainNumber, plainShare } from '../../model/wording';
import type { ScanView } from '../format';
import type { SignalChannel } from './channels';
import { type Evidence, headersOf, tagOf } from './evidence';
import { faultFinding, reportSeries } from './fileFindings';
import { type Header, periodStartUs, SAMPLES_PER_FRAME } from './header';
import { extensionOf } from './names';
import type { Notes, Params } from './notes';

const LOWEST_BATTERY_V = 11;

type Headers = ReturnType<typeof headersOf>;

export function findingsOf(evidence: Evidence, channels: SignalChannel[], scan: ScanView<Params, Notes>): Finding[] {
  const list = new FindingList();
  const headers = headersOf(evidence);
  for (const series of evidence.series) {
    const { channel: input, rateHz } = series.identity;
    const ids = channels.filter((one) => one.input === input && one.rate === rateHz).map(({ id }) => id);
    reportSeries(series, ids[0] ?? `${tagOf(evidence, input)} (${extensionOf(series.identity)})`, ids, list);
  }
  for (const { file, notes } of evidence.stats)
    for (const fault of notes?.faults ?? []) list.add(faultFinding(file, fault));
  reportMetadata(evidence, list);
  reportSite(evidence, headers, list);
  for (const channel of channels) reportValues(channel, scan, list);

  const found = list.toArray();
  const byInput = groupBy(headers, ({ header }) => header.channel);
  const inputs = [...groupBy(channels, ({ input }) => input)];
  return [
    ...found,
    ...inputs.flatMap(([input, own]) => frameFindings(evidence, input, own, byInput.get(input) ?? [], found)),
  ];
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

function reportSite({ copies: [metadata] }: Evidence, headers: Headers, list: FindingList): void {
  const inMetadata = metadata && { file: metadata.source.file.path };
  if (metadata?.timeSet === false) {
    const message = "The receiver's clock was not set from the satellites, so times may be wrong.";
    list.add({ kind: 'clock', severity: 'warning', message, place: inMetadata });
  }

  const nowhere = (at: { latitude?: number; longitude?: number }) => at.latitude === 0 && at.longitude === 0;
  const inHeaders = headers.length > 0 && headers.every(({ header }) => nowhere(header));
  if (inHeaders || (metadata && nowhere(metadata))) {
    const place = inHeaders ? { file: headers[0]!.file.path, offset: 71, length: 8 } : inMetadata;
    list.add({
      kind: 'position',
      severity: 'warning',
      message: 'There is no position: latitude and longitude are 0.',
      place,
    });
  }

  const readings = headers.map(({ header, file }) => ({
    volts: header.batteryMv / 1000,
    place: { file: file.path, span: periodOf(header) } as Place | undefined,
  }));
  const low = [...readings, { volts: metadata?.batteryV ?? 0, place: inMetadata }].filter(
    ({ volts }) => volts > 0 && volts < LOWEST_BATTERY_V,
  );
  if (low.length === 0) return;
  const { volts, place } = low.reduce((a, b) => (b.volts < a.volts ? b : a));
  const message = `The battery fell to ${plainNumber(volts)} V, below ${LOWEST_BATTERY_V} V.`;
  list.add({ kind: 'battery', severity: 'warning', message, channels: headers.length > 0 ? ['battery'] : [], place });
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

function periodOf(header: Header) {
  return { start: periodStartUs(header), end: periodStartUs(header, header.sequence + 1) };
}

/** Frames, headers, `stats` and `recmeta` each count saturated and lost frames. The fullest count is reported. */
function frameFindings(
  evidence: Evidence,
  input: number,
  own: SignalChannel[],
  headers: Headers,
  found: Finding[],
): Finding[] {
  const [metadata] = evidence.copies;
  const tag = tagOf(evidence, input);
  const setup = metadata?.channels.find((one) => one.tag === tag);
  const channels = own.map(({ id }) => id);
  const periods = [...groupBy(headers, ({ header }) => periodStartUs(header)).values()];
  const tally = (field: 'saturatedFrames' | 'lostFrames') => {
    const worst = periods.map((alike) => alike.reduce((a, b) => (b.header[field] > a.header[field] ? b : a)));
    const hit = worst
      .filter(({ header }) => header[field] > 0)
      .sort((a, b) => periodStartUs(a.header) - periodStartUs(b.header));
    const places = hit.map(
      ({ header, file }): Place => ({
        file: file.path,
        span: periodOf(header),
        note: `${counted(header[field], 'frame')}.`,
      }),
    );
    const frames = Math.max(
      sumOf(hit, ({ header }) => header[field]),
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
      places: places.slice(0, MOST_PLACES),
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
  if (frames > 0) {
    const planned = ((metadata?.acquiredS ?? 0) * (setup?.nativeRateHz ?? 0)) / SAMPLES_PER_FRAME;
    const total = Math.max(planned, sumOf(members, ({ notes }) => notes?.samples ?? 0) / SAMPLES_PER_FRAME);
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
