import { useMemo } from 'react';
import type { Channel, ChannelRef } from '../../../model/channel';
import { mainNoiseChannels, noiseChannels } from '../../../model/noise';
import type { Recording } from '../../../model/recording';
import { findRecording, refKey, useLibrary } from '../../core/library/store';
import { type Lane, useView } from '../../core/view/store';
import { useNoiseSettings } from './store';

/** A channel whose noise is shown. */
export interface Subject {
  key: string;
  ref: ChannelRef;
  recording: Recording;
  channel: Channel;
}

/** More plots than this would each be too small to read, or too far down to find. */
const MAX_PLOTTED = 24;

function subjectOf(recording: Recording, channel: Channel): Subject {
  const ref = { recording: recording.id, channel: channel.id };
  return { key: refKey(ref), ref, recording, channel };
}

function mainSubjects(recording: Recording): Subject[] {
  return mainNoiseChannels(recording).map((channel) => subjectOf(recording, channel));
}

/** The sensors among the lanes. Without any, those of the first recording that has some, a plotted one if possible. */
function plottedSubjects(lanes: readonly Lane[], open: Recording[]): Subject[] {
  const refs = [...new Map(lanes.flatMap(({ channels }) => channels).map((ref) => [refKey(ref), ref])).values()];
  const plotted = refs.flatMap((ref) => {
    const recording = findRecording(ref.recording, open);
    const channel = recording && noiseChannels(recording).find(({ id }) => id === ref.channel);
    return channel ? subjectOf(recording, channel) : [];
  });
  if (plotted.length > 0) return plotted;
  const candidates = [findRecording(refs[0]?.recording, open) ?? [], open].flat();
  return candidates.map(mainSubjects).find(({ length }) => length > 0) ?? [];
}

/** `shows` is what was chosen, unless that is the stations and only one is open. */
export function useSubjects() {
  const open = useLibrary((library) => library.recordings);
  const lanes = useView((view) => view.lanes);
  const chosen = useNoiseSettings((settings) => settings.shows);
  return useMemo(() => {
    const stations = open.map(mainSubjects).filter(({ length }) => length > 0);
    const hasStations = stations.length > 1;
    const shows = chosen === 'stations' && !hasStations ? 'density' : chosen;
    const all = shows === 'stations' ? stations.flat() : plottedSubjects(lanes, open);
    const subjects = shows === 'stations' ? all : all.slice(0, MAX_PLOTTED);
    return { shows, hasStations, subjects, omitted: all.length - subjects.length };
  }, [open, lanes, chosen]);
}
