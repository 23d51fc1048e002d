import { transfer } from 'comlink';
import type { Engine } from '../engine/engine';
import type { ChannelRef } from '../model/channel';
import { filteredTrace, type FilteredView } from '../analysis/filter/filteredTrace';
import type { Watch } from '../analysis/analysis';
import { measure, type MeasureOptions } from '../analysis/measure/measure';
import { soundOf, type SoundOptions } from '../analysis/sound/sound';
import type { Clock } from '../model/time';
import type { Trace } from '../model/trace';

type Request<Options> = ChannelRef & { clock: Clock } & Options;

/** The coordinator's work on filtered samples. `begin` ends the earlier request of that key, and gives the new one's signal. */
export function createSignalService(engine: Engine, begin: (requestKey: string) => AbortSignal) {
  const underWay = new Map<string, { share: number; picture?: () => Trace }>();
  async function watched<Result>(requestKey: string, work: (watch: Watch<Trace>) => Promise<Result>): Promise<Result> {
    const state: { share: number; picture?: () => Trace } = { share: 0 };
    underWay.set(requestKey, state);
    try {
      return await work({
        signal: begin(requestKey),
        onPartial: (share, picture) => Object.assign(state, { share, picture }),
      });
    } finally {
      if (underWay.get(requestKey) === state) underWay.delete(requestKey);
    }
  }

  return {
    filteredTrace: (request: Request<FilteredView>, requestKey: string) =>
      watched(requestKey, (watch) => filteredTrace(engine.source(request, request.clock), request, watch)),
    measure: (request: Request<MeasureOptions>, requestKey: string) =>
      watched(requestKey, (watch) => measure(engine.source(request, request.clock), request, watch)),
    async sound(request: Request<SoundOptions>, requestKey: string) {
      const sound = await watched(requestKey, (watch) =>
        soundOf(engine.source(request, request.clock), request, watch),
      );
      return transfer(sound, [sound.buffer]);
    },
    /** How far the request of that key has come, while it is under way. */
    soFar(requestKey: string): { share: number; trace?: Trace } | undefined {
      const state = underWay.get(requestKey);
      return state && { share: state.share, trace: state.picture?.() };
    },
  };
}
