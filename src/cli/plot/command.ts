import type { Engine } from '../../engine/engine';
import { type LaneModel, modelLane } from '../../export/plots/lanes/laneModel';
import { pageTitle } from '../../export/plots/page';
import { deploymentOf } from '../../health/examine';
import { type ChannelRef, sameRef, type Units } from '../../model/channel';
import { IMAGE_MODES, MAX_UNASKED_LANES } from '../../model/channelImage';
import { shownDeployment } from '../../model/deployment';
import type { FilterSpec } from '../../model/filter';
import type { Layout } from '../../model/layout';
import { withStations } from '../../model/layoutStations';
import { rateOn } from '../../model/rate';
import { axisOn, findChannel, type Recording } from '../../model/recording';
import { awaitedStation, stationNames } from '../../model/stationNames';
import { type Clock, lengthOf, plainMoment, rateUnit } from '../../model/time';
import { marginOf } from '../../signal/filterBlock';
import { designFilter } from '../../signal/filterDesign';
import { giveResponse } from '../../workers/nodeSensors';
import { type Call, type Command, type Flag, UsageError, valueOptions } from '../arguments';
import { definedBy, defineEquations } from '../equationFlags';
import { FILTER_FLAGS, filterOf } from '../filterFlags';
import { readLayoutFile } from '../layoutFile';
import { PICTURE_FLAGS, PictureFile } from '../pictureFile';
import {
  channelError,
  pickChannels,
  pickRecording,
  requireAllRead,
  responseSource,
  SELECTION_FLAGS,
  timedBy,
} from '../selection';
import { requireRecordings, type Session, withScanned } from '../session';
import { stationFlags } from '../stationFlags';
import { ProgressLine, scanProgressText } from '../terminal';
import { makePicture } from './picture';
import { channelSubject, KINDS, layoutSubject, pickPage, type Subject } from './subject';
import { plotWindow } from './window';

/** A line runs on to the samples just outside the window, and an X-Y plot pairs them. */
const NEIGHBOUR_SAMPLES = 3;

function without(flags: Record<string, Flag>, ...names: string[]): Record<string, Flag> {
  return Object.fromEntries(Object.entries(flags).filter(([name]) => !names.includes(name)));
}

interface Showing {
  units: Units;
  clock: Clock;
  /** For all lanes. */
  filter: FilterSpec | undefined;
}

/** Flags go before what a layout says. */
function showingOf(call: Call, layout: Layout | undefined, filter: FilterSpec | undefined): Showing {
  const { units, clock } = valueOptions(call);
  if (!layout) return { units, clock, filter: undefined };
  const other = ['channel', 'as', 'shows', 'columns', 'uncorrected', 'response'].find((flag) => call.flags.has(flag));
  if (other) throw new UsageError(`--layout and --${other} exclude each other.`);
  return { units: units === 'physical' ? layout.units : units, clock: layout.clock, filter: filter ?? layout.filter };
}

function limitsOn({ board }: Subject) {
  return (ref: ChannelRef) => board.find((entry) => sameRef(entry, ref))?.limits;
}

/** The first channel that is there decides the axis, as on the page. */
function modelsOf(subject: Subject, recordings: readonly Recording[], showing: Showing, engine?: Engine): LaneModel[] {
  const refs = subject.lanes.flatMap(({ channels }) => channels);
  const first = refs.map((ref) => recordings.find(({ id }) => id === ref.recording)).find(Boolean)!;
  const names = stationNames(recordings);
  const isOne = refs.every(({ recording }) => recording === first.id);
  const deployed = (one: Recording) =>
    engine && one.state === 'exact' ? shownDeployment(one, showing.clock, deploymentOf(engine, one)) : undefined;
  const windows = new Map(recordings.map((one) => [one, deployed(one)]));
  const setting = {
    ...showing,
    recordings,
    axis: axisOn(first, showing.clock),
    stationLabel: (id: string) => (isOne ? undefined : names.get(id)),
    whyNotOpen: (id: string) => `${awaitedStation(id)} is not among the recordings`,
    deployedOf: (one: Recording) => windows.get(one),
    limitsOf: limitsOn(subject),
  };
  return subject.lanes.map((lane) => modelLane(lane, setting));
}

/** The time before and after a window that its plots depend on. */
function marginFor(models: readonly LaneModel[], clock: Clock): number {
  const margins = models.flatMap(({ plotted }) =>
    plotted.map(({ channel, recording, filter }) => {
      const rate = rateOn(channel, recording, clock);
      const design = filter && designFilter(filter, rate, 'level');
      const samples = NEIGHBOUR_SAMPLES + (design ? design.lead + marginOf(design) : 0);
      return rate > 0 ? (samples * rateUnit(axisOn(recording, clock))) / rate : 0;
    }),
  );
  return margins.reduce((most, margin) => Math.max(most, margin), 0);
}

