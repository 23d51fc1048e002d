import type { Recording } from '../../../model/recording';
import { correctionsText } from '../../../model/sounding';
import { listed } from '../../../model/wording';
import { Rivals } from '../../core/campaign/Rivals';
import { choose } from '../../core/campaign/soundingChoices';
import { absentRemoteOf, absentRemoteText } from '../../core/campaign/soundings';
import { useCampaign } from '../../core/campaign/store';
import { useJudged } from '../../core/campaign/verdicts';
import { LinkButton } from '../../widgets/Button';
import { chooseOwn, forgetLinked, linkedChoices, shownChoices } from './linked';
import { nameOf } from './stations';

function Linked({ stations }: { stations: readonly Recording[] }) {
  const open = useCampaign((campaign) => campaign.open);
  const linked = stations.filter(({ id }) => open.has(id) && linkedChoices(id));
  if (linked.length === 0) return null;
  const keep = () => {
    for (const { id } of linked) {
      const { remote, corrections } = shownChoices(id);
      choose(open.get(id)!, 'remote', remote);
      chooseOwn(useCampaign.getState().open.get(id)!, 'corrections', corrections);
    }
  };
  return (
    <p>
      <strong>The link’s remote and corrections for {listed(linked.map(nameOf), 3)}.</strong> The Summary uses yours.{' '}
      <LinkButton onClick={() => linked.forEach(({ id }) => forgetLinked(id))}>Show mine</LinkButton> ·{' '}
      <LinkButton onClick={keep}>Keep the link’s</LinkButton>
    </p>
  );
}

/** What must not be overlooked above a station's curve. */
export function Notices({ station, overlaid }: { station: Recording; overlaid: readonly Recording[] }) {
  const entry = useCampaign(({ open }) => open.get(station.id));
  const reason = useJudged(station).verdict.reasons.find(({ corrections }) => corrections);
  const offered = reason?.corrections;
  if (!entry) return null;
  const shown = shownChoices(station.id);
  const inForce = correctionsText(shown.corrections ?? {});
  const isLinked = linkedChoices(station.id) !== undefined;
  // A station alone suspects more leads than it offers to correct. A neighbour that is opened later may name another.
  const named = new Set([...(offered?.swap?.flat() ?? []), ...(offered?.reverse ?? [])]);
  const isSure = offered && reason.proof?.channels.length === named.size;
  const contrary = inForce && isSure && !isLinked && correctionsText(offered) !== inForce;
  const absent = absentRemoteOf(station.id, shown);
  return (
    <div className="sounding-notices">
      <Linked stations={[station, ...overlaid]} />
      {(inForce || offered) && (
        <p>
          <strong>{inForce ? `Corrected: ${inForce}.` : 'The wiring looks wrong.'}</strong>{' '}
          {inForce ? 'The files are unchanged.' : `Its phases fit with ${correctionsText(offered!)}.`}{' '}
          {!isLinked && (
            <LinkButton onClick={() => choose(entry, 'corrections', inForce ? {} : offered)}>
              {inForce ? 'Undo the correction' : 'Show the corrected curve'}
            </LinkButton>
          )}
        </p>
      )}
      {contrary && (
        <p>
          <strong>But the verdict finds {correctionsText(offered)}.</strong>{' '}
          <LinkButton onClick={() => choose(entry, 'corrections', offered)}>Correct that instead</LinkButton>
        </p>
      )}
      {absent && <p>{absentRemoteText(absent)} Until then, this is the station alone.</p>}
      <Rivals entry={entry} field="remote" />
      <Rivals entry={entry} field="corrections" />
    </div>
  );
}
