import type { StationFinding } from '../model/arrivals';
import {
  type CampaignRow,
  codesOf,
  elevationOf,
  MEASURE_TITLES,
  measuresOf,
  type Outliers,
  positionOf,
  stationOf,
  worstReason,
} from '../model/campaign';
import { cellText, positionText, secondText, tallyText } from '../model/campaignText';
import type { Fact } from '../model/channel';
import { windowText } from '../model/deployment';
import type { SeismicEvent } from '../model/event';
import type { ReportSnapshot } from '../model/reportSnapshot';
import type { FactSection } from '../model/recording';
import { syncText } from '../model/station';
import { checkedLines, type Grade, GRADE_NAMES, type Level, verdictText } from '../model/verdict';
import { counted, listed } from '../model/wording';
import { type Content, html } from './html';
import { reportMap } from './reportMap';
import { fleetNoiseSection, noiseSection } from './reportNoise';
import { envelopes, SIGNS, timeline } from './reportPlots';
import { findingLines, type ReportedSection, reportSection } from './reportSection';
import { soundingSection } from './reportSounding';
import { REPORT_STYLE } from './reportStyle';

const MAX_REASONS = 60;
/** A longer table of few columns is set in two halves, side by side. */
const LONG_TABLE_ROWS = 12;

export interface ReportEntry {
  row: CampaignRow;
  outliers?: Outliers;
  snapshot?: ReportSnapshot;
  /** Set if the recording is not open. Its verdict is then an earlier one, perhaps from other thresholds. */
  cardIsOut?: boolean;
}

export interface Report {
  entries: readonly ReportEntry[];
  thresholds: readonly Fact[];
  version: string;
  /** Milliseconds since 1970. */
  madeAt: number;
  /** Those in the recordings' time go on the map. */
  events?: readonly SeismicEvent[];
  /** For a campaign. */
  section?: ReportedSection;
  /** For one recording: what a comparison with other stations says about it. */
  findings?: readonly StationFinding[];
}

/** One file without scripts or links to elsewhere, for one recording or a campaign. */
export async function reportHtml(report: Report): Promise<string> {
  const { entries, thresholds, version, madeAt, events, findings = [] } = report;
  const rows = entries.map(({ row }) => row);
  const cruises = listed([...new Set(rows.flatMap(({ cruise }) => cruise ?? []))], 3);
  const subject = rows.length === 1 ? `Report on ${stationOf(rows[0]!)}` : 'Campaign report';
  const title = cruises ? `${subject}: ${cruises}` : subject;
  const half = Math.ceil(thresholds.length / 2);
  // One station's map says no more than its position does, unless it moved.
  const map = (rows.length > 1 || rows.some(({ track }) => track.length > 1)) && (await reportMap(entries, events));
  return html`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}</title>${REPORT_STYLE}</head><body><main>
<h1>${title}</h1>
<p class="muted">Made by Tracedrop ${version} on ${secondText(madeAt * 1000)} UTC.</p>
${rows.length > 1 && [overview(entries), timeline(rows), map, reportSection(report.section), fleetNoiseSection(entries)]}
${entries.map(article)}${rows.length === 1 && [findings.length > 0 && html`<h3>Against the other stations</h3>`, findingLines(findings), map]}</main>
<footer><h2>Thresholds used</h2>${halves(factTable(thresholds.slice(0, half)), factTable(thresholds.slice(half)))}</footer>
</body></html>
`.source;
}

function badge(grade: Grade | Level, text = GRADE_NAMES[grade]): Content {
  return html`<span class="grade ${grade}">${SIGNS[grade]} ${text}</span>`;
}

function metresText(elevation: number | undefined, asDepth: boolean): string {
  return elevation === undefined ? '' : `${Math.round(asDepth ? -elevation : elevation)} m`;
}

function overview(entries: readonly ReportEntry[]): Content {
  const measures = measuresOf(entries.map(({ row }) => row));
  const elevations = entries.flatMap(({ row }) => elevationOf(row) ?? []);
  const isSunk = elevations.every((metres) => metres < 0);
  const heights = elevations.length > 0 ? [isSunk ? 'Depth' : 'Elevation'] : [];
  const heightOf = (row: CampaignRow) => heights.map(() => metresText(elevationOf(row), isSunk));
  const lines = entries.map(({ row, outliers = {} }, i) => {
    const remark = [worstReason(row), row.note && `Note: ${row.note}`].filter(Boolean).join('\n');
    const cells = measures.map((measure) =>
      outliers[measure] ? html`<b>${cellText(row, measure)} ≠</b>` : cellText(row, measure),
    );
    return html`<tbody><tr><td class="tight">${badge(row.grade, row.grade === 'pending' ? 'Pending' : undefined)}${row.provisional && ' *'}</td>
<td><a href="#recording-${i + 1}">${codesOf(row)}</a></td><td>${row.serial}</td>
${[...heightOf(row), secondText(row.span?.start), ...cells].map((cell) => html`<td class="tight">${cell}</td>`)}</tr>
${remark && html`<tr class="remark"><td></td><td colspan="${3 + heights.length + measures.length}">${remark}</td></tr>`}</tbody>`;
  });
  const titles = [
    'Verdict',
    'Station',
    'Serial',
    ...heights,
    'Start (UTC)',
    ...measures.map((measure) => MEASURE_TITLES[measure]),
  ];
  return html`<h2>${tallyText(entries.map(({ row }) => row))}</h2>
<table class="overview"><thead><tr>${titles.map((title) => html`<th>${title}</th>`)}</tr></thead>${lines}</table>
<p class="muted">${entries.some(({ outliers }) => outliers) && '≠ stands out among like instruments. '}${entries.some(({ row }) => row.provisional) && '* provisional: not all was read.'}</p>`;
}

