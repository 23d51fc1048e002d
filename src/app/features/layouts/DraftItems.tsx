import { minuteText } from '../../../model/campaignText';
import { lanesOf } from '../../../model/layout';
import { recordingsFor } from '../../../model/layoutStations';
import { counted } from '../../../model/wording';
import { allDrafts, draftKey } from '../../core/layout/drafts';
import { chooseDraft, shownDraft } from '../../core/layout/keepDrafts';
import { findRecording, useLibrary } from '../../core/library/store';
import { showView } from '../../core/routing/currentView';
import { usePanel } from '../../core/routing/panel';
import { TRACES } from '../../core/routing/views';
import { MenuItem } from '../../widgets/Menu';

const MAX_OF_OTHER_STATIONS = 3;

/** The drafts of the panel's station, and the newest of others that fit it. */
export function DraftItems() {
  const recording = findRecording(usePanel((panel) => panel.recording));
  if (!recording) return null;
  const [all, own, shown] = [allDrafts(), draftKey(recording), shownDraft()];
  const others = all.filter(
    ({ key, layout }) =>
      key !== own && recordingsFor(layout, recording, useLibrary.getState().recordings).includes(recording),
  );
  const drafts = [...all.filter(({ key }) => key === own), ...others.slice(0, MAX_OF_OTHER_STATIONS)];
  if (drafts.length === 0) return null;
  return (
    <>
      <h2>Kept as you left them</h2>
      {drafts.map((draft) => {
        const { key, changedMs, layout } = draft;
        const size =
          layout.pages.length > 1 ? counted(layout.pages.length, 'page') : counted(lanesOf(layout).length, 'plot');
        const choose = () => {
          chooseDraft(draft, recording);
          showView(TRACES);
        };
        const isShown = key === shown?.key && changedMs === shown.changedMs;
        return (
          <MenuItem
            key={`${key} ${changedMs}`}
            onClick={choose}
            hint={isShown ? 'in use' : `${minuteText(changedMs * 1000)} UTC`}
          >
            {layout.name}, {size}
          </MenuItem>
        );
      })}
    </>
  );
}
