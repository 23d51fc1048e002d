import { keepCampaign } from '../../core/campaign/store';
import { keepJudging } from '../../core/campaign/verdicts';

/** From now on every open recording has a verdict, and a row in the campaign. */
export function startHealth(): void {
  keepCampaign();
  keepJudging();
}
