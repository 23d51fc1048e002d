import type { Recording } from '../../../model/recording';
import { type Corrections, correctionsText } from '../../../model/sounding';
import { choose } from '../../core/campaign/soundingChoices';
import { useCampaign } from '../../core/campaign/store';
import { showSounding } from '../../core/places/sounding';
import { LinkButton } from '../../widgets/Button';

/** Under a reason that diagnoses a reversal or a swap. */
export function CorrectionOffer({ recording, corrections }: { recording: Recording; corrections: Corrections }) {
  const entry = useCampaign(({ open }) => open.get(recording.id));
  if (!entry) return null;
  const inForce = correctionsText(entry.row.corrections ?? {});
  const toggle = () => {
    choose(entry, 'corrections', inForce ? {} : corrections);
    if (!inForce) showSounding(recording);
  };
  return (
    <p className="reason-detail">
      {inForce && `The sounding is corrected: ${inForce}. `}
      <LinkButton onClick={toggle}>{inForce ? 'Undo the correction' : 'Show the corrected curve'}</LinkButton>
    </p>
  );
}