function article({ row, snapshot, cardIsOut }: ReportEntry, index: number): Content {
  const { reasons } = row;
  const position = positionOf(row);
  const elevation = elevationOf(row);
  const about = [
    row.typedNetwork && `network ${row.typedNetwork}`,
    row.name !== stationOf(row) && row.name,
    row.instrument ?? row.formatTitle,
    row.serial && `serial ${row.serial}`,
    row.span && `${secondText(row.span.start)} to ${secondText(row.span.end)} UTC (${cellText(row, 'length')})`,
    row.completeness !== undefined && `${cellText(row, 'completeness')} complete`,
    position &&
      `${position.latitude.toFixed(5)}°, ${position.longitude.toFixed(5)}°${position === row.typedPosition ? ' (typed)' : ''}`,
    row.position && position !== row.position && `the instrument gives ${positionText(row.position)}`,
    elevation !== undefined && `${elevation < 0 ? 'depth' : 'elevation'} ${metresText(elevation, elevation < 0)}`,
    row.skew && row.loneSync && `typed skew ${syncText(row.skew)}`,
    ...(row.rivals?.typedPosition ?? []).map((rival) => `also given as ${positionText(rival)}`),
    ...(row.rivals?.typedDeployed ?? []).map((rival) => `deployed window also given as ${windowText(rival)}`),
  ];
  const lines = reasons
    .slice(0, MAX_REASONS)
    .map(
      ({ level, text, when, advice }, i) =>
        html`<tr><td>${badge(level)}</td><td>${text}${when && html` <span class="muted tight">${when}</span>`}${advice !== reasons[i + 1]?.advice && html`<br><span class="muted">${advice}</span>`}</td></tr>`,
    );
  return html`<article id="recording-${index + 1}" class="${snapshot ? '' : 'brief'}">
<header><h2>${stationOf(row)}</h2>${badge(row.grade, verdictText(row))}</header>
<p class="muted">${about.filter(Boolean).join(' · ')}</p>
${row.deployed && html`<p class="muted">Deployed ${row.deployed}.</p>`}
${row.note && html`<p class="remarks"><b>Note:</b> ${row.note}</p>`}
${lines.length > 0 ? html`<table class="reasons">${lines}</table>` : html`<p>No check found anything wrong.</p>`}
${reasons.length > MAX_REASONS && html`<p class="muted">Not shown: ${counted(reasons.length - MAX_REASONS, 'more reason')}.</p>`}
${checkedLines(row).map((line) => html`<p class="muted">${line}</p>`)}
${cardIsOut && judgedEarlier(row, snapshot)}
${snapshot && details(snapshot, row)}
</article>`;
}

function judgedEarlier({ judgedAt, judgedWith }: CampaignRow, snapshot: ReportSnapshot | undefined): Content {
  const by = judgedWith.length > 0 ? `these thresholds changed: ${judgedWith.join('; ')}` : 'the default thresholds';
  return html`<p class="muted">Judged on ${secondText(judgedAt * 1000)} UTC, with ${by}.${!snapshot && ' No envelopes were kept: drop its card again to get them.'}</p>`;
}

function details(snapshot: ReportSnapshot, { provisional }: CampaignRow): Content {
  const { outside, signals, housekeeping, readings, findings, setup, notes, omitted } = snapshot;
  const findingRows = findings.map(
    ({ severity, kind, message }) =>
      html`<tr><th>${severity}</th><th class="tight">${kind}</th><td>${message}</td></tr>`,
  );
  return html`${soundingSection(snapshot.sounding)}${provisional && signals.length === 0 && html`<p class="muted">Envelopes are drawn once all of it has been read.</p>`}
${signals.length > 0 && html`<section class="plots"><h3>Whole recording</h3>${envelopes(signals, snapshot)}${outside && html`<p class="muted">Scales are those of the deployed window. What lies outside it is pale, and a black bar marks where that leaves the scale.</p>`}</section>`}
${noiseSection(snapshot.noise)}
${housekeeping.length + readings.length > 0 && html`<section class="plots"><h3>Housekeeping</h3>${envelopes(housekeeping, snapshot, 'low')}<p class="muted">${readings.join(' · ')}</p></section>`}
<h3>Findings</h3>${findings.length > 0 ? html`<table>${findingRows}</table>` : html`<p>None${provisional && ' so far'}.</p>`}
<div class="columns">${setup.filter((one) => 'facts' in one).map(section)}</div>
${setup.filter((one) => !('facts' in one)).map(section)}
${notes.length > 0 && html`<h3>Good to know</h3>`}${notes.map((note) => html`<p class="muted">${note}</p>`)}
${omitted.length > 0 && html`<p class="muted">Not shown: ${listed(omitted)}.</p>`}`;
}

function halves(left: Content, right: Content): Content {
  return html`<div class="halves">${left}${right}</div>`;
}

function factTable(facts: readonly Fact[]): Content {
  return html`<table>${facts.map(({ label, value }) => html`<tr><th>${label}</th><td>${value}</td></tr>`)}</table>`;
}

function section(one: FactSection): Content {
  if ('facts' in one) return html`<section><h3>${one.title}</h3>${factTable(one.facts)}</section>`;
  const rows = one.rows.map((cells) => html`<tr>${cells.map((cell) => html`<td>${cell}</td>`)}</tr>`);
  const table = (part: Content) =>
    html`<table><thead><tr>${one.columns.map((title) => html`<th>${title}</th>`)}</tr></thead>${part}</table>`;
  const half = Math.ceil(rows.length / 2);
  const split = rows.length > LONG_TABLE_ROWS && one.columns.length <= 3;
  return html`<h3>${one.title}</h3>${split ? halves(table(rows.slice(0, half)), table(rows.slice(half))) : table(rows)}`;
}
