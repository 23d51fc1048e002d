import type { ChannelInfo } from '../../../model/channel';
import { correctSpan } from '../../../model/correction';
import type { Site } from '../../../model/recording';
import type { Codes } from '../../../model/seed';
import { choiceFor, type SensorChoice } from '../../../model/sensorChoice';
import { SHEET_SENSORS, sheetChannels, type StationFacts } from '../../../model/station';
import { intersects } from '../../../model/time';
import type { ChannelDraft, RecordingDraft } from '../../../parsers/format';
import type { Scan } from '../../scan/scan';
import { calibrated, chosenCalibration, matchedCalibration } from './calibrate';
import { type ResponseFile, ResponseFiles } from './files';
import { isSameChannel, type Wanted } from './pick';
import { sheetCalibration, withSheet } from './sheet';

interface Open {
  id: string;
  draft: RecordingDraft;
  scan: Scan;
}

const NO_CHOICES: readonly SensorChoice[] = [];

export function wantedOf({ draft, scan }: Open, channel: ChannelDraft): Wanted {
  const { seed } = scan.format;
  const own = scan.timeline(channel.track).stats.span;
  const span = scan.complete ? own : (draft.expectedSpan ?? own);
  const codes = seed?.codes?.(channel);
  return {
    label: channel.label,
    rateHz: channel.rate,
    covered: span && correctSpan(draft.correction, span.start, span.end),
    codes,
    letters: codes?.channel.slice(1) ?? seed?.sensor?.(channel),
  };
}

export function codesOf({ draft, scan }: Open): Codes[] {
  return draft.channels.flatMap((channel) => scan.format.seed?.codes?.(channel) ?? []);
}

/** Gives recordings their responses and positions: what the user chose or the station sheet says, or else what the response files list. */
export class Responses {
  readonly files = new ResponseFiles();
  /** By the recording's id. */
  readonly #choices = new Map<string, readonly SensorChoice[]>();
  readonly #sheets = new Map<string, StationFacts>();
  #applied = new WeakMap<
    RecordingDraft,
    { choices: readonly SensorChoice[]; sheet?: StationFacts; draft: RecordingDraft }
  >();

  add(files: readonly ResponseFile[]): void {
    this.files.add(files);
    this.#applied = new WeakMap();
  }

  choicesOf(id: string): readonly SensorChoice[] {
    return this.#choices.get(id) ?? NO_CHOICES;
  }

  /** Replaces all the choices for a recording. */
  choose(id: string, choices: readonly SensorChoice[]): void {
    if (choices.length > 0) this.#choices.set(id, choices);
    else this.#choices.delete(id);
  }

  setSheet(id: string, facts: StationFacts): void {
    if (Object.values(facts).some((value) => value !== undefined)) this.#sheets.set(id, facts);
    else this.#sheets.delete(id);
  }

  /** The draft with its responses. It stays the same object until something changes. */
  applyTo(open: Open): RecordingDraft {
    const choices = this.choicesOf(open.id);
    const sheet = this.#sheets.get(open.id);
    if (!sheet && choices.length + this.files.all.length === 0) return open.draft;
    const known = this.#applied.get(open.draft);
    if (known?.choices === choices && known.sheet === sheet) return known.draft;
    const timed = (sheet?.skew && open.draft.withSync?.(sheet.skew)) ?? open.draft;
    const responding = this.#withResponses({ ...open, draft: timed }, choices, sheet);
    const draft = sheet ? withSheet(responding, sheet) : responding;
    this.#applied.set(open.draft, { choices, sheet, draft });
    return draft;
  }

  #withResponses(open: Open, choices: readonly SensorChoice[], sheet: StationFacts = {}): RecordingDraft {
    const { draft } = open;
    const named = new Map(
      SHEET_SENSORS.flatMap((column) => sheetChannels(draft.vitals, column).map((id) => [id, sheet[column]] as const)),
    );
    const station = sheet.station ?? draft.site.station;
    // StationXML that only places a recording without codes has served too.
    if (sheet.station && sheet.position)
      for (const { file } of this.files.ofStation({ network: sheet.network ?? '', station: sheet.station }).stations)
        file.used ||= !file.channels.some(({ response, flaw }) => response ?? flaw);
    const kinds = new Map(draft.vitals?.sensors.map(({ channel, kind }) => [channel, kind]));
    let listedSite: Site | undefined;
    const channels = draft.channels.map((channel) => {
      if (channel.role !== 'signal') return channel;
      const wanted = wantedOf(open, channel);
      const { epochs, site, orientation } = this.#listedFor(wanted);
      listedSite ??= site;
      const choice = choiceFor(choices, channel.id, kinds.get(channel.id));
      const matched = matchedCalibration(epochs, wanted);
      // The sheet goes before a choice for every card, and after one for this card.
      const sensor = choice && choice.forAllAt === undefined ? undefined : named.get(channel.id);
      const listed = sensor ? sheetCalibration(sensor, channel, { files: this.files.all, wanted, station }) : undefined;
      const other = choice ? chosenCalibration(choice, channel) : matched;
      const calibration = listed && (listed.origin || !other?.responses.length) ? listed : other;
      const placed = orientation ? { ...channel, orientation } : channel;
      // Files often leave out the state of health, which is not worth a word.
      const isNews = calibration && (choice ?? (calibration.responses.length > 0 || kinds.has(channel.id)));
      return isNews ? calibrated(placed, calibration, wanted) : placed;
    });
    const site = listedSite && draft.site.latitude === undefined ? { ...draft.site, ...listedSite } : draft.site;
    const isSame = site === draft.site && channels.every((channel, i) => channel === draft.channels[i]);
    return isSame ? draft : { ...draft, site, channels };
  }

  #listedFor({ codes, covered }: Wanted) {
    if (!codes || !covered) return { epochs: [] };
    const { channels, stations } = this.files.ofStation(codes);
    const own = channels.filter((one) => isSameChannel(one.codes, codes) && intersects(one.span, covered));
    const placed = [...own, ...stations.filter(({ span }) => intersects(span, covered))].filter((one) => one.position);
    for (const { file } of placed) file.used ||= !file.channels.some(({ response, flaw }) => response ?? flaw);
    // The sort is stable, so within a drop a channel's own position goes before its station's.
    const [place] = placed.sort((a, b) => b.file.source.drop - a.file.source.drop);
    const { azimuth, dip } = own.find((one) => (one.azimuth ?? one.dip) !== undefined) ?? {};
    const orientation: ChannelInfo['orientation'] = (azimuth ?? dip) === undefined ? undefined : { azimuth, dip };
    const site = place && { ...place.position, elevation: place.elevationM, positionFrom: place.file.source.name };
    return { epochs: channels, site, orientation };
  }
}
