import type { Finding, FindingKind, Severity } from '../../model/finding';
import { plainDuration } from '../../model/time';
import { counted, plainCount, plainShare } from '../../model/wording';
import { BATCH_SAMPLES, SAMPLE_US } from './batch';
import type { Census, Tally } from './census';
import { CHANNEL } from './channels';
import { CLOCK_BITS, HEALTHY, statusText } from './gps';

/** Faults of the batches that are used. A faulty copy that a better one replaces is no fault of the recording. */
export function batchFindings(census: Census, complete: boolean): Finding[] {
  const { short, badChecksum, clipped, flat, unsynchronised, withoutPosition, repaired } = census;
  const findings: Finding[] = [];
  const report = (kind: FindingKind, severity: Severity, tally: Tally, message: string, channels: string[] = []) => {
    if (tally.batches > 0)
      findings.push({ kind, severity, message, channels, count: tally.batches, places: tally.places });
  };
  const where = ({ batches, samples, first }: Tally) => {
    const length = plainDuration(samples * SAMPLE_US);
    if (batches === 1) return `${first} (${length})`;
    if (batches === census.batches && complete) return `all ${plainCount(batches)} batches (${length})`;
    return `${plainCount(batches)} batches (${length}, ${plainShare(batches / census.batches)}), first ${first}`;
  };
  const signal = [CHANNEL.hydrophone];
  const lacks = statusText(HEALTHY & ~(census.lacking & CLOCK_BITS));
  const clippedShare = plainShare(census.clippedSamples / census.samples);
  const mostlyFlat = 2 * flat.batches > census.batches;

  report('truncated', 'warning', short, shortMessage(short), signal);
  report(
    'checksum',
    'warning',
    badChecksum,
    `The checksum fails in ${where(badChecksum)}. The samples are kept, but some are wrong.`,
    signal,
  );
  report(
    'saturation',
    'warning',
    clipped,
    `The converter clipped ${counted(census.clippedSamples, 'sample')} (${clippedShare}) in ${where(clipped)}.`,
    signal,
  );
  report(
    'flatline',
    mostlyFlat ? 'error' : 'warning',
    flat,
    `The hydrophone stays at one value throughout ${where(flat)}.`,
    signal,
  );
  report('clock', 'warning', unsynchronised, `The clock is not locked to GPS in ${where(unsynchronised)}: ${lacks}.`);
  report('clock', 'warning', repaired, repairMessage(census));
  report('position', 'warning', withoutPosition, `There is no valid position in ${where(withoutPosition)}.`);
  if (complete && census.batches > 0 && census.plausible === 0) {
    const message = 'No stamp has a plausible date (2012 to 2069), so times are as written and are not UTC.';
    findings.push({ kind: 'clock', severity: 'error', message, channels: [], count: 1, places: [] });
  }
  const share = census.clippedSamples / census.samples;
  return findings.map((finding) => (finding.kind === 'saturation' ? { ...finding, share } : finding));
}

function shortMessage({ batches, samples, first }: Tally): string {
  const kept = `${plainCount(samples)} of ${plainCount(batches * BATCH_SAMPLES)} samples are there, and kept`;
  return batches === 1
    ? `The data stops inside ${first}: ${kept}.`
    : `${plainCount(batches)} batches are cut short, first ${first}: ${kept}.`;
}

function repairMessage({ repaired, batches, plausible, largestRepairUs }: Census): string {
  const undated = batches - plausible;
  const astray = repaired.batches - undated;
  const causes = [
    undated > 0 && `${plainCount(undated)} had an implausible date`,
    astray > 0 &&
      `${plainCount(astray)} ${astray === 1 ? 'was off by' : 'were off by up to'} ${plainDuration(largestRepairUs)}`,
  ].filter(Boolean);
  const which =
    repaired.batches === 1
      ? `The stamp of ${repaired.first} is rebuilt from its neighbours`
      : `${plainCount(repaired.batches)} stamps are rebuilt from their neighbours, first in ${repaired.first}`;
  return `${which}: ${causes.join(' and ')}.`;
}
