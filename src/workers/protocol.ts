// All that the page knows of the coordinator. It imports nothing else from `engine` or `workers`.
import type { ProxyMarked } from 'comlink';
import type { AnalysisId, ResultOf, SettingsOf } from '../analysis/table';
import type { Examiner } from '../engine/catalogue/examiner';
import type { Inspector } from '../engine/catalogue/inspector';
import type { Sensors } from '../engine/catalogue/sensors';
import type { Stations } from '../engine/catalogue/stations';
import type { Engine } from '../engine/engine';
import type { HostedScans } from '../engine/hosted/hostedScans';
import type { Archive } from '../engine/scanCache/archive';
import type { ExamineOptions } from '../health/examine';
import type { PackedListing } from '../io/packedListing';
import type { ListedEvents } from '../model/event';
import type { Equation } from '../model/equation/equation';
import type { Examination } from '../model/profile';
import type { Progress, Status } from '../model/status';
import type { Span } from '../model/time';
import type { Trace, TraceRequest } from '../model/trace';
import type { FormatInfo, SampleFile } from '../parsers/format';
import type { DeliveryService } from './deliveryService';
import type { ExportService } from './exportService';
import type { DroppedFiles } from './snapshots';

export type { ListingChange } from '../engine/catalogue/follower';
export type { SensorSource } from '../engine/catalogue/sensors';
export type { Probed } from '../engine/hosted/probeUrl';
export type { Holdings } from '../engine/scanCache/archive';
export type { StoreFault } from '../engine/scanCache/store';
export type { DeliveryPreview, DeliveryReceiver } from './deliveryService';
export type { Receiver } from './exportService';
export type { FormatInfo };

/** What the coordinator needs of the page. The page holds the workers' script and the dropped files. */
export interface Host extends DroppedFiles {
  /** Starts pool worker number `id`, and gives a port to it. */
  spawn(id: number): MessagePort;
  /** Resolves if that worker fails. */
  crashed(id: number): Promise<void>;
  terminate(id: number): void;
  onStatus(status: Status): void;
  onProgress(progress: Progress): void;
}

/** Of one run of an analysis. Until it has got far enough, it has neither a result nor a problem. */
export interface Outcome<Result> {
  /** Partial, unless `finished`. */
  result?: Result;
  problem?: string;
  finished: boolean;
  /** Whether the scan had yet to read some of its channels. */
  unscanned?: boolean;
}

export interface Report<Result> {
  share: number;
  outcomes: Outcome<Result>[];
}

/** Each plot or lane has a request key of its own, and a new request ends the one under way with that key. */
export interface Analyses {
  /** Runs an analysis with each of these settings. When stopped, it resolves with what there is. */
  analyse<Id extends AnalysisId>(
    requestKey: string,
    id: Id,
    each: readonly SettingsOf<Id>[],
  ): Promise<Report<ResultOf<Id>>>;
  /** What there is so far, while that is under way. */
  peek(requestKey: string): Report<unknown> | undefined;
  /** Also ends a trace or an export, which then rejects. */
  stop(requestKey: string): void;
}

export interface Opened {
  ids: string[];
  status: Status;
}

type Group<Of, Names extends keyof Of> = Pick<Of, Names> & ProxyMarked;

export interface Coordinator extends Analyses, ExportService, DeliveryService {
  formats(): FormatInfo[];
  open(listing: PackedListing, drop: number): Promise<Opened>;
  /** A sample's `lists` of events and stations are for the page to load. */
  openSample(formatId: string, drop: number): Promise<Opened & { lists: SampleFile[] }>;
  /** Here, since a long list would stall the page. It rejects with why the list cannot be read. */
  readEventList(text: string, recorded: readonly Span[]): ListedEvents;
  trace(request: TraceRequest, requestKey?: string): Promise<Trace>;
  /** `draft` is the text of one that is being typed. */
  defineEquations(equations: readonly Equation[], draft: string | undefined): Status;
  firstPictureDrawn(): void;
  /** A timer for a hidden tab, whose own are slowed. */
  wait(ms: number): Promise<void>;
  /** Without a request key it answers at once, from what is known. */
  examine(id: string, options: Pick<ExamineOptions, 'typed' | 'download'>, requestKey?: string): Promise<Examination>;
  library: Group<Engine, 'recording' | 'close' | 'chooseTimeChannel' | 'skipped' | 'forgetSkipped'>;
  scan: Group<Engine, 'focus' | 'progress' | 'settled' | 'pause' | 'resume' | 'cancel'>;
  following: Group<Engine, 'follow' | 'patrol' | 'activity' | 'stopFollowing'>;
  inspector: Group<Inspector, 'files' | 'bytes' | 'structureAt' | 'structures' | 'document' | 'channelReport'>;
  equations: Group<Engine['equations'], 'scalars'>;
  examiner: Group<Examiner, 'previewForVerdict'>;
  sensors: Group<Sensors, 'choose' | 'choicesFrom' | 'files' | 'newsOf'>;
  stations: Group<Stations, 'set' | 'listedIn'>;
  hosted: Group<HostedScans, 'probeUrl' | 'scan' | 'retry'>;
  archive: Group<Archive, 'holdings' | 'forget'>;
}
