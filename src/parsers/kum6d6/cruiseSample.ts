import { checkedEvent } from '../../model/event';
import { SECOND_US } from '../../model/time';
import type { SampleFile } from '../format';
import { simulateCruise, type SimulatedCruise, type SimulatedEvent } from './cruiseSimulator';

const START_US = Date.UTC(2024, 8, 21, 14) * 1000;

function quake(
  seconds: number,
  strike: number | undefined,
  event: Omit<SimulatedEvent, 'id' | 'time'>,
): SimulatedEvent {
  return { ...checkedEvent({ ...event, time: START_US + seconds * SECOND_US })!, strike };
}

/** Half an hour of eight stations off Portugal. OBS06 lost its second sync and is a second late, and OBS03's Z is reversed. */
const SAMPLE_CRUISE: SimulatedCruise = {
  start: START_US,
  seconds: 1800,
  seed: 1,
  stations: [
    { name: 'OBS01', latitude: 36.62, longitude: -10.94, elevation: -3420, delay: 0.05 },
    { name: 'OBS02', latitude: 36.55, longitude: -10.62, elevation: -3610, delay: 0.12 },
    { name: 'OBS03', latitude: 36.41, longitude: -10.81, elevation: -3880, delay: 0.08, reversed: 'Z' },
    { name: 'OBS04', latitude: 36.36, longitude: -10.42, elevation: -4050, delay: 0.2, noise: 1.6 },
    { name: 'OBS05', latitude: 36.22, longitude: -10.68, elevation: -4210, delay: 0.15 },
    { name: 'OBS06', latitude: 36.14, longitude: -10.35, elevation: -4380, delay: 0.1, late: 1, unsynced: true },
    { name: 'OBS07', latitude: 35.98, longitude: -10.57, elevation: -4460, delay: 0.18, geophone: true },
    { name: 'OBS08', latitude: 35.93, longitude: -10.19, elevation: -4520, delay: 0.02 },
  ],
  events: [
    quake(212.4, 20, {
      latitude: 36.85,
      longitude: -11.12,
      depthKm: 18,
      magnitude: 3.4,
      place: 'Simulated: Gorringe Bank',
    }),
    quake(335.1, undefined, {
      latitude: 18.9,
      longitude: -67.3,
      depthKm: 35,
      magnitude: 6.6,
      place: 'Simulated: Puerto Rico',
    }),
    quake(604.8, 65, {
      latitude: 36.27,
      longitude: -10.23,
      depthKm: 24,
      magnitude: 2.5,
      place: 'Simulated: within the network',
    }),
    quake(1150, undefined, {
      latitude: 38.6,
      longitude: -28.5,
      depthKm: 10,
      magnitude: 2.8,
      place: 'Simulated: Azores',
    }),
    quake(1428.6, 30, {
      latitude: 36.05,
      longitude: -8.55,
      depthKm: 30,
      magnitude: 4.1,
      place: 'Simulated: Gulf of Cádiz',
    }),
  ],
};

export function makeCruise(): SampleFile[] {
  return simulateCruise(SAMPLE_CRUISE);
}
