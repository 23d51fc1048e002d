import { transfer } from 'comlink';
import type { ChannelRef, Engine } from '../engine/engine';
import { filteredTrace, type FilteredView, type TraceWatch } from '../analysis/filter/filteredTrace';
import { measure, type MeasureOptions } from '../analysis/measure/measure';
import { soundOf, type SoundOptions } from '../analysis/sound/sound';
import type { Clock } from '../model/time';
import type { Trace } from '../model/trace';

type Request<Options> = ChannelRef & { clock: Clock } & Options;

/** The coordinator's work on filtered samples. `begin` ends an asker's earlier request, and gives the new one's signal. */
export function createSignalService(engine: Engine, begin: (asker: string) => AbortSignal) {
  const underWay = new Map<string, { share: number; picture?: () => Trace }>();
  async function watched<Result>(asker: string, work: (watch: TraceWatch) => Promise<Result>): Promise<Result> {
    const state: { share: number; picture?: () => Trace } = { share: 0 };
    underWay.set(asker, state);
    try {
      return await work({
        signal: begin(asker),
        onShare: (share) => (state.share = share),
        onPicture: (picture) => (state.picture = picture),
      });
    } finally {
      if (underWay.get(asker) === state) underWay.delete(asker);
    }
  }

  return {
    filteredTrace: (request: Request<FilteredView>, asker: string) =>
      watched(asker, async (watch): Promise<Trace> => {
        const source = engine.source(request, request.clock);
        const unscanned = source.whole ? undefined : await engine.trace({ ...request, columns: 1, refine: false });
        const trace = await filteredTrace(source, request, watch);
        return { ...trace, quality: unscanned?.quality ?? trace.quality };
      }),
    measure: (request: Request<MeasureOptions>, asker: string) =>
      watched(asker, (watch) => measure(engine.source(request, request.clock), request, watch)),
    async sound(request: Request<SoundOptions>, asker: string) {
      const sound = await watched(asker, (watch) => soundOf(engine.source(request, request.clock), request, watch));
      return transfer(sound, [sound.buffer]);
    },
    /** How far an asker's request has come, while it is under way. */
    soFar(asker: string): { share: number; trace?: Trace } | undefined {
      const state = underWay.get(asker);
      return state && { share: state.share, trace: state.picture?.() };
    },
  };
}
