import { useState } from 'react';
import type { ExportRequest } from '../../export/request';
import type { Recording } from '../../model/recording';
import { CODE_LENGTHS } from '../../model/seed';
import { findRecording, useLibrary } from '../library/store';
import { rateText } from '../view/values';
import { SearchBox } from '../widgets/SearchBox';
import { suits } from './request';
import { choose, chooseRecording, useExport } from './store';
import { CodeInput, typeCodes, useSuggestedCodes } from './codes';

const MOST_ROWS = 200;
const SEARCH_FROM = 12;

export function ChannelList({ recording, request }: { recording: Recording; request: ExportRequest }) {
  const recordings = useLibrary((library) => library.recordings);
  const ticked = useExport((choices) => choices.channels);
  const typed = useExport(({ codes }) => codes.get(recording.id)?.channels);
  const suggested = useSuggestedCodes(recording, request);
  const [search, setSearch] = useState('');
  const { kind } = request.options;
  const written = new Set(request.channels);
  const offered = recording.channels.filter(
    ({ labelsOnly, hidden, id }) => !labelsOnly && (!hidden || search || written.has(id)),
  );
  const matches = offered.filter(({ id }) => id.toLowerCase().includes(search.trim().toLowerCase()));
  const rows = matches.filter(({ id }, i) => i < MOST_ROWS || (written.has(id) && written.size <= MOST_ROWS));
  const tick = (ids: string[], on: boolean) => {
    const changed = new Set(ids);
    choose({ channels: [...ticked.filter((id) => !changed.has(id)), ...(on ? ids : [])] });
  };
  const idsOf = (channels: typeof matches) => channels.map(({ id }) => id);

  return (
    <div className="export-channels">
      <select
        aria-label="Recording"
        value={recording.id}
        onChange={({ target }) => chooseRecording(findRecording(target.value)!)}
      >
        {recordings.map(({ id, name }) => (
          <option key={id} value={id}>
            {name}
          </option>
        ))}
      </select>
      {kind !== 'json' && (
        <>
          <div className="export-picks">
            {recording.channels.length >= SEARCH_FROM ? (
              <SearchBox label="Find a channel" hint="Find a channel" value={search} onChange={setSearch} />
            ) : (
              <span className="muted">Channels</span>
            )}
            <button
              type="button"
              className="link"
              onClick={() => tick(idsOf(matches.filter(({ role }) => role === 'signal')), true)}
            >
              All signals
            </button>
            <button type="button" className="link" onClick={() => choose({ channels: [] })}>
              None
            </button>
          </div>
          <ul className="scroller" aria-label="Channels">
            {rows.map((channel) => (
              <li key={channel.id}>
                <label className={suits(kind, channel) ? undefined : 'muted'} title={channel.id}>
                  <input
                    type="checkbox"
                    disabled={!suits(kind, channel)}
                    checked={written.has(channel.id)}
                    onChange={({ target }) => tick([channel.id], target.checked)}
                  />
                  <span>{channel.id}</span>
                </label>
                <span className="muted number">{rateText(channel, recording.axis) || 'uneven'}</span>
                {kind === 'mseed' &&
                  (written.has(channel.id) ? (
                    <CodeInput
                      label={`Code of ${channel.id}`}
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
          </ul>
        </>
      )}
    </div>
  );
}
