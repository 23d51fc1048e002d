import { eventName, originText, POLARITY_NAMES, signed } from '../export/section/wording';
import type { ComparedEvent, ComparedStation, Comparison } from '../model/arrivals';
import { plainTime, SECOND_US } from '../model/time';
import { counted } from '../model/wording';
import { aligned } from './terminal';

export function picksIn({ stations }: ComparedEvent): number {
  return stations.filter(({ pick }) => pick).length;
}

function listOf({ events }: Comparison): string[] {
  const rows = events.map((one, i) => [
    String(i + 1),
    plainTime(Math.floor(one.event.time / SECOND_US) * SECOND_US),
    `${picksIn(one)} of ${one.stations.length}`,
    eventName(one.event),
  ]);
  return aligned([['Event', 'Origin (UTC)', 'Picked', ''], ...rows], '');
}

function rowOf({ name, path, pick, residual, agreement, problem }: ComparedStation, origin: number): string[] {
  const way = path
    ? [path.km.toFixed(1), path.azimuth.toFixed(0), `${path.p.phase} ${path.p.seconds.toFixed(2)}`]
    : ['', '', ''];
  const remarks = [!path && 'no position', problem, agreement === -1 && 'against its hydrophone'];
  return [
    name,
    ...way,
    pick ? `${((pick.time - origin) / SECOND_US).toFixed(2)} ± ${pick.uncertainty.toFixed(2)}` : '',
    residual ? `${signed(residual.seconds).padStart(5)} ± ${residual.uncertainty.toFixed(2)}` : '',
    pick?.polarity ? POLARITY_NAMES[pick.polarity] : '',
    remarks.filter(Boolean).join('; '),
  ];
}

function tableOf({ event, band, model, stations }: ComparedEvent): string[] {
  const titles = ['Station', 'km', 'Azimuth', 'Expected (s)', 'Picked (s)', 'Against the rest', 'Z', ''];
  return [
    `${eventName(event)} · ${originText(event)}`,
    `Picked at ${band.low} to ${band.high} Hz. ${model}`,
    ...aligned([titles, ...stations.map((station) => rowOf(station, event.time))], ''),
  ];
}

/** The events, the stations on one of them, and what is pointed out. */
export function comparisonText(comparison: Comparison, shown: ComparedEvent): string[][] {
  const { events, findings, unconfirmed, notes } = comparison;
  const seen = counted(events.filter((one) => picksIn(one) > 0).length, 'event');
  const verdict =
    findings.length > 0 ? findings.map(({ text }) => text) : [`No station is pointed out, on ${seen} seen.`];
  return [
    ...(events.length > 1 ? [listOf(comparison)] : []),
    tableOf(shown),
    [...verdict, ...unconfirmed.map(({ text }) => text), ...notes],
  ];
}
