import { version } from '../../../package.json';
import { groupBy } from '../../model/collections';
import type { ChannelEpoch, StationEpoch } from '../../model/inventory';
import type { Sync } from '../../model/station';
import { DAY_US, isoTime, SECOND_US, type Span } from '../../model/time';
import type { Position } from '../../model/vitals';
import { compareNames } from '../../model/wording';
import { responseXml } from './responseXml';
import { element, leaves, quoting, type Xml } from './xml';

/** FDSN StationXML 1.2. */

/** The schema demands all of these. */
export interface Place {
  position: Position;
  elevationM: number;
}

export interface WrittenChannel extends Omit<ChannelEpoch, keyof Place>, Place {
  description?: string;
  comments: string[];
  types: ('CONTINUOUS' | 'TRIGGERED' | 'GEOPHYSICAL' | 'HEALTH')[];
}

export interface WrittenStation extends Omit<StationEpoch, keyof Place>, Place {
  comments: { subject: string; text: string }[];
  syncs?: readonly Sync[];
  logger: { model?: string; serial?: string };
  channels: WrittenChannel[];
}

/** One epoch of a station, ready to go into a document. A delivery keeps these for cards that are no longer open. */
export interface StationText {
  network: string;
  station: string;
  cruise?: string;
  /** What its samples cover. The epoch may reach to the whole seconds around that. */
  span: Span;
  /** Absent if the schema cannot be met. */
  xml?: string;
}

function dates({ start, end }: Span) {
  return { startDate: isoTime(start), endDate: isoTime(end) };
}

function placeXml({ position, elevationM }: Place): Xml {
  return leaves({ Latitude: position.latitude, Longitude: position.longitude, Elevation: elevationM });
}

function commentXml(text: string, subject?: string): Xml {
  return element('Comment', [leaves({ Value: text })], { subject });
}

/** As the FDSN's draft standard for marine data has it. */
function clockDriftXml(syncs: readonly Sync[]): Xml {
  const pairs = syncs.map(({ timeUs, skewUs }) =>
    element('Sync', [leaves({ Instrument: isoTime(timeUs), Reference: isoTime(timeUs + skewUs) })]),
  );
  const drift = element('ClockDrift', [element('DriftCorrection', [leaves({ Type: 'PiecewiseLinear' }), ...pairs])]);
  return element('Comment', [quoting('Value', drift)], { subject: 'Clock Correction' });
}

function channelXml(channel: WrittenChannel, { model, serial }: WrittenStation['logger']): Xml {
  const { codes, span, description, comments, depthM = 0, azimuth, dip, types, rateHz, sensor, response } = channel;
  return element(
    'Channel',
    [
      leaves({ Description: description }),
      ...comments.map((text) => commentXml(text)),
      placeXml(channel),
      leaves({ Depth: depthM, Azimuth: azimuth, Dip: dip }),
      ...types.map((Type) => leaves({ Type })),
      leaves({ SampleRate: rateHz }),
      sensor === undefined ? [] : element('Sensor', [leaves({ Description: sensor })]),
      (model ?? serial) ? element('DataLogger', [leaves({ Description: model, SerialNumber: serial })]) : [],
      response && responseXml(response),
    ],
    { code: codes.channel, locationCode: codes.location, ...dates(span) },
  );
}

export function stationElement(station: WrittenStation): string {
  const parts = [
    ...station.comments.map(({ text, subject }) => commentXml(text, subject)),
    station.syncs && clockDriftXml(station.syncs),
    placeXml(station),
    element('Site', [leaves({ Name: station.siteName ?? station.station })]),
    ...station.channels.map((channel) => channelXml(channel, station.logger)),
  ];
  return element('Station', parts, { code: station.station, ...dates(station.span) }).join('\n');
}

/** Undefined without a station to list, since the schema demands a network. */
export function stationXmlDocument(stations: readonly StationText[]): string | undefined {
  const inOrder = stations
    .filter(({ xml }) => xml)
    .sort(
      (a, b) => compareNames(a.network, b.network) || compareNames(a.station, b.station) || a.span.start - b.span.start,
    );
  if (inOrder.length === 0) return undefined;
  const networks = Array.from(
    groupBy(inOrder, ({ network }) => network),
    ([code, own]) => {
      const cruises = new Set(own.flatMap(({ cruise }) => cruise ?? []));
      const parts = [
        leaves({ Description: [...cruises].join(', ') || undefined }),
        ...own.map(({ xml }) => xml!.split('\n')),
      ];
      return element('Network', parts, {
        code,
        startDate: isoTime(Math.floor(Math.min(...own.map(({ span }) => span.start)) / DAY_US) * DAY_US),
      });
    },
  );
  const created = isoTime(Math.floor(Date.now() / 1000) * SECOND_US);
  const root = element(
    'FDSNStationXML',
    [leaves({ Source: 'Tracedrop', Module: `Tracedrop ${version}`, Created: created }), ...networks],
    { xmlns: 'http://www.fdsn.org/xml/station/1', schemaVersion: '1.2' },
  );
  return `<?xml version="1.0" encoding="UTF-8"?>\n${root.join('\n')}\n`;
}
