import { recordsOf } from '../../engine/pool/collector';
import type { ChannelRef } from '../../model/channel';
import type { Rows } from '../../engine/read/channelSource';
import { recordTimes, type TimeBase } from '../../engine/runs/sampleRecord';
import type { Batch } from './singlePass';

/** Keeps a few slow tracks of a pipe, to be read after it has ended. Each must be named as its channel is. */
export class Readings {
  readonly #tracks: Map<string, { times: number[]; values: number[] }>;
  readonly #base: TimeBase;

  constructor(tracks: readonly string[], base: TimeBase) {
    this.#tracks = new Map(tracks.map((track) => [track, { times: [], values: [] }]));
    this.#base = base;
  }

  keep(batch: Batch): void {
    for (const [key, { times, values }] of this.#tracks) {
      const track = batch.get(key);
      for (const record of track ? recordsOf(track, 0, track.values.length) : [])
        for (const [i, time] of recordTimes(record, this.#base).entries()) {
          times.push(time);
          values.push(Number(record.values[i]));
        }
    }
  }

  async *read({ channel }: ChannelRef): AsyncGenerator<Rows> {
    const { times, values } = this.#tracks.get(channel)!;
    yield { times: Float64Array.from(times), values: Float64Array.from(values) };
  }
}
