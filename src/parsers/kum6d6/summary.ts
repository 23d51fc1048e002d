import { applyScale, scaleOf } from '../../model/channel';
import type { FactSection } from '../../model/recording';
import type { Sync } from '../../model/station';
import { DAY_US, plainDuration, plainTime } from '../../model/time';
import { counted, plainBytes, plainCount, plainNumber, plainRate } from '../../model/wording';
import { factList } from '../facts';
import { type ClockFit, driftText, skewText } from './clock';
import type { Evidence } from './evidence';
import { BLOCK_BYTES, type Header } from './header';
import type { Headers } from './headers';
import { HEADER_TEXT } from './headerText';
import type { Ending } from './notes';
import { READINGS } from './readings';

const ENDINGS: Record<Ending['cause'], string> = {
  marker: 'the end frame',
  foreign: "an earlier recording's frames",
  erased: 'an erased block',
  address: "the second header's address",
  file: 'the end of the file',
  blank: 'the blank end of the copy',
};

export function summaryOf(evidence: Evidence, clock: ClockFit): FactSection[] {
  const sections = [recordingSection(evidence), clockSection(evidence.headers, clock), housekeepingSection(evidence)];
  return [...sections.filter(({ facts }) => facts.length > 0), headersSection(evidence.headers)];
}

function recordingSection({ headers: { first, closing }, totals, scan }: Evidence) {
  const { ending, tallies, untimedFrames } = totals;
  const allRead = scan.complete && totals.whole;
  const facts = factList({
    Logger: first.recorderId,
    Channels: `${first.names.join(', ')} at ${plainRate(first.rateHz)}`,
    Gains: first.names.map((name, channel) => `${name} ${first.gains[channel]!.toFixed(1)}`).join(', '),
    Started: plainTime(first.timeUs),
    Stopped: closing && `${plainTime(closing.timeUs)}, after ${plainDuration(closing.timeUs - first.timeUs)}`,
    Size: closing && plainBytes(closing.address * BLOCK_BYTES),
    'Read up to': allRead && ending && `${ENDINGS[ending.cause]}, at ${plainBytes(ending.position)}`,
    'Lost samples': allRead && plainCount(tallies.loss.amount),
    Reboots: allRead && plainCount(tallies.reboot.count),
    'Left out': untimedFrames && `${counted(untimedFrames, 'sample')} before the first timestamp`,
    Comment: first.comment.trim(),
  });
  return { title: 'Recording', facts };
}

function clockSection(headers: Headers, { first, second, drift, leapSeconds }: ClockFit) {
  const syncText = (sync?: Sync) => (sync ? `${plainTime(sync.timeUs)}, skew ${skewText(sync.skewUs)}` : 'none');
  const positionText = (header?: Header) => header && `${header.latitude.trim()} ${header.longitude.trim()}`.trim();
  const facts = factList({
    'First sync': syncText(first),
    'First position': positionText(headers.first),
    'Second sync': `${syncText(second)}${second?.typed ? ' (typed)' : ''}`,
    'Second position': positionText(headers.closing),
    Drift: drift === undefined ? 'unknown' : `${driftText(drift)} (${plainDuration(drift * DAY_US)} a day)`,
    'Leap seconds': leapSeconds && `${leapSeconds} between the syncs, not counted as drift`,
  });
  return { title: 'Clock', facts };
}

function housekeepingSection({ scan }: Evidence) {
  const facts = READINGS.filter(({ hidden }) => !hidden).flatMap((reading) => {
    const { samples, min, max, latest } = scan.stats(reading.id);
    if (samples === 0) return [];
    const by = scaleOf(reading, 'physical');
    const [low, high, last] = [min, max, latest].map((value) => plainNumber(applyScale(by, Number(value))));
    const value = low === high ? `${low} ${by.unit}` : `${low} to ${high} ${by.unit}, last ${last}`;
    return { label: reading.id, value };
  });
  return { title: 'Housekeeping', facts };
}

function headersSection({ first, second, closing }: Headers): FactSection {
  return {
    title: 'Headers',
    columns: ['Field', 'First', closing ? 'Second' : 'Second (ignored)'],
    rows: Object.values(HEADER_TEXT).map((field) => [field.name, field.show(first), second ? field.show(second) : '']),
  };
}