/** Checks the flags at once. The function that it gives finds what they name among the recordings. */
function subjectFlags(call: Call, layout: Layout | undefined, filter: FilterSpec | undefined) {
  const { flags, lists } = call;
  const [defined, response] = [definedBy(call), responseSource(call)];
  const page = layout && pickPage(layout, flags.get('page'));
  const arrange = layout ? undefined : channelSubject(call, filter);
  return async (session: Session): Promise<Subject> => {
    const { engine, recordings } = session;
    if (layout && page) {
      defineEquations(
        engine,
        recordings.map(({ id }) => id),
        defined,
        layout.equations,
      );
      const subject = layoutSubject(layout, page, engine.recordings(), flags.get('recording'));
      const refs = subject.lanes.flatMap(({ channels }) => channels);
      const shown = engine.recordings().filter(({ id }) => refs.some(({ recording }) => recording === id));
      if (!shown.some((one) => refs.some((ref) => ref.recording === one.id && findChannel(one, ref.channel))))
        throw channelError(shown[0] ?? recordings[0]!, `The page "${page.name}" shows no channel that is there`);
      for (const one of shown) {
        if (flags.has('time-channel')) await timedBy(session, one, flags.get('time-channel'));
        else if (layout.timeChannel && one.timeChannels && findChannel(one, layout.timeChannel))
          engine.chooseTimeChannel(one.id, layout.timeChannel);
      }
      await engine.settled();
      return subject;
    }
    const { id } = await timedBy(session, pickRecording(recordings, flags.get('recording')), flags.get('time-channel'));
    defineEquations(engine, [id], defined);
    const recording = engine.recording(id);
    const named = (lists.get('channel') ?? defined.map(({ name }) => name)).flatMap((list) =>
      pickChannels(recording, list),
    );
    const channels = named.length > 0 ? [...new Set(named)] : recording.channels.filter(({ main }) => main);
    if (channels.length === 0) throw channelError(recording, 'plot needs --channel');
    if (response)
      await giveResponse(
        engine,
        id,
        channels.map((channel) => channel.id),
        response,
      );
    return arrange!(recording, channels);
  };
}

export const plotCommand: Command = {
  usage: 'PATH [--channel ID | --layout FILE] [--last 10m] --output FILE.png [flags]',
  about: 'Draws channels, or a page of a layout, as PNG or SVG. It reads only what it shows.',
  flags: {
    ...without(SELECTION_FLAGS, 'utc'),
    last: {
      value: 'LENGTH',
      help: 'only so much of the end, as 90s, 10m, 2h or 1d; for a dirfile also a number of frames',
    },
    as: {
      value: 'KIND',
      help: `${KINDS.join(', ')}; by default lanes, and an image for over ${MAX_UNASKED_LANES} channels`,
    },
    shows: { value: 'MODE', help: `what an image shows: ${IMAGE_MODES.join(', ')}; activity by default` },
    columns: { value: 'N', help: 'put the lanes in a grid' },
    layout: { value: 'FILE', help: 'a layout file from the page: its plots, limits, equations and filters' },
    page: { value: 'NAME', help: "one of the layout's pages, by name or number; by default the one that was showing" },
    'scan-all': { help: 'scan all of the channels first, in place of searching the files for the window' },
    ...without(FILTER_FLAGS, 'detrend-start', 'detrend-end', 'as-shown'),
    ...PICTURE_FLAGS,
    title: { value: 'TEXT', group: 'Picture', help: "in place of the recording's name" },
  },

  async run(call) {
    const { flags, path } = call;
    const [file, filter] = [new PictureFile(call), filterOf(call)];
    const layout = flags.has('layout') ? withStations(readLayoutFile(flags.get('layout')!)) : undefined;
    const showing = showingOf(call, layout, filter);
    const { clock, units } = showing;
    const [subjectIn, windowOn] = [subjectFlags(call, layout, filter), plotWindow(call, layout?.tail)];
    const stations = stationFlags(call, { findsList: false });

    await withScanned(path, { scope: 'wanted', stations, windowOnly: !flags.has('scan-all') }, async (session) => {
      const { engine } = session;
      requireRecordings(path, session);
      const subject = await subjectIn(session);
      const refs = subject.lanes.flatMap(({ channels }) => channels);
      const ids = [...new Set(refs.map(({ recording }) => recording))].filter((id) => !awaitedStation(id));
      const shown = () => ids.map((id) => engine.recording(id));
      const curves = modelsOf(subject, shown(), showing).flatMap(({ plotted }) => plotted);

      const progress = new ProgressLine();
      engine.subscribe(() => progress.update(() => scanProgressText(engine)));
      const found = await engine.windowReader
        .read({
          channels: curves.map(({ ref }) => ref),
          clock,
          windowOf: (recordings, extent) =>
            windowOn(recordings.find(({ id }) => id === ids[0]) ?? recordings[0]!, clock, extent),
          marginOf: () => marginFor(modelsOf(subject, shown(), showing), clock),
        })
        .finally(() => progress.clear());
      const recordings = shown();
      const axis = axisOn(recordings[0]!, clock);
      if (!found) throw new UsageError(`${recordings[0]!.name} has no samples.`);
      const { window, extent } = found;
      if (!(lengthOf(window) > 0 && window.start < extent.end && window.end > extent.start))
        throw new UsageError(
          `Nothing was recorded in that window. ${recordings[0]!.name} ends at ${plainMoment(extent.end, axis)}${window.start < extent.end ? `, and starts at about ${plainMoment(extent.start, axis)}` : ''}.`,
        );

      const models = modelsOf(subject, recordings, showing, engine);
      const refused = !layout && models.flatMap(({ plotted }) => plotted).find(({ problem }) => problem);
      if (refused) throw new UsageError(refused.problem!);
      const names = stationNames(recordings);
      const title =
        flags.get('title') ?? [pageTitle(recordings, (id) => names.get(id)), subject.name].filter(Boolean).join(': ');
      const { size, draw, problems } = await makePicture(models, subject.columns, file.size, title, {
        recordings: engine,
        scene: { window, axis, clock, units },
        scaling: layout?.scaling ?? 'own',
        scale: file.scale,
        limitsOf: limitsOn(subject),
      });
      // A layout's picture is still worth having, since it says what is missing.
      if (!layout && problems.every(Boolean)) throw new UsageError(problems[0]!);
      await file.write(engine, size, title, draw);
      for (const recording of recordings) requireAllRead(recording, 'picture');
    });
  },
};
