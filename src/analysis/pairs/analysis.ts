import * as v from 'valibot';
import { defineAnalysis } from '../analysis';
import { channelRef, clock, span } from '../settings';
import { pairChannels } from './pairs';

export const pairsAnalysis = defineAnalysis({
  settings: v.object({ x: channelRef, y: channelRef, clock, window: span }),
  sources: ({ x, y, clock }, recordings) => ({ x: recordings.source(x, clock), y: recordings.source(y, clock) }),
  tasks: [],
  run: ({ x, y }, { window }, { signal }) => pairChannels(x, y, window, signal),
});
