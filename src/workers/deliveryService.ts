import { transfer } from 'comlink';
import type { Engine } from '../engine/engine';
import { deliver } from '../export/delivery/deliver';
import type { DeliveryOptions } from '../export/delivery/deliverable';
import type { DeliveryFolder } from '../export/delivery/folder';
import { planDelivery, problemsOf, stationXmlOf } from '../export/delivery/plan';
import { isSignal } from '../export/delivery/visits';
import { trialBytes } from '../export/mseed/mseedJob';
import { estimateByTrial } from '../export/trial';
import { mapConcurrently, sumOf } from '../model/collections';
import { throttled } from './exportService';
import type { Requests } from './requests';

/** The page's end of a delivery. */
export interface DeliveryReceiver extends DeliveryFolder {
  progress(share: number): unknown;
}

/** A delivery runs here, beside the engine. The page holds the folder. */
export function createDeliveryService(engine: Engine, requests: Requests) {
  return {
    async previewDelivery(options: DeliveryOptions) {
      const plan = await planDelivery(engine, options);
      // A card that cannot be read is told of when it is written.
      const sizes = await mapConcurrently(
        plan.visits,
        ({ channels }) => estimateByTrial(channels.map(([best]) => best).filter(isSignal), trialBytes).catch(() => 0),
        1,
      );
      const stations = plan.visits.flatMap(({ recording, stays }) =>
        stays.map(({ network, station, span, series }) => ({
          name: recording.name,
          code: `${network}.${station}`,
          span,
          channels: series.map(({ codes: { location, channel } }) => (location ? `${location}.${channel}` : channel)),
        })),
      );
      return {
        stations,
        problems: problemsOf(plan),
        bytes: sumOf(sizes, (size) => size),
        stationXml: stationXmlOf(plan),
      };
    },

    runDelivery: (options: DeliveryOptions, receiver: DeliveryReceiver, requestKey: string) =>
      requests.latest(requestKey, async (signal) => {
        const folder: DeliveryFolder = {
          size: (name) => receiver.size(name),
          read: (name, offset, length) => receiver.read(name, offset, length),
          write(name, bytes) {
            const copy = bytes.slice();
            return receiver.write(name, transfer(copy, [copy.buffer]));
          },
          keep: (name) => receiver.keep(name),
          discard: () => receiver.discard(),
          remove: (name) => receiver.remove(name),
        };
        return deliver(await planDelivery(engine, options), folder, { signal, progress: throttled(receiver) });
      }),
  };
}

export type DeliveryService = ReturnType<typeof createDeliveryService>;
export type DeliveryPreview = Awaited<ReturnType<DeliveryService['previewDelivery']>>;
