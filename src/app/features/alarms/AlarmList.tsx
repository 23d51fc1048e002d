import type { ComponentProps } from 'react';
import { counted } from '../../../model/wording';
import { type Alarm, alarmText, isOpen } from '../../core/alarms/alarm';
import { acknowledge } from '../../core/alarms/store';
import { useSettings } from '../../core/base/settings';
import { Station } from '../../core/view/Station';
import { Button } from '../../widgets/Button';
import { Checkbox } from '../../widgets/inputs';
import { closeMenu, Menu } from '../../widgets/Menu';
import { SeverityMark } from '../../widgets/SeverityMark';
import { goToAlarm } from './goTo';
import { useSituation } from './situation';
import { setSound } from './sound';
import './alarms.css';

/** A button that opens the list. */
export function AlarmMenu(button: Omit<ComponentProps<typeof Menu>, 'children'>) {
  return (
    <Menu {...button}>
      <AlarmList />
    </Menu>
  );
}

/** For the status bar. It is there only once something is watched or has been. */
export function AlarmStatus() {
  const { listed, channels, isWatching, lapse } = useSituation();
  if (channels === 0 && listed.length === 0 && !isWatching) return null;
  const watching =
    channels === 0 ? 'Alarms' : isWatching && !lapse ? `Watching ${counted(channels, 'channel')}` : 'Not watching';
  const face = listed.length > 0 ? `${watching} · ${listed.length} listed` : watching;
  return <AlarmMenu label={`Alarms: ${face}`} icon="bell" face={face} />;
}

function AlarmList() {
  const { listed, fresh, channels, isWatching } = useSituation();
  const hasSound = useSettings(({ alarmSound }) => alarmSound ?? false);
  return (
    <div className="alarm-list">
      <header className="row">
        <h2>Alarms</h2>
        <Checkbox className="field" checked={hasSound} onChange={setSound}>
          Sound until acknowledged
        </Checkbox>
        <Button disabled={fresh.length === 0} onClick={() => acknowledge(fresh)}>
          Acknowledge all
        </Button>
      </header>
      {listed.length > 0 && (
        <ul aria-label="Alarms">
          {listed.map((alarm) => (
            <Row key={alarm.id} alarm={alarm} isWatching={isWatching} />
          ))}
        </ul>
      )}
      <p className="muted">
        {listed.length === 0 && 'None so far. '}
        {channels === 0 && "Set limits in a lane's menu, or under Values. "}
        {isWatching ? 'Every new sample is checked, on all pages.' : 'Alarms are raised only while you follow.'}
      </p>
    </div>
  );
}

function Row({ alarm, isWatching }: { alarm: Alarm; isWatching: boolean }) {
  const state = !isOpen(alarm) ? 'over' : isWatching ? 'not over' : 'not watched';
  return (
    <li data-fresh={!alarm.acknowledged}>
      <Button
        className="menu-item"
        title="Go there"
        onClick={({ currentTarget }) => {
          closeMenu(currentTarget);
          goToAlarm(alarm);
        }}
      >
        <SeverityMark
          severity={!alarm.acknowledged ? 'error' : isOpen(alarm) ? 'warning' : 'unknown'}
          label={alarm.acknowledged ? 'acknowledged' : 'new'}
        />
        <time>{alarm.when}</time>
        <span className="alarm-text breakable">
          <Station of={alarm.recording} />
          {alarmText(alarm)}
        </span>
        <span className={state === 'not over' ? 'tag warning' : 'tag'}>{state}</span>
      </Button>
      <Button disabled={alarm.acknowledged} onClick={() => acknowledge([alarm])}>
        {alarm.acknowledged ? 'Acknowledged' : 'Acknowledge'}
      </Button>
    </li>
  );
}
