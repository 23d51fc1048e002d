import { counted } from '../../../model/wording';
import { headlineOf } from '../../core/alarms/alarm';
import { keepAlarms } from '../../core/alarms/kept';
import { changeAlarms, withFault, withoutOver } from '../../core/alarms/store';
import { watchLimits } from '../../core/alarms/watchLimits';
import { watchLiveness } from '../../core/alarms/watchLiveness';
import { useVerdicts } from '../../core/campaign/verdicts';
import { useFollow } from '../../core/follow/store';
import { keepSituation, type Situation, useSituation } from './situation';
import { beep } from './sound';

const REPEAT_MS = 10_000;

function titleOf({ fresh, lasting, lapse }: Situation): string | undefined {
  if (fresh[0]) return `⚠ ${counted(fresh.length, 'alarm')}: ${headlineOf(fresh[0])}`;
  if (lapse) return 'Not watching';
  return lasting.length > 0 ? `${counted(lasting.length, 'alarm')}, acknowledged` : undefined;
}

/** Outside React, which need not draw in a hidden tab. */
function signalAlarms(): void {
  const { title } = document;
  let beepedAt = -Infinity;
  const sound = () => {
    beepedAt = performance.now();
    beep();
  };
  useSituation.subscribe((now, before) => {
    document.title = [titleOf(now), title].filter(Boolean).join(' – ');
    if (now.isWatching && now.fresh.some(({ id }) => !before.fresh.some((old) => old.id === id))) sound();
  });
  // Following keeps its own time also in a hidden tab.
  useFollow.subscribe(() => {
    const { fresh, isWatching } = useSituation.getState();
    if (isWatching && fresh.length > 0 && performance.now() - beepedAt > REPEAT_MS) sound();
  });
}

/** A field that dies during the watch raises an alarm, also one that has no limits and is on no page. */
function watchVerdicts(): void {
  useVerdicts.subscribe(({ judged }, before) => {
    if (useFollow.getState().state !== 'following') return;
    for (const [id, { recording, verdict }] of judged) {
      const earlier = before.judged.get(id)?.verdict;
      if (!earlier || earlier === verdict || earlier.provisional || verdict.provisional) continue;
      const [dead, known] = [verdict, earlier].map(({ reasons }) => {
        const stops = reasons.filter(({ check }) => check === 'frozen');
        return new Map(stops.flatMap(({ channels, places }) => channels.map((channel) => [channel, places[0]!.span!])));
      });
      changeAlarms((all) => {
        let alarms = withoutOver(
          all,
          (one, channel) => one.kind === 'frozen' && one.recording === id && !dead!.has(channel),
        );
        const told = new Set(alarms.flatMap((one) => (one.recording === id ? one.open : [])));
        for (const [channel, span] of dead!)
          if (!known!.has(channel) && !told.has(channel))
            alarms = withFault(alarms, recording, channel, { kind: 'frozen', span }, Date.now());
        return alarms;
      });
    }
  });
}

export function startAlarms(): void {
  signalAlarms();
  keepSituation();
  keepAlarms();
  watchLimits();
  watchLiveness();
  watchVerdicts();
}
