import { useMemo } from 'react';
import { valueRange } from '../../../export/infoJson';
import { scaleOf } from '../../../model/channel';
import type { Cell, Table } from '../../../model/document';
import { everyChannel, type Recording } from '../../../model/recording';
import { ChooseSensor } from '../../core/campaign/ChooseSensor';
import { takesSensor } from '../../core/campaign/sensors';
import { findChannel } from '../../core/library/store';
import { useView } from '../../core/view/store';
import { digitsFor } from '../../core/view/values';
import { DataTable } from '../../core/controls/DataTable';
import { ChannelDetails } from './ChannelDetails';
import { showChannel, usePanel } from '../../core/routing/panel';

export function ChannelsTab({ recording }: { recording: Recording }) {
  const units = useView((view) => view.units);
  const channel = findChannel(recording, usePanel((panel) => panel.channel) ?? '');
  const table = useMemo((): Table => {
    const rows = everyChannel(recording).map((one) => {
      const { min, max } = valueRange(one, units) ?? {};
      const cell = (value: number | bigint | undefined): Cell =>
        typeof value === 'number' && !Number.isInteger(value)
          ? Number(value.toPrecision(digitsFor(one) - 1))
          : typeof value === 'bigint'
            ? String(value)
            : (value ?? null);
      return {
        cells: [
          one.id,
          one.type ?? null,
          one.rate || null,
          one.stats.samples || null,
          cell(min),
          cell(max),
          scaleOf(one, units).unit,
          one.role,
        ],
      };
    });
    const numbers = [recording.axis === 'time' ? 'Hz' : 'Per frame', 'Samples', 'Min', 'Max'].map((title) => ({
      title,
      type: 'number' as const,
    }));
    return {
      columns: [{ title: 'Channel' }, { title: 'Type' }, ...numbers, { title: 'Unit' }, { title: 'Role' }],
      rows,
      note: recording.state === 'exact' ? undefined : 'Counts and extremes are those of what has been read so far.',
    };
  }, [recording, units]);
  const sensorIds = [...(channel ? [channel.id] : []), ...(recording.vitals?.sensors ?? []).map((one) => one.channel)];
  return (
    <>
      <DataTable
        label="Channels"
        table={table}
        onPick={(_, index) => showChannel({ recording: recording.id, channel: everyChannel(recording)[index]!.id })}
      />
      {recording.channels.some((one) => sensorIds.includes(one.id) && takesSensor(recording, one)) && (
        <p className="tools">
          <ChooseSensor refs={sensorIds.map((id) => ({ recording: recording.id, channel: id }))} />
          <span className="muted">for ground units</span>
        </p>
      )}
      {channel && <ChannelDetails key={channel.id} recording={recording} channel={channel} />}
    </>
  );
}
