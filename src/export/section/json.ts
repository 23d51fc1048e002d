import type { ComparedStation, Comparison, Polarity } from '../../model/arrivals';
import { SECOND_US } from '../../model/time';

const rounded = (value: number, digits = 3) => Number(value.toFixed(digits));
const motion = (polarity?: Polarity) => polarity && (polarity > 0 ? ('up' as const) : ('down' as const));

/** The comparison for programs. `timeOf` writes a moment; all other times are seconds. */
export function comparisonJson<Time>(
  { events, findings, unconfirmed, notes }: Comparison,
  timeOf: (time: number) => Time,
) {
  const stationOf = (station: ComparedStation, origin: number) => {
    const { recording, name, path, pick, residual, problem, pressurePolarity, agreement } = station;
    return {
      recording,
      station: name,
      ...(path && {
        km: rounded(path.km),
        azimuth: rounded(path.azimuth, 2),
        backAzimuth: rounded(path.backAzimuth, 2),
        expected: {
          phase: path.p.phase,
          p: rounded(path.p.seconds),
          s: path.s && rounded(path.s.seconds),
          echo: path.echoSeconds && rounded(path.echoSeconds),
        },
      }),
      pick: pick && {
        ...pick,
        time: timeOf(pick.time),
        seconds: rounded((pick.time - origin) / SECOND_US),
        uncertainty: rounded(pick.uncertainty),
        snr: pick.snr && rounded(pick.snr, 1),
        polarity: motion(pick.polarity),
        pressurePolarity: motion(pressurePolarity),
        agreesWithHydrophone: agreement && agreement > 0,
      },
      residual: residual && { seconds: rounded(residual.seconds), uncertainty: rounded(residual.uncertainty) },
      problem,
    };
  };
  const findingOf = ({ name, seconds, ...finding }: Comparison['findings'][number]) => ({
    station: name,
    ...finding,
    seconds: seconds && rounded(seconds),
  });
  return {
    events: events.map(({ event, band, model, stations }) => ({
      ...event,
      time: timeOf(event.time),
      band: { ...band },
      model,
      stations: stations.map((station) => stationOf(station, event.time)),
    })),
    findings: findings.map(findingOf),
    unconfirmed: unconfirmed.map(findingOf),
    notes,
  };
}
