import type { Finding, FindingKind, Place, Severity } from '../../model/finding';
import { syncText } from '../../model/station';
import { plainDuration, SECOND_US } from '../../model/time';
import { counted, plainBytes, plainCount, plainRate, plainShare } from '../../model/wording';
import type { ChannelDraft } from '../format';
import { signalTrack } from './channels';
import { type ClockFit, driftText } from './clock';
import { copyEndOf, type Evidence, placeOf } from './evidence';
import { BLOCK_BYTES } from './header';
import { HEADER_BLOCKS } from './headers';
import type { IncidentKind } from './incidents';
import { INCIDENT_SEVERITY, incidentText } from './incidentText';

const HIGHEST_PLAUSIBLE_DRIFT = 10e-6;

function finding(kind: FindingKind, severity: Severity, message: string, place: Place, channel?: string): Finding {
  return { kind, severity, message, channels: channel === undefined ? [] : [channel], count: 1, places: [place] };
}

function headerPlace({ file, headers }: Evidence, block: 0 | 1): Place {
  return { file: file.path, offset: headers.offset + block * BLOCK_BYTES, length: BLOCK_BYTES };
}

export function findingsOf(evidence: Evidence, clock: ClockFit, signals: readonly ChannelDraft[]): Finding[] {
  const { size, headers } = evidence;
  // A second header that was not copied says nothing about the logger.
  if (size < headers.offset + HEADER_BLOCKS * BLOCK_BYTES && !headers.closing) return truncationFindings(evidence);
  return [
    ...truncationFindings(evidence),
    ...headerFindings(evidence),
    ...clockFindings(evidence, clock),
    ...incidentFindings(evidence),
    ...(evidence.scan.complete ? [...countFindings(evidence), ...hiddenGapFindings(evidence)] : []),
    ...signals.flatMap((channel) => valueFindings(evidence, channel)),
  ];
}

function truncationFindings(evidence: Evidence): Finding[] {
  const { file, size, headers, totals, scan } = evidence;
  const { layout, closing } = headers;
  const copyEnd = copyEndOf(evidence);
  const place = { file: file.path, offset: copyEnd ?? size };
  const incomplete = (severity: Severity, how: string): Finding => ({
    ...finding('truncated', severity, `The copy is incomplete: ${file.name} ${how}.`, place),
    incompleteCopy: true,
  });
  if (!closing) {
    if (copyEnd !== undefined) return [incomplete('error', 'ends before its first frame')];
    // The logger writes whole blocks, so a power failure too may leave half a frame, but never half a block.
    const cut = totals.ending?.cause === 'file' && totals.ending.position < size && size % BLOCK_BYTES !== 0;
    return cut ? [incomplete('warning', 'ends in the middle of a frame')] : [];
  }
  const missing = layout.framesTo - place.offset;
  if (missing <= 0) return [];
  const share = missing / layout.framesTo;
  const amount = `${plainBytes(missing)} (${plainShare(share)})`;
  if (copyEnd === undefined)
    return [finding('truncated', 'info', `${file.name} ends ${amount} early, but after its last sample.`, place)];
  const how = copyEnd < size ? `holds only blank bytes in place of its last ${amount}` : `ends ${amount} early`;
  const start = totals.whole ? scan.stats(signalTrack(0)).span?.end : undefined;
  const span = start === undefined ? undefined : { start, end: Math.max(start, closing.timeUs) };
  return [{ ...incomplete('error', `${how}; the card may still hold the rest`), share, places: [{ ...place, span }] }];
}

function headerFindings(evidence: Evidence): Finding[] {
  const { file, headers, totals } = evidence;
  const { first, closing, unfinalised } = headers;
  const findings: Finding[] = [];
  const report = (message: string, place = headerPlace(evidence, 1)) =>
    findings.push(finding('header', 'warning', message, place));
  if (unfinalised)
    report(
      `The second header of ${file.name} was never finalised (${unfinalised}), as when the power fails or the card is pulled. The frames are read as far as they go.`,
    );
  if (first.address < HEADER_BLOCKS)
    report(
      `The first header of ${file.name} puts the frames inside the headers; they are read from behind them.`,
      headerPlace(evidence, 0),
    );
  if (!closing) return findings;

  if (closing.rateHz !== first.rateHz || closing.names.length !== first.names.length) {
    const [one, other] = [first, closing].map(
      ({ names, rateHz }) => `${counted(names.length, 'channel')} at ${plainRate(rateHz)}`,
    );
    report(`The first header of ${file.name} states ${one}, the second ${other}. The first is used.`);
  }
  if (totals.ending?.cause === 'foreign') {
    const { position } = totals.ending;
    report(
      `${file.name} holds another recording's frames from byte ${plainCount(position)}, ${plainBytes(headers.layout.framesTo - position)} before its stated end. They are left out.`,
      { file: file.path, offset: position },
    );
  }
  return findings;
}

