import * as v from 'valibot';
import { type CampaignRow, PositionSchema } from '../model/campaign';
import { correctSpan } from '../model/correction';
import { deploymentText } from '../model/deployment';
import { axisOn } from '../model/recording';
import { SHEET_SENSORS, sheetChannels } from '../model/station';
import type { Span } from '../model/time';
import { contentIdOf } from '../model/visit';
import type { Judged } from './judge';
import { completenessOf } from './rules/coverage';
import { batteryVolts } from './rules/housekeeping';
import { joinWithin } from './sparkline';
import { type Subject, subjectOf } from './subject';
import { changedNames, thresholdFacts, type Thresholds } from './thresholds';

/** Rows live in the browser's storage, which is small. */
const MAX_REASONS = 30;
const MAX_SPANS = 100;

/** JSON has no NaN, and a row that held one could not be loaded again. */
function finite(value: number | undefined): number | undefined {
  return Number.isFinite(value) ? value : undefined;
}

export function rowOf({ recording, examination, verdict }: Judged, thresholds: Thresholds, now: number): CampaignRow {
  const subject = subjectOf(recording, examination);
  const { deployed } = examination;
  const { site, siteInFiles = site, vitals, loneSync } = recording;
  const { network, station, instrument, serial, latitude, longitude, elevation, positionFrom } = siteInFiles;
  const { drift, layout, track = [] } = subject.vitals;
  const timed = axisOn(recording, 'utc') === 'time' && !subject.vitals.timeless;
  const span = timed ? recording.extent.utc : undefined;
  const rounded = (degrees: number) => Number(degrees.toFixed(5));
  return {
    ...verdict,
    recordingId: contentIdOf(recording.id),
    name: recording.name,
    formatTitle: recording.formatTitle,
    network,
    station,
    instrument,
    serial,
    span,
    coverage: !span ? [] : subject.complete ? coverageOf(subject) : [span],
    deployed: deployed && deployed.source !== 'whole' ? deploymentText(recording, deployed) : undefined,
    completeness: finite(completenessOf(subject)),
    driftPpm: finite(drift && drift.value * 1e6),
    batteryVolts: finite(batteryVolts(subject)),
    contactOhms: finite(Math.max(...(layout?.dipoles ?? []).flatMap(({ contactOhms }) => contactOhms))),
    [positionFrom ? 'listedPosition' : 'position']: v.is(PositionSchema, { latitude, longitude })
      ? { latitude: latitude!, longitude: longitude! }
      : undefined,
    elevation: finite(elevation),
    senses: SHEET_SENSORS.filter((sensor) => sheetChannels(vitals, sensor).length > 0),
    loneSync,
    track: track
      .filter((fix) => v.is(PositionSchema, fix))
      .map((fix) => ({ latitude: rounded(fix.latitude), longitude: rounded(fix.longitude) })),
    reasons: verdict.reasons
      .slice(0, MAX_REASONS)
      .map(({ level, text, advice, when }) => ({ level, text, advice, when })),
    judgedWith: thresholdFacts(thresholds, changedNames(thresholds)).map(({ label, value }) => `${label} ${value}`),
    judgedAt: now,
    contents: recording.contents,
    note: '',
  };
}

/** Where any main signal has samples. Beyond `MAX_SPANS`, the shortest breaks are closed. */
function coverageOf({ recording, profiles }: Subject): Span[] {
  const spans = recording.channels
    .filter(({ main, role }) => main && role === 'signal')
    .flatMap(({ id }) => profiles.get(id)?.covered ?? [])
    .map(({ start, end }) => correctSpan(recording.correction, start, end));
  const joined = joinWithin(spans, 0);
  const breaks = joined.slice(1).map(({ start }, i) => start - joined[i]!.end);
  return joinWithin(joined, breaks.sort((a, b) => b - a)[MAX_SPANS - 1] ?? 0);
}
