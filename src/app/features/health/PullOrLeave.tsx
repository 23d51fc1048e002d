import { parsePeriod } from '../../../io/typed/period';
import type { Recording } from '../../../model/recording';
import { correctionsText } from '../../../model/sounding';
import { GOOD_CRITERION } from '../../../model/soundingReach';
import { pullOrLeave, reachText, usableText } from '../../../model/soundingText';
import { Rivals } from '../../core/campaign/Rivals';
import { setNeededPeriod, useNeededPeriod } from '../../core/campaign/soundingChoices';
import {
  absentRemoteOf,
  absentRemoteText,
  lastFor,
  readAll,
  requestOf,
  stopReadingAll,
  useSoundingBasis,
} from '../../core/campaign/soundings';
import { type Entry, useCampaign } from '../../core/campaign/store';
import { useJudged } from '../../core/campaign/verdicts';
import { FieldProblem } from '../../core/controls/NumberField';
import { useNumberFields } from '../../core/controls/useNumberFields';
import { useFollow } from '../../core/follow/store';
import { showSounding } from '../../core/places/sounding';
import { LinkButton } from '../../widgets/Button';

const PERIODS_S = { min: 1e-4, max: 1e6 };

function NeededPeriod({ entry, period }: { entry: Entry; period: number | undefined }) {
  const { input, refusal } = useNumberFields<'period'>(
    { period },
    (next) =>
      next.period === undefined || (next.period >= PERIODS_S.min && next.period <= PERIODS_S.max)
        ? undefined
        : 'Type a period from 0.0001 to 1,000,000 seconds.',
    (next) => setNeededPeriod(entry, next.period),
    parsePeriod,
  );
  return (
    <>
      <label className="field">
        Longest period needed
        <input inputMode="decimal" size={6} {...input('period')} /> s
      </label>
      <FieldProblem {...refusal} />
      <Rivals entry={entry} field="neededPeriod" />
    </>
  );
}

/** How far a magnetotelluric station's curve is good, and how much longer it must stand. */
export function PullOrLeave({ recording }: { recording: Recording }) {
  const { id } = recording;
  const { readsAll } = useSoundingBasis();
  const entry = useCampaign(({ open }) => open.get(id));
  const needed = useNeededPeriod(id);
  const { verdict, examination } = useJudged(recording);
  const isFollowing = useFollow(({ state }) => state === 'following');
  const request = requestOf(recording);
  const { sounding, problem } = lastFor(request) ?? {};
  const advice = sounding && needed !== undefined ? pullOrLeave(sounding, needed) : undefined;
  const absent = absentRemoteOf(id);
  const corrected = sounding && correctionsText(sounding.corrections);
  const awaited =
    examination.awaitsConsent && !readsAll.has(id)
      ? 'The curve needs the samples, which are on the web host.'
      : recording.state !== 'exact'
        ? 'The curve is judged once all is scanned.'
        : isFollowing
          ? 'The curve is judged when following pauses.'
          : 'Working out the curve…';
  return (
    <section className="pull-or-leave" aria-label="Pull or leave">
      <h3>Pull or leave</h3>
      <div role="status">
        <p title={GOOD_CRITERION} className={sounding ? undefined : 'muted'}>
          {sounding ? reachText(sounding) : (problem ?? awaited)}
        </p>
        {advice && (
          <p className="advice" data-pull={advice.pull}>
            <strong>{advice.title}.</strong> {advice.text}
            {advice.pull &&
              (verdict.grade === 'bad' || verdict.grade === 'check') &&
              ' See to the reasons above before you pull it.'}
          </p>
        )}
      </div>
      {entry && <NeededPeriod key={id} entry={entry} period={needed} />}
      <p className="muted">
        {sounding && `${usableText(sounding)}. `}
        {sounding?.remote && `Remote reference: ${sounding.remote.station}. `}
        {absent && `${absentRemoteText(absent)} `}
        {corrected && `Corrected: ${corrected}. `}
        {request.quick && (sounding?.sampled ?? examination.awaitsConsent) && (
          <>
            <LinkButton onClick={() => readAll([id])}>Read all of it, for the hours to go</LinkButton>{' '}
          </>
        )}
        {readsAll.has(id) && !sounding && !problem && (
          <>
            <LinkButton onClick={() => stopReadingAll(id)}>Stop reading all of it</LinkButton>{' '}
          </>
        )}
        <LinkButton onClick={() => showSounding(recording)}>Show the sounding</LinkButton>
      </p>
    </section>
  );
}
