import { type KeyboardEvent, useDeferredValue, useMemo, useState } from 'react';
import { counted } from '../../../model/wording';
import { findRecording, useLibrary } from '../../core/library/store';
import { usePanel } from '../../core/routing/panel';
import { showDialog } from '../../core/base/notices';
import { editEquations } from '../../core/view/equations';
import { addLanes } from '../../core/view/lanes';
import { Splitter } from '../../widgets/Splitter';
import { Button } from '../../widgets/Button';
import { IconButton } from '../../widgets/Icon';
import { TextInput } from '../../widgets/inputs';
import { PlotMatches } from './PlotMatches';
import { channelKey, type Folds, foldsShowing, refsOf, treeRows } from './rows';
import { Tree } from './Tree';
import { useJustPlotted } from './useJustPlotted';
import { useMatches } from './useMatches';
import './tree.css';

export function Sidebar() {
  const recordings = useLibrary((library) => library.recordings);
  const skippedCount = useLibrary(({ status }) => status.skippedCount);
  const selected = usePanel((panel) => panel.recording);
  const isFolded = usePanel((panel) => panel.isListFolded);
  const [chosenWidth, setWidth] = useState<number>();
  // A dirfile's names are long, and each has its value beside it.
  const minWidth = recordings.some(({ axis }) => axis === 'frames') ? 256 : 216;
  const width = chosenWidth ?? Math.round(Math.max(minWidth, Math.min(300, innerWidth * 0.15)));
  const [text, setText] = useState('');
  const [folds, setFolds] = useState<Folds>({});
  const [justPlotted, setJustPlotted] = useState<string>();
  useJustPlotted((ref) => {
    const recording = findRecording(ref.recording);
    if (recording) setFolds((earlier) => ({ ...earlier, ...foldsShowing(recording, ref.channel) }));
    setJustPlotted(channelKey(ref));
  });
  const matches = useMatches(useDeferredValue(text), recordings);
  const rows = useMemo(
    () => (isFolded ? [] : treeRows(recordings, selected, folds, matches)),
    [isFolded, recordings, selected, folds, matches],
  );
  if (isFolded) return null;
  const found = matches.test && rows.flatMap((row) => (row.kind === 'channel' ? refsOf(row) : []));

  const onKeyDown = (event: KeyboardEvent) => {
    if (event.key === 'ArrowDown') document.getElementById('tree')?.focus();
    else if (event.key === 'Enter' && found) addLanes(event.shiftKey ? found : found.slice(0, 1));
    else return;
    event.preventDefault();
  };

  return (
    <nav className="sidebar column" aria-label="Recordings" style={{ width }}>
      <div className="tools">
        <TextInput
          id="search"
          type="search"
          aria-label="Search channels"
          placeholder="Search: E*, /regex/"
          title="Words, wildcards such as gyro*_x, or a regular expression after a slash. Enter plots the first match, and Shift+Enter all."
          value={text}
          onChange={setText}
          onKeyDown={onKeyDown}
        />
        <IconButton icon="equation" label="Equations" hint="Shift E" onClick={() => editEquations()} />
      </div>
      {found && (
        <div className="search-result row">
          <span role="status">{matches.problem ?? counted(found.length, 'match', 'matches')}</span>
          {found.length > 1 && <PlotMatches text={text} found={found} />}
        </div>
      )}
      <Tree
        rows={rows}
        revealed={found ? undefined : justPlotted}
        onFold={(key, open) => setFolds({ ...folds, [key]: open })}
      />
      {skippedCount > 0 && (
        <Button className="link skipped-link" onClick={() => showDialog('skipped')}>
          {counted(skippedCount, 'file')} skipped
        </Button>
      )}
      <Splitter label="Width of the list" width={width} grows={1} onResize={setWidth} />
    </nav>
  );
}
