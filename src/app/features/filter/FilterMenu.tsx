import { useEffect, useState } from 'react';
import { describeFilter, filterProblem, type FilterSpec, isFilter, specProblem } from '../../../model/filter';
import { rateOn } from '../../../model/rate';
import { presetsFor } from '../../../model/filterPresets';
import { showsTraces } from '../../../model/lane';
import { counted } from '../../../model/wording';
import { anyFilter, setFilter, switchFiltersOff } from '../../core/view/filters';
import { type LaneModel, laneModel, type Plotted } from '../../plot/lanes/laneModel';
import { laneName } from '../../plot/lanes/laneName';
import { type Frame, useFrame } from '../../core/view/frame';
import { stationLabel, withStation } from '../../core/view/Station';
import { useView } from '../../core/view/store';
import { IconButton } from '../../widgets/Icon';
import { Menu, MenuItem } from '../../widgets/Menu';
import { Select } from '../../widgets/inputs';
import { FilterForm } from './FilterForm';
import { useFilterMenu } from './store';
import './filter.css';

export function FilterMenu() {
  const frame = useFrame();
  const all = useView((view) => view.filter);
  const own = useView(({ lanes }) => lanes.filter(({ filter }) => isFilter(filter)).length);
  const isOn = useView(anyFilter);
  const text = all ? describeFilter(all, frame.axis) : own > 0 ? `${counted(own, 'lane')} filtered` : 'Filter';
  return (
    <span className="filter-control" data-on={isOn} title={isOn ? `${text} (R)` : 'Filter (R)'}>
      <Menu
        label={isOn ? `Filter: ${text}` : 'Filter'}
        className="filter-button"
        icon="filter"
        face={<span>{text}</span>}
      >
        <Editor frame={frame} />
      </Menu>
      {isOn && <IconButton icon="close" label="Switch filters off" hint="Shift R" onClick={switchFiltersOff} />}
    </span>
  );
}

/** Why not one of these channels can take a filter, as the fastest of them has it. */
function problemFor(filter: FilterSpec, channels: readonly Plotted[], { axis, clock }: Frame): string | undefined {
  const [fastest] = channels
    .map(({ channel, recording }) => ({ name: channel.label, rate: rateOn(channel, recording, clock) }))
    .sort((a, b) => b.rate - a.rate);
  return fastest ? filterProblem(filter, fastest.rate, axis, fastest.name) : specProblem(filter);
}

function Editor({ frame }: { frame: Frame }) {
  const { lanes, units, filter: all } = useView();
  const chosen = useFilterMenu((menu) => menu.lane);
  useEffect(() => () => useFilterMenu.setState({ lane: undefined }), []);
  const models = lanes
    .map((lane) => laneModel(lane, frame, units, frame.recordings))
    .filter(({ lane, states }) => !states && showsTraces(lane));
  const one = models.find(({ lane }) => lane.key === chosen);
  const channels =
    one?.plotted ?? models.flatMap(({ plotted }) => plotted).filter(({ channel }) => channel.role === 'signal');
  // An order or a phase without a corner is no filter yet, so the view does not keep it.
  const [options, setOptions] = useState<FilterSpec>({});
  const filter = one?.lane.filter ?? all ?? options;
  const presets = presetsFor(
    channels.map(({ channel, recording }) => ({
      kind: recording.vitals?.sensors.find((sensor) => sensor.channel === channel.id)?.kind,
      rate: rateOn(channel, recording, frame.clock),
    })),
  );
  const nameOf = (model: LaneModel) => withStation(stationLabel(model.lane.channels[0]!.recording), laneName(model));
  const apply = (next: FilterSpec | undefined) => {
    setOptions({ order: next?.order, zeroPhase: next?.zeroPhase });
    setFilter(one?.lane.key, next);
  };

  return (
    <div className="filter-editor">
      <FilterForm
        key={one?.lane.key}
        filter={filter}
        axis={frame.axis}
        problemOf={(next) => problemFor(next, channels, frame)}
        onChange={apply}
      />
      <div className="filter-presets">
        {/* The menu would take the arrow keys from the list. */}
        <label className="field" onKeyDown={(event) => event.key.startsWith('Arrow') && event.stopPropagation()}>
          For
          <Select<number | ''>
            choices={[
              { value: '', label: 'All lanes' },
              ...models.map((model) => ({ value: model.lane.key, label: nameOf(model) })),
            ]}
            value={one?.lane.key ?? ''}
            onChange={(lane) => useFilterMenu.setState({ lane: lane || undefined })}
          />
        </label>
        {presets.map(({ name, filter: corners }) => (
          <MenuItem
            key={name}
            hint={describeFilter(corners, frame.axis).replace('band-pass ', '')}
            onClick={() => apply({ ...filter, ...corners })}
          >
            {name}
          </MenuItem>
        ))}
        <hr />
        {one?.lane.filter && all && <MenuItem onClick={() => apply(undefined)}>As all lanes</MenuItem>}
        <MenuItem onClick={one ? () => apply({}) : switchFiltersOff}>No filter</MenuItem>
      </div>
    </div>
  );
}
