import { keepCampaign } from '../campaign/store';
import { keepJudging } from './store';

/** From now on every open recording has a verdict, and a row in the campaign. */
export function startHealth(): void {
  keepCampaign();
  keepJudging();
}
