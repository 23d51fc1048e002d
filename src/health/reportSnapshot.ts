import type { CampaignRow } from '../model/campaign';
import type { Channel } from '../model/channel';
import { sumOf } from '../model/collections';
import type { ReportSnapshot, SoundingSummary } from '../model/reportSnapshot';
import { isTrimmed, outsideOf } from '../model/deployment';
import type { Profile } from '../model/profile';
import type { FactSection } from '../model/recording';
import { type Span, unite } from '../model/time';
import { counted } from '../model/wording';
import type { Judged } from './judge';
import { noiseSummaries, type WithNoise } from './noiseSummary';
import { partsOf, rangeText, sparklineOf } from './sparkline';
import { momentText, nameOf } from './subject';

interface Room {
  columns: number;
  /** How many signal channels are drawn, and as many housekeeping channels. */
  sparklines: number;
  findings: number;
  /** Of each list of facts, and of each table. */
  facts: number;
  rows: number;
  characters: number;
}

const FULL: Room = { columns: 480, sparklines: 24, findings: 60, facts: 60, rows: 60, characters: 4000 };
/** The first that fits is taken. */
const SMALL: Room[] = [
  { columns: 240, sparklines: 12, findings: 20, facts: 30, rows: 24, characters: 400 },
  { columns: 240, sparklines: 6, findings: 8, facts: 20, rows: 0, characters: 200 },
  { columns: 120, sparklines: 6, findings: 4, facts: 8, rows: 0, characters: 100 },
  { columns: 120, sparklines: 3, findings: 1, facts: 0, rows: 0, characters: 40 },
];
/** As JSON. The browser's storage holds about five million characters. */
const SMALL_CHARACTERS = 10_000;

/** What a report shows of a recording whose card is open, with the reasons that its row has no room for. */
export function openEntry(
  row: CampaignRow,
  judged: WithNoise,
  sounding?: SoundingSummary,
): { row: CampaignRow; snapshot: ReportSnapshot } {
  return {
    row: { ...row, reasons: judged.verdict.reasons },
    snapshot: { ...snapshotOf(judged, FULL), ...(sounding && { sounding }) },
  };
}

/** A snapshot that is small enough for the browser to store those of hundreds of recordings. */
export function smallSnapshot(judged: WithNoise): ReportSnapshot {
  for (const room of SMALL.slice(0, -1)) {
    const snapshot = snapshotOf(judged, room);
    // The noise has a bound of its own, and must not push out what was kept without it.
    if (JSON.stringify({ ...snapshot, noise: undefined }).length <= SMALL_CHARACTERS) return snapshot;
  }
  return snapshotOf(judged, SMALL.at(-1)!);
}

function isLevel({ slots: { min, max } }: Profile): boolean {
  return [min, max].every((edge) => new Set(edge.filter(Number.isFinite)).size < 2);
}

/** The channels that a snapshot draws, and those that it gives in words. Faulty ones come first where there are too many. */
export function shownChannels({ recording, examination: { profiles }, verdict }: Judged, most = FULL.sparklines) {
  const all = recording.channels.filter(({ id }) => profiles?.has(id));
  const faulty = new Set(verdict.reasons.flatMap(({ level, channels }) => (level === 'note' ? [] : channels)));
  const rank = ({ id, main }: Channel) => (faulty.has(id) ? 0 : main ? 1 : 2);
  const first = (wanted: (channel: Channel) => boolean) => {
    const chosen = new Set(
      all
        .filter(wanted)
        .sort((a, b) => rank(a) - rank(b))
        .slice(0, most),
    );
    return all.filter((one) => chosen.has(one));
  };
  const signals = first(({ role }) => role === 'signal');
  const housekeeping = first(({ id, role }) => role !== 'signal' && !isLevel(profiles!.get(id)!));
  const level = first(({ id, role }) => role !== 'signal' && isLevel(profiles!.get(id)!));
  const listed = recording.channels.filter(({ hidden, stats }) => !hidden && stats.samples > 0);
  const shown = new Set([...signals, ...housekeeping, ...level]);
  return { signals, housekeeping, level, omitted: profiles ? listed.filter((one) => !shown.has(one)).length : 0 };
}

function snapshotOf(judged: WithNoise, room: Room): ReportSnapshot {
  const { recording, examination, verdict } = judged;
  const { profiles = new Map<string, Profile>(), deployed, inside } = examination;
  const { signals, housekeeping, level, omitted } = shownChannels(judged, room.sparklines);
  const cut = (text: string) => (text.length > room.characters ? `${text.slice(0, room.characters)}…` : text);
  const whole = [...signals, ...housekeeping].reduce<Span | undefined>(
    (span, { id }) => unite(span, profiles.get(id)!.span),
    undefined,
  );
  const sparkline = (channel: Channel) =>
    sparklineOf(channel, cut(nameOf(judged, channel)), profiles.get(channel.id)!, {
      whole: whole!,
      columns: room.columns,
      reasons: verdict.reasons,
      // Housekeeping keeps its whole scale, since the steps at descent and ascent are what it is looked at for.
      scaledBy: channel.role === 'signal' ? inside?.get(channel.id)?.stats : undefined,
    });
  const setup = recording.summary.map((section): FactSection => {
    const title = cut(section.title);
    if ('facts' in section)
      return {
        title,
        facts: section.facts.slice(0, room.facts).map(({ label, value }) => ({ label: cut(label), value: cut(value) })),
      };
    return { title, columns: section.columns, rows: section.rows.slice(0, room.rows).map((cells) => cells.map(cut)) };
  });
  const left: [number, string, string][] = [
    [omitted, 'channel', 'channels'],
    [recording.findings.length - room.findings, 'finding', 'findings'],
    [sumOf(recording.summary, linesOf) - sumOf(setup, linesOf), 'line of the set-up', 'lines of the set-up'],
  ];
  return {
    times: whole
      ? [whole.start, (whole.start + whole.end) / 2, whole.end].map((time) => momentText(recording, time))
      : [],
    ...(whole && isTrimmed(deployed) && { outside: outsideOf(deployed).map((span) => partsOf(whole, span)) }),
    signals: signals.map(sparkline),
    housekeeping: housekeeping.map(sparkline),
    ...(judged.noise && { noise: noiseSummaries(judged, room === FULL ? 2 : 4, room.sparklines) }),
    readings: level.map((channel) => cut(rangeText(channel))),
    findings: recording.findings
      .slice(0, room.findings)
      .map(({ severity, kind, message }) => ({ severity, kind, message: cut(message) })),
    setup: setup.filter((section) => linesOf(section) > 0),
    notes: [recording.clockNote, ...recording.notes].slice(0, room.facts).map(cut),
    omitted: left.flatMap(([count, one, many]) => (count > 0 ? counted(count, one, many) : [])),
  };
}

function linesOf(section: FactSection): number {
  return 'facts' in section ? section.facts.length : section.rows.length;
}
