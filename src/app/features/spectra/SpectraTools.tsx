import { useMemo } from 'react';
import { groupBy } from '../../../model/collections';
import type { Recording } from '../../../model/recording';
import { SEGMENT_SAMPLES } from '../../../model/spectrum';
import type { Clock } from '../../../model/time';
import { ChooseSensor } from '../../core/campaign/ChooseSensor';
import { refKey } from '../../core/library/store';
import type { Frame } from '../../core/view/frame';
import { stationLabel, stationName, withStation } from '../../core/view/Station';
import { Icon } from '../../widgets/Icon';
import { Menu } from '../../widgets/Menu';
import { Switch } from '../../widgets/Switch';
import { SegmentFields } from '../../plot/charts/SegmentFields';
import { changeSpectra, useSpectra } from './store';
import {
  allMembers,
  goTogether,
  type Member,
  membersIn,
  namedPairs,
  partnersOf,
  ratesOf,
  type Subject,
} from './subjects';

/** Longer segments would make more bins than the page should hold. The command line takes them. */
const MAX_SEGMENT = SEGMENT_SAMPLES.most / 4;

type Flag = 'joinRates' | 'calibrate' | 'schumann' | 'microseism' | 'averaged';

function Tick({ flag, label, title }: { flag: Flag; label: string; title?: string }) {
  const checked = useSpectra((settings) => settings[flag] ?? false);
  return (
    <label title={title}>
      <input type="checkbox" checked={checked} onChange={() => changeSpectra({ [flag]: !checked })} /> {label}
    </label>
  );
}

function MarksMenu() {
  const mains = useSpectra((settings) => settings.mains);
  const face = (
    <>
      Marks <Icon name="down" />
    </>
  );
  return (
    <Menu label="Marks" face={face}>
      <div className="menu-ticks">
        {([50, 60] as const).map((hz) => (
          <label key={hz}>
            <input
              type="checkbox"
              checked={mains === hz}
              onChange={() => changeSpectra({ mains: mains === hz ? undefined : hz })}
            />{' '}
            {hz} Hz mains and harmonics
          </label>
        ))}
        <Tick flag="schumann" label="Schumann resonances" />
        <Tick flag="microseism" label="Microseism band" />
      </div>
    </Menu>
  );
}

function MemberSelect({
  label,
  value,
  offered,
  onChange,
}: {
  label: string;
  value: Member;
  offered: readonly Member[];
  onChange: (member: Member) => void;
}) {
  const all = offered.some(({ channel }) => channel === value.channel) ? offered : [value, ...offered];
  const groups = [...groupBy(all.entries(), ([, { recording }]) => recording)];
  return (
    <label className="field">
      {label}
      <select
        value={all.findIndex(({ channel }) => channel === value.channel)}
        onChange={({ target }) => onChange(all[Number(target.value)]!)}
      >
        {groups.map(([recording, members]) => (
          <optgroup key={recording.id} label={stationName(recording.id)}>
            {members.map(([i, { ref }]) => (
              <option key={refKey(ref)} value={i}>
                {withStation(stationLabel(recording.id), ref.channel)}
              </option>
            ))}
          </optgroup>
        ))}
      </select>
    </label>
  );
}

function PairFields({ pair, offered, clock }: { pair: [Member, Member]; offered: Recording[]; clock: Clock }) {
  const [member, reference] = pair;
  const all = useMemo(() => allMembers(offered), [offered]);
  const choose = (channel: Member, other: Member) =>
    changeSpectra({ pair: { channel: channel.ref, reference: other.ref } });
  const partnerFor = (chosen: Member) => {
    const kept = [...ratesOf(reference), member].find(
      (one) => one.channel !== chosen.channel && goTogether(chosen, one, clock),
    );
    return kept ?? partnersOf(chosen, offered, clock)[0] ?? chosen;
  };
  return (
    <>
      <MemberSelect
        label="Channel"
        value={member}
        offered={all}
        onChange={(chosen) => choose(chosen, partnerFor(chosen))}
      />
      <MemberSelect
        label="Against"
        value={reference}
        offered={partnersOf(member, offered, clock)}
        onChange={(chosen) => choose(member, chosen)}
      />
    </>
  );
}

interface Props {
  frame: Frame;
  plotted: Member[];
  /** The recordings that a pair may come from. */
  offered: Recording[];
  /** Set while coherence is shown. */
  pair?: [Member, Member];
  /** The name of what is shown. */
  shown?: string;
}

export function SpectraTools({ frame, plotted, offered, pair, shown }: Props) {
  const settings = useSpectra();
  const members = pair ?? plotted;
  const [lead] = members;
  return (
    <div className="tools spectra-tools">
      <Switch
        label="Kind of spectrum"
        choices={[
          { value: 'power', label: 'Power', title: 'Power density of the plotted channels' },
          { value: 'coherence', label: 'Coherence', title: 'Coherence and phase between two channels' },
        ]}
        value={settings.shows}
        onChange={(shows) => changeSpectra({ shows, telling: shows === 'coherence' || undefined })}
      />
      {(lead ? namedPairs(lead.recording, members) : []).map(({ name, ...named }) => (
        <button
          key={name}
          type="button"
          title={`Coherence and phase of ${name}`}
          aria-pressed={pair !== undefined && shown === name}
          onClick={() => changeSpectra({ shows: 'coherence', pair: named })}
        >
          {name}
        </button>
      ))}
      <SegmentFields value={settings} longest={MAX_SEGMENT} onChange={changeSpectra} />
      {frame.axis === 'time' && <MarksMenu />}
      {pair && <PairFields pair={pair} offered={offered} clock={frame.clock} />}
    </div>
  );
}

/** Not one whose format brings its calibration, unless a file of that is missing and a sensor could stand in. */
function wantsSensor({ channel: { calibration, scales } }: Member): boolean {
  return !calibration || calibration.origin !== undefined || (calibration.missing.length > 0 && !scales.field);
}

/** The choices that only some formats have. */
export function Treatments({ subjects }: { subjects: readonly Subject[] }) {
  const members = membersIn(subjects);
  return (
    <>
      {subjects[0]?.parts[0]?.reference && (
        <Tick flag="averaged" label="Average in bands" title="Over a third of an octave, which steadies it" />
      )}
      {members.some((member) => ratesOf(member).length > 1) && (
        <Tick flag="joinRates" label="Join rates" title="One wide band from all the rates of a sensor" />
      )}
      {members.some(({ channel }) => channel.calibration?.responses.length) && (
        <Tick flag="calibrate" label="Calibrate" title="Divide by the instrument's response" />
      )}
      <ChooseSensor refs={members.filter(wantsSensor).map(({ ref }) => ref)} />
    </>
  );
}