function clockFindings(evidence: Evidence, { first, second, drift, problem }: ClockFit): Finding[] {
  const place = headerPlace(evidence, first ? 1 : 0);
  if (drift === undefined)
    return [finding('clock', 'warning', `${problem}, so times are not corrected for skew or drift.`, place)];
  const typed = second?.typed
    ? [
        finding(
          'clock',
          'info',
          `The file has no good second synchronisation. Times are corrected by the typed skew of ${syncText(second)}.`,
          place,
        ),
      ]
    : [];
  if (Math.abs(drift) <= HIGHEST_PLAUSIBLE_DRIFT) return typed;
  const message = `The clock drifted by ${driftText(drift)}, where under 1 ppm is usual. Times are corrected, but a synchronisation may be wrong.`;
  return [finding('clock', 'warning', message, place), ...typed];
}

function incidentFindings(evidence: Evidence): Finding[] {
  const { file, headers, totals } = evidence;
  const { loss, damage, reboot, glitch } = totals.tallies;
  const report = (kind: FindingKind, of: IncidentKind, message: (first: string) => string): Finding[] => {
    const { count, first } = totals.tallies[of];
    if (count === 0) return [];
    const places = first.map((one) => ({ ...placeOf(evidence, one), note: `${incidentText(of, one)}.` }));
    const severity = INCIDENT_SEVERITY[of];
    return [{ kind, severity, message: message(incidentText(of, first[0]!)), channels: [], count, places }];
  };
  const lostTime = plainDuration((loss.amount * SECOND_US) / headers.layout.rateHz);
  return [
    ...report('lost-samples', 'loss', () => {
      return `The logger lost ${counted(loss.amount, 'sample')} a channel (${lostTime}) in ${counted(loss.count, 'place')}.`;
    }),
    ...report('corrupt', 'damage', (first) =>
      damage.count === 1
        ? `${file.name} is damaged: ${first}.`
        : `${file.name} is damaged in ${plainCount(damage.count)} places; ${plainBytes(damage.amount)} skipped in all.`,
    ),
    ...report('reboot', 'reboot', () => {
      return `The logger restarted ${reboot.count === 1 ? 'once' : `${plainCount(reboot.count)} times`} while recording.`;
    }),
    ...report('clock', 'glitch', () => {
      const { amount } = glitch.first[0]!;
      const wrong =
        glitch.count === 1 ? 'One timestamp is wrong,' : `${plainCount(glitch.count)} timestamps are wrong, the first`;
      return `${wrong} by ${plainDuration(amount)}. The samples there are timed by counting.`;
    }),
  ];
}

/** The second header's counts against the frames. */
function countFindings(evidence: Evidence): Finding[] {
  const { file, size, headers, totals } = evidence;
  const { closing, layout } = headers;
  if (!totals.whole) return [];
  const findings: Finding[] = [];
  const place = headerPlace(evidence, 1);
  const undamaged = totals.tallies.damage.count === 0 && size >= layout.framesTo && copyEndOf(evidence) === undefined;
  if (closing && undamaged && closing.written !== totals.frames) {
    const message = `${file.name} holds ${counted(totals.frames, 'sample')} a channel, but its second header states ${plainCount(closing.written)}.`;
    findings.push(finding('header', 'warning', message, place));
  }
  if (closing && closing.lost > 0 && totals.tallies.loss.count === 0) {
    const message = `The second header states ${counted(closing.lost, 'lost sample')}, but no frame that was read says where.`;
    findings.push(finding('lost-samples', 'warning', message, place));
  }
  if (totals.frames > 0 && totals.untimedFrames === totals.frames && copyEndOf(evidence) === undefined) {
    const message = `${file.name} holds no timestamp, so its ${counted(totals.frames, 'sample')} a channel cannot be placed in time.`;
    findings.push(finding('clock', 'error', message, { file: file.path, offset: layout.framesFrom }));
  }
  return findings;
}

/** The engine finds gaps between samples. Losses and damage at either end, or among metadata alone, leave none. */
function hiddenGapFindings(evidence: Evidence): Finding[] {
  const { headers, totals, scan } = evidence;
  const { startUs, rateHz } = headers.layout;
  const halfSampleUs = SECOND_US / rateHz / 2;
  const { start = Infinity, end = -Infinity } = scan.stats(signalTrack(0)).span ?? {};
  const hidden = [...totals.tallies.loss.first, ...totals.tallies.damage.first].filter(({ fromUs, toUs }) => {
    const inside = startUs + fromUs > start + halfSampleUs && startUs + toUs < end - halfSampleUs;
    return !(inside && toUs - fromUs > halfSampleUs);
  });
  if (hidden.length === 0) return [];
  const places = hidden.map((incident) => placeOf(evidence, incident));
  const message = `Frames are missing in ${counted(hidden.length, 'place')} where the traces show no break, such as at their start or end.`;
  return [{ kind: 'gap', severity: 'warning', message, channels: [], count: hidden.length, places }];
}

function valueFindings({ scan }: Evidence, { id, track }: ChannelDraft): Finding[] {
  const { samples, min, max, span, clipped, clippedSpan } = scan.stats(track);
  const findings: Finding[] = [];
  if (clipped > 0) {
    const message = `${id}: ${counted(clipped, 'sample')} (${plainShare(clipped / samples)}) at 99 % of the converter's range or more.`;
    findings.push(finding('saturation', 'warning', message, { span: clippedSpan }, id));
  }
  if (scan.complete && samples > 1 && min === max)
    findings.push(finding('flatline', 'error', `${id} never changes from ${min} counts.`, { span }, id));
  return findings;
}
