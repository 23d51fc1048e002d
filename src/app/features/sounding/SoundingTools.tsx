import type { ReactNode } from 'react';
import { ediOf, whyNoEdi } from '../../../export/edi';
import { positionOf } from '../../../model/campaign';
import type { Recording } from '../../../model/recording';
import { componentName, type Sounding } from '../../../model/sounding';
import { contentIdOf } from '../../../model/visit';
import type { Component } from '../../../model/vitals';
import { saveText } from '../../core/base/files';
import { notify } from '../../core/base/notices';
import { absentRemoteOf, remoteOf } from '../../core/campaign/soundings';
import { type Entry, useCampaign } from '../../core/campaign/store';
import { useLibrary } from '../../core/library/store';
import { showSounding } from '../../core/places/sounding';
import { stationOf } from '../../../model/recording';
import { Button } from '../../widgets/Button';
import { Icon } from '../../widgets/Icon';
import { Checkbox, Select } from '../../widgets/inputs';
import { Menu, MenuItem } from '../../widgets/Menu';
import { chooseOwn, shownChoices } from './linked';
import { remotesFor } from './remotes';
import { nameOf } from './stations';
import { changeSounding, useSoundingSettings } from './store';

const HORIZONTAL: Component[] = ['ex', 'ey', 'hx', 'hy'];
const PAIRS: [Component, Component][] = [
  ['ex', 'ey'],
  ['hx', 'hy'],
];
const FLAGS = {
  diagonal: 'The diagonal, xx and yy',
  tipper: 'The tipper',
  folded: 'Both phases in one quadrant',
} as const;

function Choices({ label, children }: { label: string; children: ReactNode }) {
  const face = (
    <>
      <span>{label}</span> <Icon name="down" />
    </>
  );
  return (
    <Menu label={label} face={face}>
      {children}
    </Menu>
  );
}

function RemoteMenu({ station, entry }: { station: Recording; entry: Entry }) {
  const recordings = useLibrary((library) => library.recordings);
  const open = useCampaign((campaign) => campaign.open);
  const candidates = remotesFor(station, recordings, (id) => open.get(id) && positionOf(open.get(id)!.row));
  const shown = shownChoices(station.id);
  const [remote, absent] = [remoteOf(station.id, shown), absentRemoteOf(station.id, shown)];
  const take = (one: Recording) =>
    chooseOwn(entry, 'remote', { id: contentIdOf(one.id), span: one.extent.utc, station: stationOf(one) });
  return (
    <Choices label={`Remote: ${remote ? nameOf(remote) : absent ? `${absent} (not open)` : 'none'}`}>
      <MenuItem onClick={() => shown.remote && chooseOwn(entry, 'remote', null)}>None: the station alone</MenuItem>
      {candidates.map(({ recording, about }) => (
        <MenuItem key={recording.id} hint={about} aria-description={about} onClick={() => take(recording)}>
          {nameOf(recording)}
        </MenuItem>
      ))}
      {candidates.length === 0 && (
        <p className="sounding-hint muted">Drop the card of a station that recorded at the same time.</p>
      )}
    </Choices>
  );
}

function WiringMenu({ entry }: { entry: Entry }) {
  const { reverse = [], swap = [] } = shownChoices(entry.openId!).corrections ?? {};
  const isSwapped = ([first]: Component[]) => swap.some((pair) => pair.includes(first!));
  return (
    <Choices label="Correct">
      <div className="menu-ticks">
        {PAIRS.map((pair) => (
          <Checkbox
            key={pair[0]}
            checked={isSwapped(pair)}
            onChange={(on) =>
              chooseOwn(entry, 'corrections', {
                reverse,
                swap: PAIRS.filter((one) => (one === pair ? on : isSwapped(one))),
              })
            }
          >
            {' '}
            {pair.map(componentName).join(' and ')} swapped
          </Checkbox>
        ))}
        {HORIZONTAL.map((component) => (
          <Checkbox
            key={component}
            checked={reverse.includes(component)}
            onChange={(on) =>
              chooseOwn(entry, 'corrections', {
                swap,
                reverse: HORIZONTAL.filter((one) => (one === component ? on : reverse.includes(one))),
              })
            }
          >
            {' '}
            {componentName(component)} reversed
          </Checkbox>
        ))}
        <span className="muted">The files are never changed.</span>
      </div>
    </Choices>
  );
}

function OverlayMenu({ others }: { others: readonly Recording[] }) {
  const names = useSoundingSettings(({ overlaid }) => overlaid)?.split('\n') ?? [];
  const set = (all: string[]) => changeSounding({ overlaid: all.join('\n') || undefined });
  return (
    <Choices label="Overlay">
      <div className="menu-ticks">
        {others.map(nameOf).map((name) => (
          <Checkbox
            key={name}
            checked={names.includes(name)}
            onChange={(on) => set(on ? [...names, name] : names.filter((one) => one !== name))}
          >
            {' '}
            {name}
          </Checkbox>
        ))}
      </div>
    </Choices>
  );
}

interface Props {
  station: Recording;
  /** All that are open. */
  stations: readonly Recording[];
  /** Absent until the curve is finished. */
  sounding?: Sounding;
}

export function SoundingTools({ station, stations, sounding }: Props) {
  const settings = useSoundingSettings();
  const entry = useCampaign(({ open }) => open.get(station.id));
  const saveEdi = (shown: Sounding) => {
    const problem = whyNoEdi(shown);
    if (problem) return notify(problem);
    const site = { ...station.site, ...(entry && positionOf(entry.row)) };
    saveText(shown.station, 'edi', 'application/octet-stream', ediOf(shown, { site }));
  };
  return (
    <div className="tools sounding-tools">
      {stations.length > 1 && (
        <label className="field">
          Station
          <Select
            choices={stations.map((one) => ({ value: one.id, label: nameOf(one) }))}
            value={station.id}
            onChange={(_, i) => showSounding(stations[i]!)}
          />
        </label>
      )}
      {entry && <RemoteMenu station={station} entry={entry} />}
      {stations.length > 1 && <OverlayMenu others={stations.filter((one) => one !== station)} />}
      <Choices label="Show">
        <div className="menu-ticks">
          {(Object.keys(FLAGS) as (keyof typeof FLAGS)[]).map((flag) => (
            <Checkbox key={flag} checked={settings[flag]} onChange={(on) => changeSounding({ [flag]: on })}>
              {' '}
              {FLAGS[flag]}
            </Checkbox>
          ))}
        </div>
      </Choices>
      {entry && <WiringMenu entry={entry} />}
      <span className="spacer" />
      <Button
        disabled={!sounding}
        title="The impedances and the tipper, for other programs"
        onClick={() => sounding && saveEdi(sounding)}
      >
        Save EDI
      </Button>
    </div>
  );
}
