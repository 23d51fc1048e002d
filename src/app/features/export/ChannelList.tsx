import { useState } from 'react';
import type { ChannelRef, Channel } from '../../../model/channel';
import { sumOf } from '../../../model/collections';
import { everyChannel, type Recording } from '../../../model/recording';
import { CODE_LENGTHS } from '../../../model/seed';
import { findRecording, refKey, useLibrary } from '../../core/library/store';
import { useFrame } from '../../core/view/frame';
import { Station, stationName, withStation } from '../../core/view/Station';
import { rateText } from '../../core/view/values';
import { SearchBox } from '../../widgets/inputs';
import { LinkButton } from '../../widgets/Button';
import { CodeInput, typeCodes, useSuggestedCodes } from './codes';
import { type Part, suits } from './request';
import { choose, chooseRecordings, useExport } from './store';

const MAX_ROWS = 200;
const SEARCH_FROM = 12;

function tick(refs: readonly ChannelRef[], on: boolean): void {
  const changed = new Set(refs.map(refKey));
  const others = useExport.getState().channels.filter((ref) => !changed.has(refKey(ref)));
  choose({ channels: on ? [...others, ...refs] : others });
}

function matchesOf({ recording, request }: Part, search: string): Channel[] {
  const written = new Set(request.channels);
  return everyChannel(recording).filter(
    ({ labelsOnly, hidden, id }) =>
      !labelsOnly && (!hidden || search || written.has(id)) && id.toLowerCase().includes(search.trim().toLowerCase()),
  );
}

export function ChannelList({ parts }: { parts: readonly Part[] }) {
  const [search, setSearch] = useState('');
  const signals = () =>
    parts.flatMap((part) =>
      matchesOf(part, search).flatMap(({ role, id }) =>
        role === 'signal' ? { recording: part.recording.id, channel: id } : [],
      ),
    );
  return (
    <div className="export-channels column">
      <RecordingChoice chosen={parts.map(({ recording }) => recording)} />
      {parts[0]!.request.options.kind !== 'json' && (
        <>
          <div className="export-picks row">
            {sumOf(parts, ({ recording }) => recording.channels.length) >= SEARCH_FROM ? (
              <SearchBox label="Find a channel" hint="Find a channel" value={search} onChange={setSearch} />
            ) : (
              <span className="muted">Channels</span>
            )}
            <LinkButton onClick={() => tick(signals(), true)}>All signals</LinkButton>
            <LinkButton onClick={() => choose({ channels: [] })}>None</LinkButton>
          </div>
          <ul className="scroller" aria-label="Channels">
            {parts.map((part) => (
              <Rows key={part.recording.id} part={part} search={search} named={parts.length > 1} />
            ))}
          </ul>
        </>
      )}
    </div>
  );
}

function RecordingChoice({ chosen }: { chosen: readonly Recording[] }) {
  const open = useLibrary((library) => library.recordings);
  const plotted = useFrame().recordings;
  return (
    <select
      aria-label="Recording"
      value={chosen.length > 1 ? '' : chosen[0]!.id}
      onChange={({ target }) => chooseRecordings(target.value ? [findRecording(target.value)!] : plotted)}
    >
      {plotted.length > 1 && <option value="">The {plotted.length} plotted recordings</option>}
      {open.map(({ id, name }) => {
        const station = stationName(id, open) ?? name;
        return (
          <option key={id} value={id}>
            {open.length === 1 || name.includes(station) ? name : `${station}: ${name}`}
          </option>
        );
      })}
    </select>
  );
}

/** One recording's channels. `named` puts its station above them. */
function Rows({ part, search, named }: { part: Part; search: string; named: boolean }) {
  const { recording, request } = part;
  const { kind } = request.options;
  const typed = useExport(({ codes }) => codes.get(recording.id)?.channels);
  const suggested = useSuggestedCodes(recording, request);
  const written = new Set(request.channels);
  const matches = matchesOf(part, search);
  const rows = matches.filter(({ id }, i) => i < MAX_ROWS || (written.has(id) && written.size <= MAX_ROWS));
  const nameOf = ({ id }: Channel) => withStation(named ? stationName(recording.id) : undefined, id);
  return (
    <>
      {named && rows.length > 0 && (
        <li className="export-station">
          <Station of={recording.id} />
        </li>
      )}
      {rows.map((channel) => (
        <li key={channel.id}>
          <label className={suits(kind, channel) ? undefined : 'muted'} title={channel.id}>
            <input
              type="checkbox"
              aria-label={nameOf(channel)}
              disabled={!suits(kind, channel)}
              checked={written.has(channel.id)}
              onChange={({ target }) => tick([{ recording: recording.id, channel: channel.id }], target.checked)}
            />
            <span>{channel.id}</span>
          </label>
          <span className="muted number">{rateText(channel, recording.axis) || 'uneven'}</span>
          {kind === 'mseed' &&
            (written.has(channel.id) ? (
              <CodeInput
                label={`Code of ${nameOf(channel)}`}
                length={CODE_LENGTHS.channel}
                value={typed?.get(channel.id) ?? suggested.get(channel.id)?.channel}
                onChange={(code) => typeCodes(recording.id, { channels: new Map(typed).set(channel.id, code) })}
              />
            ) : (
              <span className="export-code" />
            ))}
        </li>
      ))}
      {rows.length < matches.length && (
        <li className="muted">{matches.length - rows.length} more: find them by name</li>
      )}
    </>
  );
}
