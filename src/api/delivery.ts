import { planDelivery, problemsOf, stationXmlOf } from '../export/delivery/plan';
import { channelId } from '../model/seed';
import { deliverTo } from '../workers/nodeDelivery';
import { behind } from './opened';
import type * as Api from './types.js';

/** Says what an archive would get of a card's recordings and what it would refuse, and gives their StationXML. It writes nothing. */
export async function previewDelivery(card: Api.Card, options: Api.DeliveryOptions = {}): Promise<Api.DeliveryPreview> {
  const plan = await planDelivery(behind(card).engine, options);
  return {
    recordings: plan.visits.map(({ recording, channels }) => ({
      recording: recording.id,
      codes: Object.fromEntries(channels.map(([{ channel, codes }]) => [channel.id, channelId(codes)])),
    })),
    stationXml: stationXmlOf(plan),
    problems: problemsOf(plan),
  };
}

/** Writes all of a card's recordings to an SDS archive, with StationXML and a manifest. Called again, it goes on where it stopped. */
export async function deliver(card: Api.Card, options: Api.DeliverOptions): Promise<Api.Delivered> {
  const { engine } = behind(card);
  const { folder, force, signal, onProgress } = options;
  if (typeof folder !== 'string' || folder === '') throw new TypeError('deliver needs the path of a folder.');
  const plan = await planDelivery(engine, options);
  const { files, kept, problems } = await deliverTo(engine, plan, folder, {
    force,
    signal,
    progress: onProgress && ((share) => onProgress(share)),
  });
  return { files, kept, problems };
}
