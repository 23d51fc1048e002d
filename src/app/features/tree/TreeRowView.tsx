import type { MouseEvent } from 'react';
import { scaleOf } from '../../../model/channel';
import { plainCount } from '../../../model/wording';
import { useTrouble } from '../../core/follow/TroubleTag';
import { RecordingMark } from '../../core/campaign/GradeMark';
import { showRecordingsMainChannels } from '../../core/layout/switching';
import { closeRecording } from '../../core/opening/opening';
import { showChannel } from '../../core/routing/panel';
import { editEquations } from '../../core/view/equations';
import { showView } from '../../core/routing/currentView';
import { TRACES } from '../../core/routing/views';
import { addTile } from '../../core/view/tiles';
import { stationName } from '../../core/view/Station';
import { useView } from '../../core/view/store';
import { digitsFor, rateText, valueText } from '../../core/view/values';
import { Icon, type IconName } from '../../widgets/Icon';
import { refsOf, type TreeRow } from './rows';

export type Ticked = boolean | 'mixed';

export function showAsImage(row: TreeRow): void {
  showView(TRACES);
  addTile('image', refsOf(row));
}

function only(action: () => void) {
  return (event: MouseEvent) => {
    event.stopPropagation();
    action();
  };
}

/** For the pointer. The tree's keys do the same, so these stay out of the tab order. */
function RowButton({ icon, title, onClick }: { icon: IconName; title: string; onClick: () => void }) {
  return (
    <span className="row-button" title={title} aria-hidden="true" onClick={only(onClick)}>
      <Icon name={icon} />
    </span>
  );
}

export function TreeRowView({
  row,
  ticked,
  onFold,
  onTick,
}: {
  row: TreeRow;
  ticked: Ticked;
  onFold: () => void;
  onTick: () => void;
}) {
  const units = useView((view) => view.units);
  const { recording } = row;
  const trouble = useTrouble(recording.id, row.kind === 'channel' ? row.channel.id : undefined);
  const tick = <span className="tick-box" data-ticked={ticked} aria-hidden="true" onClick={only(onTick)} />;
  if (row.kind === 'channel') {
    const { channel } = row;
    const { latest } = channel.stats;
    const { unit } = scaleOf(channel, units);
    const value =
      latest !== undefined &&
      (recording.axis === 'frames' || channel.role === 'housekeeping') &&
      valueText(channel, units, latest, digitsFor(channel) - 2);
    const about = [channel.quantity, channel.type, rateText(channel, recording.axis), unit].filter(Boolean);
    return (
      <>
        {tick}
        <span
          className="row-text row-line"
          data-old={Boolean(value && trouble)}
          title={`${channel.id}: ${about.join(' · ')}`}
        >
          <span className="row-name ellipsis">{channel.label}</span>
          {/* The recording's own row tells what concerns all its channels. */}
          {trouble?.word === 'stopped' && <span className="tag warning">stopped</span>}
          <span className="row-value ellipsis">
            {value ? `${value} ${channel.states ? '' : unit}` : channel.quantity}
          </span>
        </span>
        <span className="row-buttons">
          {channel.computed && (
            <RowButton
              icon="equation"
              title="Edit this equation"
              onClick={() => editEquations({ recording: recording.id, channel: channel.id })}
            />
          )}
          <RowButton
            icon="summary"
            title="About this channel (I)"
            onClick={() => showChannel({ recording: recording.id, channel: channel.id })}
          />
        </span>
      </>
    );
  }

  const fold = (
    <span className="fold" aria-hidden="true" onClick={only(onFold)}>
      <Icon name={row.expanded ? 'down' : 'right'} />
    </span>
  );
  if (row.kind === 'group')
    return (
      <>
        {fold}
        {tick}
        {row.group.isFile && <Icon name="files" />}
        <span className="row-name ellipsis" title={row.group.title}>
          {row.group.title}
        </span>
        <span className="row-value row-count">{plainCount(row.channels.length)}</span>
        <span className="row-buttons">
          <RowButton icon="image" title="Show them all as an image (I)" onClick={() => showAsImage(row)} />
        </span>
      </>
    );
  const station = stationName(recording.id);
  return (
    <>
      {fold}
      <RecordingMark recording={recording} />
      <span className="row-text column" title={[...new Set([recording.name, station])].join(': ')}>
        <span className="row-line">
          <span className="row-name ellipsis">{recording.name}</span>
          {trouble && (
            <span className="tag warning" title={trouble.detail}>
              {trouble.word}
            </span>
          )}
        </span>
        <span className="row-about ellipsis">
          {[station !== recording.name && station, recording.formatTitle].filter(Boolean).join(' · ')}
        </span>
      </span>
      <span className="row-buttons">
        <RowButton
          icon="plot"
          title="Plot its main channels (Enter)"
          onClick={() => showRecordingsMainChannels(recording.id)}
        />
        <RowButton icon="close" title="Close (Delete)" onClick={() => closeRecording(recording.id)} />
      </span>
    </>
  );
}
