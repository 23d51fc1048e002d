import type { Fact } from '../../model/channel';
import type { FactSection, Site } from '../../model/recording';
import { plainDuration, SECOND_US } from '../../model/time';
import { compareNames, listed, plainNumber, plainRate } from '../../model/wording';
import { factList, positionText } from '../facts';
import { shortFloat } from '../fields';
import { jsonAt, jsonList, jsonNumber, jsonText } from '../json';
import { sensorFacts } from './channels';
import type { Evidence } from './evidence';
import type { Header, Status } from './header';
import type { ChannelSetup } from './metadata';

export function siteOf(
  { serial, copies: [metadata] }: Evidence,
  header: Header | undefined,
  fix: Status | undefined,
): Site {
  const fromFix = fix && { latitude: shortFloat(fix.latitude), longitude: shortFloat(fix.longitude) };
  const { latitude, longitude } =
    [metadata, fromFix].find(
      (at) =>
        at &&
        (at.latitude || at.longitude) &&
        Math.abs(at.latitude ?? NaN) <= 90 &&
        Math.abs(at.longitude ?? NaN) <= 180,
    ) ?? {};
  return {
    station: metadata?.station,
    instrument: metadata?.instrument ?? header?.instrument,
    serial,
    latitude,
    longitude,
    elevation: latitude === undefined ? undefined : (metadata?.altitudeM ?? (header && shortFloat(header.elevationM))),
  };
}

export function summaryOf(evidence: Evidence, site: Site, header: Header | undefined): FactSection[] {
  const [metadata] = evidence.copies;
  const json = metadata?.source.json;
  const altitudeM = metadata?.altitudeM ?? header?.elevationM;
  const position = positionText(site);
  const enabled = (metadata?.channels ?? []).filter(({ on }) => on).sort((a, b) => compareNames(a.tag, b.tag));
  const sections: FactSection[] = [
    {
      title: 'Site',
      facts: factList({
        Station: site.station,
        Survey: jsonText(json, 'layout', 'Survey_Name'),
        Operator: jsonText(json, 'layout', 'Operator'),
        Company: jsonText(json, 'layout', 'Company_Name'),
        Position: position && `${position}, ${Math.round(altitudeM ?? 0)} m`,
        Notes: jsonText(json, 'layout', 'Notes'),
      }),
    },
    {
      title: 'Receiver',
      facts: factList({
        Model: site.instrument,
        Serial: site.serial,
        Firmware: metadata?.firmware,
        Battery: metadata?.batteryV && `${plainNumber(metadata.batteryV)} V`,
        Satellites: jsonText(json, 'timing', 'tm_satcount'),
        Bursts: burstPlan(evidence),
        Metadata: metadata?.source.file.name ?? 'none, so channels go by number',
        Calibrations: listed(evidence.calibrations.map(({ of, serial }) => `${of} ${serial}`)),
      }),
    },
    sensorTable(
      'Dipoles',
      enabled.filter(({ electric }) => electric),
      (setup) => electrodeFacts(evidence, setup),
    ),
    sensorTable(
      'Coils',
      enabled.filter(({ electric }) => !electric),
      () => [],
    ),
    { title: 'Where the metadata copies differ', columns: ['', 'File', 'Says'], rows: differences(evidence) },
  ];
  return sections.filter((section) => ('facts' in section ? section.facts : section.rows).length > 0);
}

function burstPlan({ copies: [metadata] }: Evidence): string | undefined {
  const plan = jsonAt(metadata?.source.json, 'decimation', 'version_1');
  const periodS = jsonNumber(plan, 'period');
  const bursts = Object.entries({ '96k': 96_000, '24k': 24_000, '2400': 2400 }).flatMap(([name, rateHz]) => {
    const lengthS = jsonNumber(plan, `interleave_${name}`);
    return lengthS ? `${plainDuration(lengthS * SECOND_US)} at ${plainRate(rateHz)}` : [];
  });
  return periodS && bursts.length > 0 ? `${listed(bursts)} every ${plainDuration(periodS * SECOND_US)}` : undefined;
}

function sensorTable(title: string, setups: ChannelSetup[], more: (setup: ChannelSetup) => Fact[]): FactSection {
  const facts = setups.map((setup) => [...sensorFacts(setup), ...more(setup)]);
  const columns = [...new Set(facts.flat().map(({ label }) => label))];
  const rows = setups.map(({ tag }, i) => [
    tag,
    ...columns.map((column) => facts[i]!.find(({ label }) => label === column)?.value ?? ''),
  ]);
  return { title, columns: ['', ...columns], rows };
}

/** The plan in `config.json` places the electrodes, which gives the dipole's bearing. */
export function plannedBearing({ texts }: Evidence, tag: string): number | undefined {
  const config = texts.find(({ file }) => file.name.toLowerCase() === 'config.json')?.json;
  const planned = jsonList(jsonList(config, 'config')[0], 'chanconfig').find((entry) => jsonText(entry, 'tag') === tag);
  const along = (axis: string) =>
    (jsonNumber(planned, 'dipole', `Pos${axis}`) ?? 0) - (jsonNumber(planned, 'dipole', `Neg${axis}`) ?? 0);
  const [north, east] = [along('North'), along('East')];
  return north || east ? ((Math.atan2(east, north) * 180) / Math.PI + 360) % 360 : undefined;
}

function electrodeFacts(evidence: Evidence, { tag }: ChannelSetup): Fact[] {
  const bearing = plannedBearing(evidence, tag);
  return bearing === undefined ? [] : [{ label: 'Planned bearing', value: `${Math.round(bearing) % 360}°` }];
}

/** The crew's corrections in EMpower show up here. */
export function differences({ copies: [used, ...others] }: Evidence): string[][] {
  const claims = ({ station, channels }: NonNullable<typeof used>) =>
    new Map<string, string | undefined>([
      ['Station', station],
      ...channels.flatMap((setup) =>
        sensorFacts(setup).map(({ label, value }) => [`${setup.tag} ${label.toLowerCase()}`, value] as const),
      ),
    ]);
  if (!used) return [];
  const ours = claims(used);
  const rows = others.flatMap((other) => {
    const theirs = claims(other);
    const differing = [...new Set([...ours.keys(), ...theirs.keys()])].filter(
      (what) => ours.get(what) !== theirs.get(what),
    );
    return differing.map((what) => [
      what,
      other.source.file.name,
      `${theirs.get(what) ?? 'nothing'}, not ${ours.get(what) ?? 'nothing'}`,
    ]);
  });
  return rows.sort(([a = ''], [b = '']) => compareNames(a, b));
}
