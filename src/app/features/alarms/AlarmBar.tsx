import { counted } from '../../../model/wording';
import { alarmText, isOpen } from '../../core/alarms/alarm';
import { acknowledge, forgetWatch } from '../../core/alarms/store';
import { toggleFollowing } from '../../core/follow/store';
import { Station } from '../../core/view/Station';
import { Button, LinkButton } from '../../widgets/Button';
import { IconButton } from '../../widgets/Icon';
import { SeverityMark } from '../../widgets/SeverityMark';
import { AlarmMenu } from './AlarmList';
import { goToAlarm } from './goTo';
import { useSituation } from './situation';

const MAX_SHOWN = 3;

/** Above every view, for as long as an alarm is new or not over, or the watch has lapsed. */
export function AlarmBar() {
  const { fresh, lasting, lapse } = useSituation();
  const isFresh = fresh.length > 0;
  const alarms = isFresh ? fresh : lasting;
  return (
    <>
      {alarms.length > 0 && (
        <section className="alarm-bar row" data-fresh={isFresh} aria-label="Alarms">
          <strong role="alert">
            <SeverityMark severity={isFresh ? 'error' : 'warning'} /> {counted(alarms.length, 'alarm')}
            {!isFresh && ', acknowledged'}
          </strong>
          <span className="alarm-latest">
            {alarms.slice(0, MAX_SHOWN).map((alarm) => (
              <LinkButton key={alarm.id} title={`${alarm.when}: ${alarmText(alarm)}`} onClick={() => goToAlarm(alarm)}>
                <Station of={alarm.recording} />
                {alarmText(alarm)}
                {!isOpen(alarm) && ' (over)'}
              </LinkButton>
            ))}
          </span>
          {isFresh && <Button onClick={() => acknowledge(fresh)}>Acknowledge{fresh.length > 1 && ' all'}</Button>}
          <AlarmMenu label="List of alarms" face="List" />
        </section>
      )}
      {lapse && (
        <section className="alarm-bar row" aria-label="Watch">
          <strong role="alert">
            <SeverityMark severity="warning" /> Not watching
          </strong>
          <span className="alarm-latest">{lapse.text}</span>
          {lapse.after && <Button onClick={toggleFollowing}>Watch again</Button>}
          {lapse.after === 'reload' && <IconButton icon="close" label="Leave it unwatched" onClick={forgetWatch} />}
        </section>
      )}
    </>
  );
}
