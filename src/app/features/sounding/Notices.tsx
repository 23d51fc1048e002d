import type { Recording } from '../../../model/recording';
import { correctionsText } from '../../../model/sounding';
import { Rivals } from '../../core/campaign/Rivals';
import { choose } from '../../core/campaign/soundingChoices';
import { absentRemoteOf, absentRemoteText } from '../../core/campaign/soundings';
import { useCampaign } from '../../core/campaign/store';
import { useJudged } from '../../core/campaign/verdicts';
import { LinkButton } from '../../widgets/Button';

/** What must not be overlooked above a station's curve. */
export function Notices({ station }: { station: Recording }) {
  const entry = useCampaign(({ open }) => open.get(station.id));
  const offered = useJudged(station).verdict.reasons.find(({ corrections }) => corrections)?.corrections;
  if (!entry) return null;
  const inForce = correctionsText(entry.row.corrections ?? {});
  const absent = absentRemoteOf(station.id);
  return (
    <div className="sounding-notices">
      {(inForce || offered) && (
        <p>
          <strong>{inForce ? `Corrected: ${inForce}.` : 'The wiring looks wrong.'}</strong>{' '}
          {inForce ? 'The files are unchanged.' : `Its phases fit with ${correctionsText(offered!)}.`}{' '}
          <LinkButton onClick={() => choose(entry, 'corrections', inForce ? {} : offered)}>
            {inForce ? 'Undo the correction' : 'Show the corrected curve'}
          </LinkButton>
        </p>
      )}
      {absent && <p>{absentRemoteText(absent)} Until then, this is the station alone.</p>}
      <Rivals entry={entry} field="remote" />
      <Rivals entry={entry} field="corrections" />
    </div>
  );
}
