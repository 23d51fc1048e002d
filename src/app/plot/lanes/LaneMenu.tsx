import type { FormEvent } from 'react';
import { showsTraces, type TileKind, TILES } from '../../../model/lane';
import { hasSpectrum } from '../../../model/spectrum';
import { showChannel } from '../../core/routing/panel';
import {
  changeLane,
  laneIndex,
  moveLaneToPage,
  overlayLane,
  removeLane,
  setLaneWidth,
  splitLane,
  stepLaneHeight,
  swapLanes,
} from '../../core/view/lanes';
import { type Lane, useView } from '../../core/view/store';
import { addTile } from '../../core/view/tiles';
import { usePages } from '../../core/view/usePages';
import { Select } from '../../widgets/inputs';
import { closeMenu, Menu, MenuFields, MenuItem } from '../../widgets/Menu';
import { FieldProblem, limitsProblem } from '../../core/controls/NumberField';
import { useNumberFields } from '../../core/controls/useNumberFields';
import type { LaneModel } from './laneModel';
import { useLaneSlots } from './slots';
import { TileChannels } from './TileChannels';

/** What a lane's menu offers to make of its channels. */
const TILES_OF_LANE = ['spectrum', 'histogram', 'xy', 'values'] as const;

export function LaneMenu({ name, model }: { name: string; model: LaneModel }) {
  return (
    <Menu label={`Options of lane ${name}`} icon="more" className="icon-button lane-menu" tabIndex={-1}>
      {model.lane.tile ? <TileOptions model={model} /> : <LaneOptions model={model} />}
    </Menu>
  );
}

function TileOptions({ model }: { model: LaneModel }) {
  const { lane } = model;
  const Options = useLaneSlots().tiles[lane.tile!.kind]?.Options;
  return (
    <>
      {Options && (
        <>
          <MenuFields>
            <Options model={model} />
          </MenuFields>
          <hr />
        </>
      )}
      <TileChannels lane={lane} />
      <Arranging lane={lane} />
      <MenuItem onClick={() => removeLane(lane.key)} hint="Del">
        Remove
      </MenuItem>
    </>
  );
}

function LaneOptions({ model }: { model: LaneModel }) {
  const { lane } = model;
  const { key, channels, spectrogram } = lane;
  const { MenuItems, AlarmLimits } = useLaneSlots();
  const index = useView(() => laneIndex(key));
  const inRows = useView(({ page }) => page.columns > 1);
  return (
    <>
      {!model.states && !spectrogram && <LimitsForm model={model} />}
      {!spectrogram && <AlarmLimits model={model} />}
      {!spectrogram && <AddTile model={model} />}
      <MenuItems model={model} />
      <Arranging lane={lane} />
      <MenuItem
        onClick={() => overlayLane(key, index - 1)}
        disabled={index === 0 || spectrogram !== undefined}
        hint="M"
      >
        Overlay on the lane {inRows ? 'before' : 'above'}
      </MenuItem>
      {channels.length > 1 && (
        <MenuItem onClick={() => splitLane(key)} hint="Shift M">
          Split into lanes
        </MenuItem>
      )}
      <MenuItem onClick={() => showChannel(channels[0]!)} hint="I">
        About this channel
      </MenuItem>
      <MenuItem onClick={() => removeLane(key)} hint="Del">
        Remove
      </MenuItem>
    </>
  );
}

function AddTile({ model: { lane, plotted } }: { model: LaneModel }) {
  const refsFor = (kind: TileKind) => {
    if (kind === 'spectrum') return plotted.filter(({ channel }) => hasSpectrum(channel)).map(({ ref }) => ref);
    if (kind !== 'xy') return plotted.map(({ ref }) => ref);
    // A lone channel is set against that of the next trace.
    const next = useView.getState().lanes.slice(laneIndex(lane.key)).filter(showsTraces);
    return plotted.length > 0 ? next.flatMap(({ channels }) => channels).slice(0, 2) : [];
  };
  return (
    <div className="add-tile row" role="group" aria-label="Add a plot of its channels">
      Add
      {TILES_OF_LANE.map((kind) => (
        <MenuItem
          key={kind}
          disabled={refsFor(kind).length === 0}
          onClick={() => addTile(kind, refsFor(kind), lane.key)}
        >
          {TILES[kind].title}
        </MenuItem>
      ))}
    </div>
  );
}

function Arranging({ lane }: { lane: Lane }) {
  const { pages, shown } = usePages();
  const { lanes, columns } = pages[shown]!;
  const { key } = lane;
  const index = laneIndex(key);
  const width = Math.min(columns, lane.width ?? 1);
  const [back, on] =
    columns > 1
      ? [
          ['left', '←'],
          ['right', '→'],
        ]
      : [
          ['up', '↑'],
          ['down', '↓'],
        ];
  return (
    <>
      <MenuItem onClick={() => swapLanes(key, index - 1)} disabled={index === 0} hint={`Alt ${back![1]}`}>
        Move {back![0]}
      </MenuItem>
      <MenuItem onClick={() => swapLanes(key, index + 1)} disabled={index === lanes.length - 1} hint={`Alt ${on![1]}`}>
        Move {on![0]}
      </MenuItem>
      <MenuItem onClick={() => stepLaneHeight(lane, 1.5)} hint="Shift ↓">
        Taller
      </MenuItem>
      <MenuItem onClick={() => stepLaneHeight(lane, 1 / 1.5)} hint="Shift ↑">
        Lower
      </MenuItem>
      {width < columns && (
        <MenuItem onClick={() => setLaneWidth(key, width + 1)} hint="Shift →">
          Wider
        </MenuItem>
      )}
      {width > 1 && (
        <MenuItem onClick={() => setLaneWidth(key, width - 1)} hint="Shift ←">
          Narrower
        </MenuItem>
      )}
      {pages.length > 1 && (
        <MenuFields>
          <label className="field">
            On page
            <Select
              choices={pages.map(({ name }, value) => ({ value, label: name }))}
              value={shown}
              onChange={(to) => moveLaneToPage(key, to)}
            />
          </label>
        </MenuFields>
      )}
    </>
  );
}

function LimitsForm({ model: { lane, unit } }: { model: LaneModel }) {
  const units = useView((view) => view.units);
  const limits = lane.limits?.units === units ? lane.limits : undefined;
  const { input, take, refusal } = useNumberFields<'min' | 'max'>(
    limits ?? {},
    (next) => (next.min !== undefined && next.min === next.max ? 'The limits must differ.' : limitsProblem(next)),
    ({ min, max }) =>
      changeLane(lane.key, () => ({ limits: (min ?? max) === undefined ? undefined : { min, max, units } })),
  );
  const submit = (event: FormEvent<HTMLFormElement>) => {
    event.preventDefault();
    if (take()) closeMenu(event.currentTarget);
  };
  return (
    <form className="menu-form" onSubmit={submit}>
      <h2>Scale{unit && ` in ${unit}`}</h2>
      <input aria-label="Lower limit" placeholder="auto" {...input('min')} />
      <input aria-label="Upper limit" placeholder="auto" {...input('max')} />
      <button type="submit">Set</button>
      <FieldProblem {...refusal} />
    </form>
  );
}
