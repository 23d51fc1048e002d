import type { InputFile } from '../../io/inputFile';
import type { ChannelRef } from '../../model/channel';
import type { Inventory } from '../../model/inventory';
import { responsesIn, type SensorChoice } from '../../model/sensorChoice';
import { BUILT_IN_SENSORS, builtInSensor } from '../../model/sensors';
import { intersects, type Span } from '../../model/time';
import { counted, listed } from '../../model/wording';
import { readResponseFile } from '../../parsers/responseFile';
import type { Catalogue, Entry } from './catalogue';
import { misfitOf } from './responses/calibrate';
import type { Listed } from './responses/files';
import { isSameChannel, pickResponses } from './responses/pick';
import { wantedOf } from './responses/responses';

/** A built-in sensor, a response file that came with a drop, or another. `bytes` may be empty past the limit of size. */
export type SensorSource = { sensor: string } | { path: string } | { name: string; size: number; bytes: Uint8Array };

/** Lets the page, the command line and the API give channels a response. */
export class Sensors {
  readonly #catalogue: Catalogue;
  readonly #entry: (id: string) => Entry;

  constructor(catalogue: Catalogue, entry: (id: string) => Entry) {
    this.#catalogue = catalogue;
    this.#entry = entry;
  }

  choicesOf(id: string): readonly SensorChoice[] {
    return this.#catalogue.responses.choicesOf(id);
  }

  /** Replaces all the choices for a recording. */
  choose(id: string, choices: readonly SensorChoice[]): void {
    this.#catalogue.responses.choose(this.#entry(id).id, choices);
    this.#catalogue.context.changed();
  }

  /** A choice for each channel. It throws, with a sentence for the user, if the source has none that fits. */
  async choicesFrom(source: SensorSource, refs: readonly ChannelRef[]): Promise<SensorChoice[]> {
    const file = 'sensor' in source ? undefined : await this.#read(source);
    const sensor = 'sensor' in source ? sensorName(source.sensor) : undefined;
    return refs.map((ref) => {
      const entry = this.#entry(ref.recording);
      const channel = entry.draft.channels.find(({ id }) => id === ref.channel);
      if (channel?.role !== 'signal')
        throw new Error(`${ref.channel} is no sensor's channel, so it takes no response.`);
      const choice = file
        ? { channel: channel.id, responses: pickResponses(file.name, file.inventory, wantedOf(entry, channel)) }
        : { channel: channel.id, sensor };
      const misfit = misfitOf(responsesIn(choice)[0]!, channel);
      if (misfit) throw new Error(misfit);
      if ('path' in source) this.#held(source.path).used = true;
      return choice;
    });
  }

  /** What the dropped response files list for a channel and its station during its time, the latest drop first. */
  listedFor(ref: ChannelRef): Pick<Inventory, 'stations' | 'channels'> {
    const entry = this.#entry(ref.recording);
    const channel = entry.draft.channels.find(({ id }) => id === ref.channel);
    const { codes, covered } = channel ? wantedOf(entry, channel) : {};
    if (!codes || !covered) return { stations: [], channels: [] };
    const { stations, channels } = this.#catalogue.responses.files.ofStation(codes);
    const inTime = <Epoch extends Listed<{ span: Span }>>(epochs: Epoch[]) =>
      epochs.filter(({ span }) => intersects(span, covered)).sort((a, b) => b.file.source.drop - a.file.source.drop);
    return { stations: inTime(stations), channels: inTime(channels.filter((one) => isSameChannel(one.codes, codes))) };
  }

  /** For publishing: the dropped files that an open recording uses. */
  get used(): InputFile[] {
    return this.#catalogue.responses.files.all.filter(({ used }) => used).map(({ source }) => source);
  }

  /** The paths of the dropped files that hold responses. */
  files(): string[] {
    const { all } = this.#catalogue.responses.files;
    return all.filter(({ channels }) => channels.some(({ response }) => response)).map(({ source }) => source.path);
  }

  /** What became of a drop that held only response files, as a sentence, if an open recording uses any. */
  newsOf(drop: number): string | undefined {
    const open = this.#catalogue.entries();
    const files = this.#catalogue.responses.files.all.filter(({ source }) => source.drop === drop);
    const names = files.filter(({ used }) => used).map(({ source }) => source.name);
    if (names.length === 0) return undefined;
    const isOurs = (name: string | undefined) => names.includes(name ?? '');
    const channels = open.flatMap(({ draft }) => draft.channels);
    const responses = channels.filter(({ calibration }) =>
      calibration?.responses.some(({ of }) => isOurs(of[0])),
    ).length;
    const positions = open.filter(({ draft }) => isOurs(draft.site.positionFrom)).length;
    const gains = [
      ...(responses > 0 ? [`a response to ${counted(responses, 'channel')}`] : []),
      ...(positions > 0 ? [`a position to ${counted(positions, 'station')}`] : []),
    ];
    return `${listed(names, 3)} gave ${listed(gains) || 'nothing that was not chosen or known already'}.`;
  }

  #held(path: string) {
    const file = this.#catalogue.responses.files.all.find(({ source }) => source.path === path);
    if (!file) throw new Error(`${path} is no longer open.`);
    return file;
  }

  async #read(source: Exclude<SensorSource, { sensor: string }>): Promise<{ name: string; inventory: Inventory }> {
    if ('path' in source) return { name: this.#held(source.path).source.name, inventory: this.#held(source.path) };
    const { name, size, bytes } = source;
    return { name, inventory: await readResponseFile(name, size, () => Promise.resolve(bytes)) };
  }
}

export function sensorName(typed: string): string {
  const sensor = builtInSensor(typed);
  if (sensor) return sensor.name;
  const names = BUILT_IN_SENSORS.map(({ name }) => name);
  throw new Error(`"${typed}" is neither a file nor a built-in sensor. Those are ${listed(names, Infinity)}.`);
}
